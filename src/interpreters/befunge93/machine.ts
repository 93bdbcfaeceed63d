import type { Host } from "../host/host.js";
import { type Location, runtimeFault } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { Plane } from "../kit/plane.js";
import { pointerPanel, stackPanel, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { ARROWS, Command } from "./commands.js";
import { FastTier } from "./fast/tier.js";
import {
  cellIndex,
  findCutOff,
  HEADING_BITS,
  HEADING_MASK,
  Heading,
  listPlayfield,
  loadPlayfield,
  locatePointer,
  MOVES,
  NEXT_POINTERS,
  playfieldPlane,
} from "./playfield.js";
import { MIN_INTEGER, scanInteger } from "./scan-integer.js";
import { type Saved, State } from "./state.js";

/** The plain tier takes this many steps in about the time that it takes to start the fast tier. */
const WARM_UP_STEPS = 20_000;

interface BefungeState extends Saved {
  readonly hasAsked: boolean;
}

/** The plain tier. After the warm-up, it hands every step that it can to the fast tier. */
export class BefungeMachine extends MeteredMachine<BefungeState> {
  private readonly state: State;
  private fastTier: FastTier | undefined;
  /** Whether the division by zero that runs next has already asked for its answer. */
  private hasAsked = false;

  constructor(
    source: string,
    host: Host,
    private warmUpSteps = WARM_UP_STEPS,
  ) {
    super(host);
    this.state = new State(loadPlayfield(source), host.meter);
    const cutOff = findCutOff(source);
    if (cutOff !== undefined) host.warn(() => cutOff);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { state } = this;
    for (;;) {
      if (meter.steps >= this.warmUpSteps) {
        this.fastTier = FastTier.start(state, meter);
        this.warmUpSteps = Number.POSITIVE_INFINITY;
      }
      this.fastTier?.run();
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const cell = state.cells[state.pointer >> HEADING_BITS] ?? 0;
      const pause = this.step(cell);
      if (pause !== undefined) return pause;
      this.advance();
    }
  }

  locate(): Location {
    return locatePointer(this.state.cells, this.state.pointer);
  }

  place(): number {
    return this.state.pointer >> HEADING_BITS;
  }

  inspect(): View {
    const { cells, pointer, stack, length, isInString } = this.state;
    const [dx, dy] = MOVES[pointer & HEADING_MASK] ?? [0, 0];
    const values = stackPanel("Stack", length, (index) => String(stack[index]));
    return { listing: listPlayfield(cells, pointer), panels: [values, pointerPanel(dx, dy, isInString)] };
  }

  plane(): Plane {
    return playfieldPlane(this.state.cells, this.state.pointer);
  }

  snapshot(): BefungeState {
    return { ...this.state.snapshot(), hasAsked: this.hasAsked };
  }

  restore(saved: BefungeState): void {
    this.state.restore(saved);
    this.hasAsked = saved.hasAsked;
  }

  private advance(): void {
    this.state.pointer = NEXT_POINTERS[this.state.pointer] ?? 0;
  }

  private step(cell: number): Pause | undefined {
    const { state } = this;
    if (cell === Command.Quote) state.isInString = !state.isInString;
    else if (state.isInString) state.push(BigInt(cell));
    else if (cell >= Command.Zero && cell <= Command.Nine) state.push(BigInt(cell - Command.Zero));
    else return this.runCommand(cell);
    return undefined;
  }

  private runCommand(command: Command): Pause | undefined {
    const { input, output, random } = this.host;
    const { state } = this;
    switch (command) {
      case Command.PrintByte:
        output.writeByte(Number(BigInt.asUintN(8, state.pop())));
        break;
      case Command.PrintNumber:
        output.write(`${state.pop()} `);
        break;
      case Command.ReadByte:
        if (!input.isByteReady()) return this.waitForInput();
        state.push(BigInt.asIntN(8, BigInt(input.readByte() ?? -1)));
        break;
      case Command.ReadNumber: {
        const value = scanInteger(input, -1n);
        if (value === undefined) return this.waitForInput();
        state.push(value);
        break;
      }
      case Command.Random:
        state.turn(Number(random.between(0, HEADING_MASK)));
        break;
      case Command.Add:
      case Command.Subtract:
      case Command.Multiply:
      case Command.Divide:
      case Command.Modulo:
      case Command.Greater:
        if (command === Command.Divide && state.peek(0) === 0n) return this.askForQuotient();
        this.replaceTwo(calculate(command, state.peek(1), state.peek(0)));
        break;
      case Command.Not:
        state.push(state.pop() === 0n ? 1n : 0n);
        break;
      case Command.Duplicate:
        state.push(state.pop());
        state.push(state.peek(0));
        break;
      case Command.Swap: {
        const under = state.peek(1);
        this.replaceTwo(state.peek(0));
        state.push(under);
        break;
      }
      case Command.Drop:
        state.pop();
        break;
      case Command.Get: {
        const index = cellIndex(state.peek(1), state.peek(0));
        this.replaceTwo(index === undefined ? 0n : BigInt(state.cells[index] ?? 0));
        break;
      }
      case Command.Put: {
        const y = state.pop();
        const index = cellIndex(state.pop(), y);
        const value = state.pop();
        if (index !== undefined) state.cells[index] = Number(BigInt.asIntN(8, value));
        break;
      }
      case Command.HorizontalIf:
        state.turn(state.pop() === 0n ? Heading.Right : Heading.Left);
        break;
      case Command.VerticalIf:
        state.turn(state.pop() === 0n ? Heading.Down : Heading.Up);
        break;
      case Command.Bridge:
        this.advance();
        break;
      case Command.End:
        return HALTED;
      default: {
        const heading = ARROWS.get(command);
        if (heading !== undefined) state.turn(heading);
      }
    }
    return undefined;
  }

  private replaceTwo(value: bigint): void {
    this.state.pop();
    this.state.pop();
    this.state.push(value);
  }

  /** The language leaves the result of a division by zero to the user. */
  private askForQuotient(): Pause | undefined {
    const dividend = this.state.peek(1);
    if (!this.hasAsked) this.host.output.write(`What do you want ${dividend}/0 to be? `);
    const answer = scanInteger(this.host.input, dividend);
    this.hasAsked = answer === undefined;
    if (answer === undefined) return this.waitForInput();
    this.replaceTwo(answer);
    return undefined;
  }
}

function calculate(command: Command, left: bigint, right: bigint): bigint {
  if (command === Command.Add) return left + right;
  if (command === Command.Subtract) return left - right;
  if (command === Command.Multiply) return left * right;
  if (command === Command.Greater) return left > right ? 1n : 0n;
  if (right === 0n) throw runtimeFault("This divides by zero.");
  if (left === MIN_INTEGER && right === -1n) throw runtimeFault("This quotient does not fit in 64 bits.");
  return command === Command.Divide ? left / right : left % right;
}
