import type { Host } from "../host/host.js";
import { type Fault, type Location, runtimeFault, type Span } from "../kit/diagnostic.js";
import { add, floorDivide, floorModulo, type Int, multiply, subtract } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { NumberStack } from "../kit/number-stack.js";
import { quote } from "../kit/text.js";
import { type Panel, showValue, stackPanel, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Heap, type HeapState } from "./heap.js";
import { describeInstruction, END_HINT, type Instruction, locateSpelt, Op, type Program } from "./parse.js";
import { readNumber } from "./read-number.js";

export const CALL_BYTES = 8;
/** The source is invisible, so a view spells out the instructions that come next. */
const SHOWN_INSTRUCTIONS = 4;

interface WhitespaceState {
  readonly next: number;
  readonly stack: readonly Int[];
  readonly returns: readonly number[];
  readonly heap: HeapState;
}

export class WhitespaceMachine extends MeteredMachine<WhitespaceState> {
  private next = 0;
  private stack: NumberStack;
  private returns: number[] = [];
  private readonly heap: Heap;

  constructor(
    private readonly source: string,
    private readonly program: Program,
    host: Host,
  ) {
    super(host);
    this.stack = new NumberStack(host.meter);
    this.heap = new Heap(host.meter);
  }

  protected execute(): Pause {
    const { meter, input, output } = this.host;
    const { stack } = this;
    const { instructions } = this.program;
    while (meter.fuel > 0) {
      meter.fuel--;
      const instruction = instructions[this.next];
      if (instruction === undefined) throw this.ranOffTheEnd();
      stack.require(instruction.operandCount);
      let next = this.next + 1;
      switch (instruction.op) {
        case Op.Push:
          stack.push(instruction.number);
          break;
        case Op.Duplicate:
          stack.push(stack.peek(0));
          break;
        case Op.Copy:
          stack.copyToTop(instruction.number, "copy");
          break;
        case Op.Swap:
          stack.swap(0, 1);
          break;
        case Op.Drop:
          stack.pop();
          break;
        case Op.Slide:
          this.slide(instruction.number);
          break;
        case Op.Store: {
          const value = stack.pop();
          this.heap.store(stack.pop(), value);
          break;
        }
        case Op.Retrieve:
          stack.push(this.heap.retrieve(stack.pop()));
          break;
        case Op.Call:
          meter.allocate(CALL_BYTES);
          this.returns.push(next);
          next = this.target(instruction);
          break;
        case Op.Jump:
          next = this.target(instruction);
          break;
        case Op.JumpIfZero:
          if (stack.pop() === 0) next = this.target(instruction);
          break;
        case Op.JumpIfNegative:
          if (stack.pop() < 0) next = this.target(instruction);
          break;
        case Op.Return:
          next = this.leaveCall();
          break;
        case Op.End:
          return HALTED;
        case Op.PrintCharacter:
          output.writeCharacter(stack.popCharacter());
          break;
        case Op.PrintNumber:
          output.write(String(stack.pop()));
          break;
        case Op.ReadCharacter:
          if (!input.isCharacterReady()) return this.waitForInput();
          this.storeInput(input.readCharacter());
          break;
        case Op.ReadNumber:
          if (!input.areLinesReady(1)) return this.waitForInput();
          this.storeInput(input.readLine());
          break;
        default: {
          const right = stack.pop();
          stack.push(calculate(instruction.op, stack.pop(), right));
        }
      }
      this.next = next;
    }
    return OUT_OF_FUEL;
  }

  locate(span?: Span): Location {
    const instruction = this.program.instructions[this.next];
    if (span === undefined && instruction !== undefined) {
      return { ...locateSpelt(this.source, instruction.span), remark: describeInstruction(instruction) };
    }
    return locateSpelt(this.source, span ?? this.program.instructions.at(-1)?.span ?? { start: 0, end: 0 });
  }

  place(): number {
    return this.next;
  }

  inspect(): View {
    const { stack, next } = this;
    const coming = this.program.instructions
      .slice(next, next + SHOWN_INSTRUCTIONS)
      .map((instruction, offset) => ({
        key: String(next + offset),
        value: describeInstruction(instruction),
        isCurrent: offset === 0,
      }));
    const panels: Panel[] = [
      { title: "Instructions", layout: "rows", cells: coming },
      stackPanel("Stack", stack.length, (index) => showValue(stack.at(index))),
      this.heap.inspect(),
    ];
    return { panels };
  }

  snapshot(): WhitespaceState {
    return {
      next: this.next,
      stack: this.stack.toArray(),
      returns: this.returns.slice(),
      heap: this.heap.snapshot(),
    };
  }

  restore(state: WhitespaceState): void {
    this.next = state.next;
    this.stack = new NumberStack(this.host.meter, state.stack);
    this.returns = state.returns.slice();
    this.heap.restore(state.heap);
  }

  private slide(count: Int): void {
    const { stack } = this;
    const top = stack.pop();
    for (let dropped = 0; dropped < count && stack.length > 0; dropped++) stack.pop();
    stack.push(top);
  }

  private target({ target, label }: Instruction): number {
    if (target >= 0) return target;
    // The label may be marked beyond a syntax error, so report that error, unless it is only stray line feeds.
    const { syntaxFault } = this.program;
    if (syntaxFault !== undefined && syntaxFault.details.hint !== END_HINT) throw syntaxFault;
    throw runtimeFault(`No instruction marks the label ${quote(label)}.`);
  }

  private leaveCall(): number {
    const next = this.returns.pop();
    if (next === undefined) throw runtimeFault("There is no call to return from.");
    this.host.meter.allocate(-CALL_BYTES);
    return next;
  }

  private storeInput(read: string | number | undefined): void {
    if (read === undefined) throw runtimeFault("There is no more input to read.");
    this.heap.store(this.stack.pop(), typeof read === "string" ? readNumber(read) : read);
  }

  private ranOffTheEnd(): Fault {
    return (
      this.program.syntaxFault ??
      runtimeFault("The program ran past its last instruction.", undefined, END_HINT)
    );
  }
}

function calculate(op: Op, left: Int, right: Int): Int {
  if (op === Op.Add) return add(left, right);
  if (op === Op.Subtract) return subtract(left, right);
  if (op === Op.Multiply) return multiply(left, right);
  if (right === 0) throw runtimeFault("This divides by zero.");
  return op === Op.Divide ? floorDivide(left, right) : floorModulo(left, right);
}
