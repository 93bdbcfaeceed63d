import type { Meter } from "../../host/meter.js";
import { Assembler, type Label, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import { compileModule, type WasmFunction, WasmMemory, type WasmModule } from "../../kit/fast/wasm.js";
import { STACK_ENTRY_BYTES } from "../../kit/number-stack.js";
import { ARROWS, Command } from "../commands.js";
import { HEADING_BITS, HEADING_MASK, HEIGHT, Heading, NEXT_POINTERS, WIDTH } from "../playfield.js";
import type { Saved, State } from "../state.js";

/*
 * The fast tier is an interpreter in WebAssembly, the same for every program. `run(fuel, pointer, top)` stops
 * before a step that needs the host or could fail, and returns the fuel that is left. It checks no bounds on the
 * stack, so a call gets no more fuel than the stack has room for.
 */

export const CELLS_ADDRESS = 0;
export const NEXT_POINTERS_ADDRESS = WIDTH * HEIGHT;
export const POINTER_ADDRESS = NEXT_POINTERS_ADDRESS + NEXT_POINTERS.byteLength;
/** This address holds the size of the stack, in bytes. */
export const TOP_ADDRESS = POINTER_ADDRESS + 4;
/** This address holds 0 or `STRING_MODE`, both before a call and after it. */
export const MODE_ADDRESS = TOP_ADDRESS + 4;
/** Three zeros lie under the stack, as many as one command pops, so reading an empty stack needs no test. */
export const STACK_ADDRESS = MODE_ADDRESS + 8 + 3 * STACK_ENTRY_BYTES;
/** Inside a string this is added to a cell to find its case, which saves testing the mode at every step. */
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
    code.constant(0).emit(Wasm.Load, UNALIGNED, MODE_ADDRESS).set(Local.Mode);
    code.open(Wasm.Block, this.exit);
    const step = code.open(Wasm.Loop);
    this.dispatch(this.cases());
    this.advance();
    code.increase(Local.Fuel, -1);
    code.get(Local.Fuel).branch(Wasm.BranchIf, step);
    code.close();
    code.close();
    code.constant(0).get(Local.Pointer).emit(Wasm.Store, UNALIGNED, POINTER_ADDRESS);
    code.constant(0).get(Local.Top).emit(Wasm.Store, UNALIGNED, TOP_ADDRESS);
    code.constant(0).get(Local.Mode).emit(Wasm.Store, UNALIGNED, MODE_ADDRESS);
    return code.get(Local.Fuel).toModule(Local.Count);
  }

  /** When two cases list the same code, the later case wins. */
  private cases(): Case[] {
    const { code } = this;
    const cell = (): Assembler => code.get(Local.Cell);
    const digit = (): Assembler => cell().constant(Command.Zero).emit(Wasm.Subtract).emit(Wasm.Widen);
    const top = (): Assembler => this.peek(0);
    const allInString = Array.from({ length: STRING_MODE }, (_, byte) => STRING_MODE + byte);
    return [
      [allInString, () => this.replace(0, () => cell().emit(Wasm.SignExtendByte).emit(Wasm.Widen))],
      [[Command.Quote], () => code.constant(STRING_MODE).set(Local.Mode)],
      [[STRING_MODE + Command.Quote], () => code.constant(0).set(Local.Mode)],
      [DIGITS, () => this.replace(0, digit)],
      [[Command.Add], () => this.replace(2, () => this.combine(Wasm.Add64))],
      [[Command.Subtract], () => this.replace(2, () => this.combine(Wasm.Subtract64))],
      [[Command.Multiply], () => this.replace(2, () => this.combine(Wasm.Multiply64))],
      [[Command.Divide], () => this.divide(Wasm.Divide64)],
      [[Command.Modulo], () => this.divide(Wasm.Remainder64)],
      [[Command.Greater], () => this.replace(2, () => this.combine(Wasm.IsGreater64).emit(Wasm.Widen))],
      [[Command.Not], () => this.replace(1, () => this.peek(0).emit(Wasm.IsZero64).emit(Wasm.Widen))],
      [[Command.Duplicate], () => this.replace(1, top, top)],
      [[Command.Swap], () => this.replace(2, top, () => this.peek(1))],
      [[Command.Drop], () => this.replace(1)],
      [[Command.Get], () => this.get()],
      [[Command.Put], () => this.put()],
      ...Array.from(ARROWS, ([arrow, to]): Case => [[arrow], () => this.turn(() => code.constant(to))]),
      [[Command.HorizontalIf], () => this.choose(Heading.Right, Heading.Left)],
      [[Command.VerticalIf], () => this.choose(Heading.Down, Heading.Up)],
      [[Command.Bridge], () => this.advance()],
      [HOST_COMMANDS, () => code.branch(Wasm.Branch, this.exit)],
    ];
  }

  /** Emits a switch on the cell under the pointer. A cell that has no case does nothing. */
  private dispatch(cases: readonly Case[]): void {
    const { code } = this;
    const done = code.open(Wasm.Block);
    const labels = Array.from({ length: 2 * STRING_MODE }, () => done);
    for (const [codes] of cases) {
      const label = code.open(Wasm.Block);
      for (const index of codes) labels[index] = label;
    }
    code.get(Local.Pointer).constant(HEADING_BITS).emit(Wasm.ShiftRight);
    code.emit(Wasm.LoadByte, UNALIGNED, CELLS_ADDRESS).emit(Wasm.Tee, Local.Cell);
    code.get(Local.Mode).emit(Wasm.Add).branchTable(labels);
    for (const [, emit] of cases.toReversed()) {
      code.close();
      emit();
      code.branch(Wasm.Branch, done);
    }
    code.close();
  }

  private advance(): void {
    this.code.get(Local.Pointer).constant(NEXT_POINTERS.BYTES_PER_ELEMENT).emit(Wasm.Multiply);
    this.code.emit(Wasm.LoadHalf, UNALIGNED, NEXT_POINTERS_ADDRESS).set(Local.Pointer);
  }

  private turn(heading: Emit): void {
    heading();
    this.code.get(Local.Pointer).constant(~HEADING_MASK).emit(Wasm.And);
    this.code.emit(Wasm.Add).set(Local.Pointer);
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
      .get(Local.Top)
      .emit(Wasm.Load64, UNALIGNED, STACK_ADDRESS - (depth + 1) * STACK_ENTRY_BYTES);
  }

  private combine(operation: Wasm): Assembler {
    this.peek(1);
    return this.peek(0).emit(operation);
  }

  /** Emits code that pops entries and pushes values. All the values are computed before any is stored. */
  private replace(popCount: number, ...values: Emit[]): void {
    const { code } = this;
    const poppedBytes = popCount * STACK_ENTRY_BYTES;
    if (popCount > 0) {
      code.get(Local.Top).constant(poppedBytes).emit(Wasm.IsLess).open(Wasm.If);
      // The stack has fewer entries than are popped, so the new values start at its bottom.
      this.storeFrom(() => code.constant(0), values);
      code.emit(Wasm.Else);
    }
    this.storeFrom(() => code.get(Local.Top).constant(poppedBytes).emit(Wasm.Subtract), values);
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
      .set(Local.Top);
  }

  /** Leaves the divisors 0 and -1 to the plain tier. Only for those is the divisor plus 1 below 2, unsigned. */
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

/** A swap on an empty stack adds this many entries, and no step adds more. */
const MAX_ENTRIES_PER_STEP = 2;
/** The stack keeps room for thousands of steps, so a call can be long enough to hide its own cost. */
const RESERVED_ENTRIES = 2 ** 13;

let interpreterModule: WasmModule | undefined;

/** Runs the WebAssembly interpreter on one machine's state, which it moves into WebAssembly memory. */
export class FastTier {
  private readonly interpret: WasmFunction;

  /** Returns `undefined` if the engine has no WebAssembly, or no memory for it. */
  static start(state: State, meter: Meter): FastTier | undefined {
    const memory = WasmMemory.create();
    return memory && new FastTier(memory, state, meter);
  }

  private constructor(
    private readonly memory: WasmMemory,
    private readonly state: State,
    private readonly meter: Meter,
  ) {
    interpreterModule ??= compileModule(assembleInterpreter());
    this.interpret = memory.instantiate(interpreterModule);
    state.moveTo((capacity) => this.arraysInMemory(capacity));
    new Uint16Array(memory.view.buffer, NEXT_POINTERS_ADDRESS).set(NEXT_POINTERS);
  }

  /** Takes steps until the fuel is gone or the next step needs the plain tier. */
  run(): void {
    const { state, meter } = this;
    for (let left = 0; left === 0; ) {
      state.reserve(RESERVED_ENTRIES);
      const safeSteps = Math.floor((state.stack.length - state.length) / MAX_ENTRIES_PER_STEP);
      const fuel = Math.min(meter.fuel, safeSteps);
      if (fuel === 0) return;
      const { view } = this.memory;
      view.setInt32(MODE_ADDRESS, state.isInString ? STRING_MODE : 0, true);
      left = this.interpret(fuel, state.pointer, state.length * STACK_ENTRY_BYTES);
      meter.countFastSteps(fuel - left);
      state.pointer = view.getInt32(POINTER_ADDRESS, true);
      state.length = view.getInt32(TOP_ADDRESS, true) / STACK_ENTRY_BYTES;
      state.isInString = view.getInt32(MODE_ADDRESS, true) === STRING_MODE;
    }
  }

  private arraysInMemory(capacity: number): Pick<Saved, "cells" | "stack"> {
    const buffer = this.memory.grow(STACK_ADDRESS + capacity * STACK_ENTRY_BYTES);
    return {
      cells: new Int8Array(buffer, CELLS_ADDRESS, WIDTH * HEIGHT),
      stack: new BigInt64Array(buffer, STACK_ADDRESS, capacity),
    };
  }
}
