import type { Host } from "../host/host.js";
import type { Location } from "../kit/diagnostic.js";
import { type Fault, runtimeFault } from "../kit/fault.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { isCharacter, quote } from "../kit/text.js";
import { pointerPanel, showValue, type View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Codebox, type CodeboxState } from "./codebox.js";
import { digitValue, OPERAND_COUNTS, OPS, Op } from "./commands.js";
import { difference, type FishNumber, formatNumber, product, quotient, remainder, sum } from "./numbers.js";
import { Pointer, type PointerState } from "./pointer.js";
import { Stacks, type StacksState } from "./stacks.js";

const SPACE = 32;
const MAX_CODE_POINT = 0x10ffff;
const NO_QUOTE = 0;
/** Keeps the places of any grid that a person could follow apart. */
const PLACES_PER_ROW = 2 ** 26;
const TURNS = [Op.Right, Op.Left, Op.Up, Op.Down] as const;

interface FishState {
  readonly codebox: CodeboxState;
  readonly swimmer: PointerState;
  readonly stacks: StacksState;
  readonly openQuote: number;
}

export class FishMachine extends MeteredMachine<FishState> {
  private readonly codebox: Codebox;
  private readonly swimmer: Pointer;
  private readonly stacks: Stacks;
  private openQuote = NO_QUOTE;

  constructor(source: string, host: Host) {
    super(host);
    this.codebox = new Codebox(source, host.meter);
    this.swimmer = new Pointer(this.codebox);
    this.stacks = new Stacks(host.meter);
  }

  protected execute(): Pause {
    const { meter, input, output } = this.host;
    const { swimmer, stacks, codebox } = this;
    while (meter.fuel > 0) {
      meter.fuel--;
      const code = instructionIn(swimmer.cell());
      const stack = stacks.current;
      if (this.openQuote !== NO_QUOTE) {
        if (code === this.openQuote) this.openQuote = NO_QUOTE;
        else stack.push(code);
        swimmer.advance();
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
          swimmer.advance();
          break;
        case Op.SkipIfZero:
          if (stack.pop() === 0) swimmer.advance();
          break;
        case Op.Jump: {
          const y = stack.pop();
          swimmer.jump(stack.pop(), y);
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
          output.writeCharacter(characterFrom(stack.pop()));
          break;
        case Op.PrintNumber:
          output.write(formatNumber(stack.pop()));
          break;
        case Op.Read:
          if (!input.isCharacterReady()) {
            meter.refundStep();
            return NEEDS_INPUT;
          }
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
      swimmer.advance();
    }
    return OUT_OF_FUEL;
  }

  locate(): Location {
    return this.codebox.locate(this.swimmer.x, this.swimmer.y);
  }

  place(): number {
    return this.swimmer.y * PLACES_PER_ROW + this.swimmer.x;
  }

  inspect(): View {
    const { x, y, dx, dy } = this.swimmer;
    const pointer = pointerPanel(dx, dy, this.openQuote !== NO_QUOTE);
    return { listing: this.codebox.listing(x, y), panels: [...this.stacks.inspect(), pointer] };
  }

  snapshot(): FishState {
    const { codebox, swimmer, stacks, openQuote } = this;
    return { codebox: codebox.snapshot(), swimmer: swimmer.snapshot(), stacks: stacks.snapshot(), openQuote };
  }

  restore(state: FishState): void {
    this.codebox.restore(state.codebox);
    this.swimmer.restore(state.swimmer);
    this.stacks.restore(state.stacks);
    this.openQuote = state.openQuote;
  }

  private randomTurn(): Op {
    return TURNS[Number(this.host.random.between(0, TURNS.length - 1))] ?? Op.Right;
  }

  private turn(op: Op): void {
    const { swimmer } = this;
    const { dx, dy } = swimmer;
    if (op === Op.Right) swimmer.face(1, 0);
    else if (op === Op.Left) swimmer.face(-1, 0);
    else if (op === Op.Up) swimmer.face(0, -1);
    else if (op === Op.Down) swimmer.face(0, 1);
    else if (op === Op.Slash) swimmer.face(-dy, -dx);
    else if (op === Op.Backslash) swimmer.face(dy, dx);
    else if (op === Op.Bar) swimmer.face(-dx, dy);
    else if (op === Op.Underscore) swimmer.face(dx, -dy);
    else swimmer.face(-dx, -dy);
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

function characterFrom(value: FishNumber): number {
  const code = Math.trunc(Number(value));
  if (!isCharacter(code)) throw runtimeFault(`No character has the code ${showValue(value)}.`);
  return code;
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
