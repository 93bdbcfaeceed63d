import { Assembler, type Label, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import { STACK_ENTRY_BYTES } from "../../kit/number-stack.js";
import { Command } from "../commands.js";
import { HEADING_BITS, HEADING_MASK, HEIGHT, Heading, NEXT_POINTERS, WIDTH } from "../playfield.js";

/*
 * The fast tier: an interpreter in WebAssembly, the same for every program. `run(fuel, pointer, top)` returns
 * the fuel that is left, and stops before a step that needs the host or could fail. It checks no bounds on the
 * stack, so it is given no more fuel than there is room for.
 */

export const CELLS_ADDRESS = 0;
export const NEXT_POINTERS_ADDRESS = WIDTH * HEIGHT;
export const POINTER_ADDRESS = NEXT_POINTERS_ADDRESS + NEXT_POINTERS.byteLength;
/** It holds the bytes that the stack takes. */
export const TOP_ADDRESS = POINTER_ADDRESS + 4;
/** It holds 0 or `STRING_MODE`, before a call and after it. */
export const MODE_ADDRESS = TOP_ADDRESS + 4;
/** Three zeros lie under the stack, as many as one command pops, so reading an empty stack needs no test. */
export const STACK_ADDRESS = MODE_ADDRESS + 8 + 3 * STACK_ENTRY_BYTES;
/** Added to a cell to find its case, which saves a test at every step. */
export const STRING_MODE = 256;

enum Local {
  Fuel,
  Pointer,
  Top,
  Mode,
  Cell,
  Count,
}

const DIGITS = Array.from({ length: 10 }, (_, digit) => Command.Zero + digit);
const HOST_COMMANDS = [
  Command.Random,
  Command.PrintNumber,
  Command.PrintByte,
  Command.ReadNumber,
  Command.ReadByte,
  Command.End,
];

type Emit = () => unknown;
type Case = readonly [codes: readonly number[], emit: Emit];

export function assembleInterpreter(): Uint8Array {
  return new InterpreterAssembler().assemble();
}

class InterpreterAssembler {
  private readonly code = new Assembler();
  private readonly exit: Label = { depth: 0 };

  assemble(): Uint8Array {
    const { code } = this;
    code.constant(0).emit(Wasm.Load, UNALIGNED, MODE_ADDRESS).emit(Wasm.Set, Local.Mode);
    code.open(Wasm.Block, this.exit);
    const step = code.open(Wasm.Loop);
    this.dispatch(this.cases());
    this.advance();
    code.increase(Local.Fuel, -1);
    code.emit(Wasm.Get, Local.Fuel).branch(Wasm.BranchIf, step);
    code.close();
    code.close();
    code.constant(0).emit(Wasm.Get, Local.Pointer).emit(Wasm.Store, UNALIGNED, POINTER_ADDRESS);
    code.constant(0).emit(Wasm.Get, Local.Top).emit(Wasm.Store, UNALIGNED, TOP_ADDRESS);
    code.constant(0).emit(Wasm.Get, Local.Mode).emit(Wasm.Store, UNALIGNED, MODE_ADDRESS);
    return code.emit(Wasm.Get, Local.Fuel).toModule(Local.Count);
  }

  /** A later case takes a code from an earlier one. */
  private cases(): Case[] {
    const { code } = this;
    const cell = (): Assembler => code.emit(Wasm.Get, Local.Cell);
    const allInString = Array.from({ length: STRING_MODE }, (_, byte) => STRING_MODE + byte);
    return [
      [allInString, () => this.replace(0, () => cell().emit(Wasm.SignExtendByte).emit(Wasm.Widen))],
      [[Command.Quote], () => code.constant(STRING_MODE).emit(Wasm.Set, Local.Mode)],
      [[STRING_MODE + Command.Quote], () => code.constant(0).emit(Wasm.Set, Local.Mode)],
      [
        DIGITS,
        () => this.replace(0, () => cell().constant(Command.Zero).emit(Wasm.Subtract).emit(Wasm.Widen)),
      ],
      [[Command.Add], () => this.replace(2, () => this.combine(Wasm.Add64))],
      [[Command.Subtract], () => this.replace(2, () => this.combine(Wasm.Subtract64))],
      [[Command.Multiply], () => this.replace(2, () => this.combine(Wasm.Multiply64))],
      [[Command.Divide], () => this.divide(Wasm.Divide64)],
      [[Command.Modulo], () => this.divide(Wasm.Remainder64)],
      [[Command.Greater], () => this.replace(2, () => this.combine(Wasm.IsGreater64).emit(Wasm.Widen))],
      [[Command.Not], () => this.replace(1, () => this.peek(0).emit(Wasm.IsZero64).emit(Wasm.Widen))],
      [
        [Command.Duplicate],
        () =>
          this.replace(
            1,
            () => this.peek(0),
            () => this.peek(0),
          ),
      ],
      [
        [Command.Swap],
        () =>
          this.replace(
            2,
            () => this.peek(0),
            () => this.peek(1),
          ),
      ],
      [[Command.Drop], () => this.replace(1)],
      [[Command.Get], () => this.get()],
      [[Command.Put], () => this.put()],
      [[Command.Right], () => this.turn(() => code.constant(Heading.Right))],
      [[Command.Left], () => this.turn(() => code.constant(Heading.Left))],
      [[Command.Up], () => this.turn(() => code.constant(Heading.Up))],
      [[Command.Down], () => this.turn(() => code.constant(Heading.Down))],
      [[Command.HorizontalIf], () => this.choose(Heading.Right, Heading.Left)],
      [[Command.VerticalIf], () => this.choose(Heading.Down, Heading.Up)],
      [[Command.Bridge], () => this.advance()],
      [HOST_COMMANDS, () => code.branch(Wasm.Branch, this.exit)],
    ];
  }

  /** A switch on the cell under the pointer. A cell with no case does nothing. */
  private dispatch(cases: readonly Case[]): void {
    const { code } = this;
    const done = code.open(Wasm.Block);
    const labels = Array.from({ length: 2 * STRING_MODE }, () => done);
    for (const [codes] of cases) {
      const label = code.open(Wasm.Block);
      for (const index of codes) labels[index] = label;
    }
    code.emit(Wasm.Get, Local.Pointer).constant(HEADING_BITS).emit(Wasm.ShiftRight);
    code.emit(Wasm.LoadByte, UNALIGNED, CELLS_ADDRESS).emit(Wasm.Tee, Local.Cell);
    code.emit(Wasm.Get, Local.Mode).emit(Wasm.Add).branchTable(labels);
    for (const [, emit] of cases.toReversed()) {
      code.close();
      emit();
      code.branch(Wasm.Branch, done);
    }
    code.close();
  }

  private advance(): void {
    this.code.emit(Wasm.Get, Local.Pointer).constant(NEXT_POINTERS.BYTES_PER_ELEMENT).emit(Wasm.Multiply);
    this.code.emit(Wasm.LoadHalf, UNALIGNED, NEXT_POINTERS_ADDRESS).emit(Wasm.Set, Local.Pointer);
  }

  private turn(heading: Emit): void {
    heading();
    this.code.emit(Wasm.Get, Local.Pointer).constant(~HEADING_MASK).emit(Wasm.And);
    this.code.emit(Wasm.Add).emit(Wasm.Set, Local.Pointer);
  }

  private choose(ifZero: Heading, otherwise: Heading): void {
    this.turn(() => {
      this.code.constant(ifZero).constant(otherwise);
      this.peek(0).emit(Wasm.IsZero64).emit(Wasm.Select);
    });
    this.replace(1);
  }

  private peek(depth: number): Assembler {
    return this.code
      .emit(Wasm.Get, Local.Top)
      .emit(Wasm.Load64, UNALIGNED, STACK_ADDRESS - (depth + 1) * STACK_ENTRY_BYTES);
  }

  private combine(operation: Wasm): Assembler {
    this.peek(1);
    return this.peek(0).emit(operation);
  }

  /** Pops some entries and pushes values, all of which are worked out first. */
  private replace(popCount: number, ...values: Emit[]): void {
    const { code } = this;
    const poppedBytes = popCount * STACK_ENTRY_BYTES;
    if (popCount > 0) {
      code.emit(Wasm.Get, Local.Top).constant(poppedBytes).emit(Wasm.IsLess).open(Wasm.If);
      // Zeros that were popped from an empty stack were never on it.
      this.storeFrom(() => code.constant(0), values);
      code.emit(Wasm.Else);
    }
    this.storeFrom(() => code.emit(Wasm.Get, Local.Top).constant(poppedBytes).emit(Wasm.Subtract), values);
    if (popCount > 0) code.close();
  }

  private storeFrom(base: () => Assembler, values: readonly Emit[]): void {
    const { code } = this;
    for (const value of values) {
      base();
      value();
    }
    for (let index = values.length - 1; index >= 0; index--) {
      code.emit(Wasm.Store64, UNALIGNED, STACK_ADDRESS + index * STACK_ENTRY_BYTES);
    }
    base()
      .constant(values.length * STACK_ENTRY_BYTES)
      .emit(Wasm.Add)
      .emit(Wasm.Set, Local.Top);
  }

  /** Only a divisor of 0 or -1 can fail, and those are the two that are below 2 once 1 is added. */
  private divide(operation: Wasm): void {
    this.peek(0)
      .constant64(1)
      .emit(Wasm.Add64)
      .constant64(2)
      .emit(Wasm.IsBelow64)
      .branch(Wasm.BranchIf, this.exit);
    this.replace(2, () => this.combine(operation));
  }

  private get(): void {
    this.ifOnPlayfield();
    this.replace(2, () => this.cellIndex().emit(Wasm.LoadSignedByte64, UNALIGNED, CELLS_ADDRESS));
    this.code.emit(Wasm.Else);
    this.replace(2, () => this.code.constant64(0));
    this.code.close();
  }

  private put(): void {
    this.ifOnPlayfield();
    this.cellIndex();
    this.peek(2).emit(Wasm.StoreByte64, UNALIGNED, CELLS_ADDRESS).close();
    this.replace(3);
  }

  private ifOnPlayfield(): void {
    this.peek(1).constant64(WIDTH).emit(Wasm.IsBelow64);
    this.peek(0).constant64(HEIGHT).emit(Wasm.IsBelow64).emit(Wasm.And).open(Wasm.If);
  }

  private cellIndex(): Assembler {
    this.peek(0).constant64(WIDTH).emit(Wasm.Multiply64);
    return this.peek(1).emit(Wasm.Add64).emit(Wasm.Narrow);
  }
}
