import type { Host } from "../host/host.js";
import { catchFault, type Failure, type Location } from "../kit/diagnostic.js";
import { add, floorModulo, fromBigint, type Int, multiply, subtract } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { NumberStack, STACK_ENTRY_BYTES } from "../kit/number-stack.js";
import type { Plane } from "../kit/plane.js";
import { isCharacter } from "../kit/text.js";
import { showValue, stackPanel, type View } from "../kit/view.js";
import { HALTED, type Machine, OUT_OF_FUEL, type Pause } from "../machine.js";
import { HEADING_COUNT, type Heading, toggled, turned } from "./blocks.js";
import { Op } from "./colours.js";
import { listCodels, locateCodel, planeOf, pointerPanels } from "./inspect.js";
import { type Moves, type Stance, TRAPPED, UNKNOWN } from "./moves.js";
import { Previews } from "./previews.js";
import { loadProgram } from "./program.js";
import { readNumber } from "./read-number.js";

interface PietState {
  readonly codel: number;
  readonly heading: Heading;
  readonly stack: readonly Int[];
}

export function load(source: string, host: Host): Machine | Failure {
  const start = (): Machine => {
    const { moves, doubt } = loadProgram(source, host.meter);
    if (doubt !== undefined) {
      const { width, sidePixels } = moves.codels;
      const codel = Math.floor(doubt.y / sidePixels) * width + Math.floor(doubt.x / sidePixels);
      host.warn(() => ({ message: doubt.message, hint: doubt.hint, ...locateCodel(moves.codels, codel) }));
    }
    return new PietMachine(moves, host);
  };
  // A file that cannot be decoded has no codel to point at.
  return catchFault(start, () => undefined);
}

class PietMachine extends MeteredMachine<PietState> {
  /** The codel at which the pointer entered its block. */
  private codel = 0;
  private stance: Stance;
  private stack: NumberStack;
  private readonly previews: Previews;

  constructor(
    private readonly moves: Moves,
    host: Host,
  ) {
    super(host);
    this.previews = new Previews(moves);
    this.stance = moves.stanceAt(0, 0);
    this.stack = new NumberStack(host.meter);
  }

  /** A command that cannot be done is skipped, and leaves the stack as it was. */
  protected execute(): Pause {
    const { host, moves, stack } = this;
    const { meter, input, output } = host;
    const { targets, entries, ops, shapes } = moves;
    for (;;) {
      const { stance } = this;
      const slidCodels = targets[stance] === UNKNOWN ? moves.learn(stance) : 0;
      let target = targets[stance] ?? TRAPPED;
      if (target === TRAPPED) return HALTED;
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      if (slidCodels > 0) meter.work(slidCodels);
      const op: Op = ops[stance] ?? 0;
      // The cases are literals, since V8 makes a jump table only of those.
      switch (op) {
        case 0 satisfies Op.None:
          break;
        case 1 satisfies Op.Push:
          stack.push(shapes.sizes[(stance / HEADING_COUNT) | 0] ?? 0);
          break;
        case 2 satisfies Op.Pop:
          if (stack.length > 0) stack.pop();
          break;
        case 8 satisfies Op.Not:
          if (stack.length > 0) stack.push(stack.pop() === 0 ? 1 : 0);
          break;
        case 10 satisfies Op.Pointer:
          if (stack.length > 0) {
            const heading = target % HEADING_COUNT;
            target += turned(heading, Number(floorModulo(stack.pop(), 4))) - heading;
          }
          break;
        case 11 satisfies Op.Switch:
          if (stack.length > 0 && floorModulo(stack.pop(), 2) === 1) target = toggled(target);
          break;
        case 12 satisfies Op.Duplicate:
          if (stack.length > 0) stack.push(stack.peek(0));
          break;
        case 13 satisfies Op.Roll:
          this.roll();
          break;
        case 14 satisfies Op.InNumber: {
          const number = readNumber(host);
          if (number === "wait") return this.waitForInput();
          if (number !== "none") stack.push(number);
          break;
        }
        case 15 satisfies Op.InCharacter: {
          if (!input.isCharacterReady()) return this.waitForInput();
          const code = input.readCharacter();
          if (code !== undefined) stack.push(code);
          break;
        }
        case 16 satisfies Op.OutNumber:
          if (stack.length > 0) output.write(String(stack.pop()));
          break;
        case 17 satisfies Op.OutCharacter:
          if (stack.length > 0 && isCharacter(Number(stack.peek(0))))
            output.writeCharacter(Number(stack.pop()));
          break;
        default:
          this.calculate(op);
      }
      this.stance = target;
      this.codel = entries[stance] ?? 0;
    }
  }

  private calculate(op: Op): void {
    const { stack } = this;
    if (stack.length < 2 || ((op === Op.Divide || op === Op.Mod) && stack.peek(0) === 0)) return;
    const right = stack.pop();
    const left = stack.pop();
    if (op === Op.Add) stack.push(add(left, right));
    else if (op === Op.Subtract) stack.push(subtract(left, right));
    else if (op === Op.Multiply) stack.push(multiply(left, right));
    else if (op === Op.Divide) stack.push(divideTowardsZero(left, right));
    else if (op === Op.Mod) stack.push(floorModulo(left, right));
    else stack.push(left > right ? 1 : 0);
  }

  /** Three reversals bury the top values in place. */
  private roll(): void {
    const { stack } = this;
    if (stack.length < 2) return;
    const depth = Number(stack.peek(1));
    if (depth < 0 || depth > stack.length - 2) return;
    const rolls = stack.pop();
    stack.pop();
    const buriedCount = depth === 0 ? 0 : Number(floorModulo(rolls, depth));
    if (buriedCount === 0) return;
    this.reverse(0, buriedCount);
    this.reverse(buriedCount, depth);
    this.reverse(0, depth);
    this.host.meter.work(depth * STACK_ENTRY_BYTES);
  }

  private reverse(fromDepth: number, toDepth: number): void {
    for (let upper = fromDepth, lower = toDepth - 1; upper < lower; upper++, lower--)
      this.stack.swap(upper, lower);
  }

  locate(): Location {
    return locateCodel(this.moves.codels, this.codel);
  }

  place(): number {
    return this.codel;
  }

  inspect(): View {
    const { moves, stance, codel, stack } = this;
    const values = stackPanel("Stack", stack.length, (index) => showValue(stack.at(index)));
    return {
      listing: listCodels(moves.codels, codel),
      panels: [values, ...pointerPanels(moves, stance, codel, this.previews.of(stance))],
    };
  }

  plane(): Plane {
    return planeOf(this.moves.codels, this.stance, this.codel, this.previews.of(this.stance));
  }

  snapshot(): PietState {
    return { codel: this.codel, heading: this.stance % HEADING_COUNT, stack: this.stack.toArray() };
  }

  restore(state: PietState): void {
    this.codel = state.codel;
    this.stance = this.moves.stanceAt(state.codel, state.heading);
    this.stack = new NumberStack(this.host.meter, state.stack);
  }
}

function divideTowardsZero(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") return Math.trunc(left / right) + 0;
  return fromBigint(BigInt(left) / BigInt(right));
}
