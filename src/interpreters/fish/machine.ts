import type { Host } from "../host/host.js";
import { type Fault, type Location, runtimeFault } from "../kit/diagnostic.js";
import { placeInGrid } from "../kit/grid-view.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { Plane } from "../kit/plane.js";
import { isCharacter, quote } from "../kit/text.js";
import { pointerPanel, showValue, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Codebox, type CodeboxState } from "./codebox.js";
import { digitValue, OPERAND_COUNTS, OPS, Op } from "./commands.js";
import { difference, type FishNumber, formatNumber, product, quotient, remainder, sum } from "./numbers.js";
import { Pointer, type PointerState } from "./pointer.js";
import { Stacks, type StacksState } from "./stacks.js";

const SPACE = 32;
const MAX_CODE_POINT = 0x10ffff;
const NO_QUOTE = 0;
const TURNS = [Op.Right, Op.Left, Op.Up, Op.Down] as const;

interface FishState {
  readonly codebox: CodeboxState;
  /** Stored snapshots use this name for the pointer. */
  readonly swimmer: PointerState;
  readonly stacks: StacksState;
  readonly openQuote: number;
}

export class FishMachine extends MeteredMachine<FishState> {
  private readonly codebox: Codebox;
  private readonly pointer: Pointer;
  private readonly stacks: Stacks;
  private openQuote = NO_QUOTE;

  constructor(source: string, host: Host) {
    super(host);
    this.codebox = new Codebox(source, host.meter);
    this.pointer = new Pointer(this.codebox);
    this.stacks = new Stacks(host.meter);
  }

  protected execute(): Pause {
    const { meter, input, output } = this.host;
    const { pointer, stacks, codebox } = this;
    while (meter.fuel > 0) {
      meter.fuel--;
      const code = instructionIn(pointer.cell());
      const stack = stacks.current;
      if (this.openQuote !== NO_QUOTE) {
        if (code === this.openQuote) this.openQuote = NO_QUOTE;
        else stack.push(code);
        pointer.advance();
        continue;
      }
      if (code >= OPS.length) throw unknownCommand(code);
      stack.require(OPERAND_COUNTS[code] ?? 0);
      const op: Op = OPS[code] ?? Op.Unknown;
      switch (op) {
        case Op.Unknown:
          throw unknownCommand(code);
        case Op.Nothing:
          break;
        case Op.Digit:
          stack.push(digitValue(code));
          break;
        case Op.Quote:
          this.openQuote = code;
          break;
        case Op.Skip:
          pointer.advance();
          break;
        case Op.SkipIfZero:
          if (stack.pop() === 0) pointer.advance();
          break;
        case Op.Jump: {
          const y = stack.pop();
          pointer.jump(stack.pop(), y);
          continue;
        }
        case Op.Add:
        case Op.Subtract:
        case Op.Multiply:
        case Op.Divide:
        case Op.Modulo:
        case Op.Equal:
        case Op.Less:
        case Op.Greater: {
          const right = stack.pop();
          stack.push(calculate(op, stack.pop(), right));
          break;
        }
        case Op.Duplicate:
          stack.push(stack.peek(0));
          break;
        case Op.Drop:
          stack.pop();
          break;
        case Op.Swap:
          stack.swap(0, 1);
          break;
        case Op.Sink:
          stack.swap(0, 1);
          stack.swap(1, 2);
          break;
        case Op.ShiftRight:
          stack.moveTopToBottom();
          break;
        case Op.ShiftLeft:
          stack.reverse();
          stack.moveTopToBottom();
          stack.reverse();
          break;
        case Op.Reverse:
          stack.reverse();
          break;
        case Op.Length:
          stack.push(stack.length);
          break;
        case Op.Open:
          stacks.open(Math.trunc(Number(stack.pop())) + 0);
          break;
        case Op.Close:
          stacks.close();
          break;
        case Op.Register:
          stacks.toggleRegister();
          break;
        case Op.PrintCharacter:
          output.writeCharacter(stack.popCharacter());
          break;
        case Op.PrintNumber:
          output.write(formatNumber(stack.pop()));
          break;
        case Op.Read:
          if (!input.isCharacterReady()) return this.waitForInput();
          stack.push(input.readCharacter() ?? -1);
          break;
        case Op.Get:
          stack.push(codebox.get(codebox.row(stack.pop()), stack.pop()));
          break;
        case Op.Put:
          codebox.put(codebox.row(stack.pop()), stack.pop(), stack.pop());
          break;
        case Op.End:
          return HALTED;
        default:
          this.turn(op === Op.Random ? this.randomTurn() : op);
      }
      pointer.advance();
    }
    return OUT_OF_FUEL;
  }

  locate(): Location {
    return this.codebox.locate(this.pointer.x, this.pointer.y);
  }

  place(): number {
    return placeInGrid(this.pointer.x, this.pointer.y);
  }

  inspect(): View {
    const { x, y, dx, dy } = this.pointer;
    const heading = pointerPanel(dx, dy, this.openQuote !== NO_QUOTE);
    return { listing: this.codebox.listing(x, y), panels: [...this.stacks.inspect(), heading] };
  }

  plane(): Plane {
    const { x, y, dx, dy } = this.pointer;
    return this.codebox.plane({ x, y, dx, dy });
  }

  snapshot(): FishState {
    const { codebox, pointer, stacks, openQuote } = this;
    return { codebox: codebox.snapshot(), swimmer: pointer.snapshot(), stacks: stacks.snapshot(), openQuote };
  }

  restore(state: FishState): void {
    this.codebox.restore(state.codebox);
    this.pointer.restore(state.swimmer);
    this.stacks.restore(state.stacks);
    this.openQuote = state.openQuote;
  }

  private randomTurn(): Op {
    return TURNS[Number(this.host.random.between(0, TURNS.length - 1))] ?? Op.Right;
  }

  private turn(op: Op): void {
    const { pointer } = this;
    const { dx, dy } = pointer;
    if (op === Op.Right) pointer.face(1, 0);
    else if (op === Op.Left) pointer.face(-1, 0);
    else if (op === Op.Up) pointer.face(0, -1);
    else if (op === Op.Down) pointer.face(0, 1);
    else if (op === Op.Slash) pointer.face(-dy, -dx);
    else if (op === Op.Backslash) pointer.face(dy, dx);
    else if (op === Op.Bar) pointer.face(-dx, dy);
    else if (op === Op.Underscore) pointer.face(dx, -dy);
    else pointer.face(-dx, -dy);
  }
}

function instructionIn(cell: FishNumber): number {
  if (cell > MAX_CODE_POINT) throw runtimeFault(`This cell holds ${showValue(cell)}, which is no character.`);
  return cell < 1 ? SPACE : Number(cell) | 0;
}

function unknownCommand(code: number): Fault {
  const isVisible = code > SPACE && isCharacter(code);
  return runtimeFault(
    `${isVisible ? quote(String.fromCodePoint(code)) : `Character ${code}`} is not a command.`,
  );
}

function calculate(op: Op, left: FishNumber, right: FishNumber): FishNumber {
  if (op === Op.Add) return sum(left, right);
  if (op === Op.Subtract) return difference(left, right);
  if (op === Op.Multiply) return product(left, right);
  if (op === Op.Equal) return left === right ? 1 : 0;
  if (op === Op.Less) return left < right ? 1 : 0;
  if (op === Op.Greater) return left > right ? 1 : 0;
  return op === Op.Divide ? quotient(left, right) : remainder(left, right);
}
