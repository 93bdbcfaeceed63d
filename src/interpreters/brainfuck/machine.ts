import type { Host } from "../host/host.js";
import { type Location, locateCharacter } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import type { CompiledProgram } from "./fast/compiled-program.js";
import { FastTier } from "./fast/tier.js";
import { Op, type Program } from "./parse.js";
import { Tape, type TapeState } from "./tape.js";

// V8 inlines these constants in the hot loop, whereas it would load an enum's member at every comparison.
const { Increment, Decrement, Right, Left, Open, Write, Read } = Op;

/** The plain tier reports its position this often, which is how hot code is found. */
const STEPS_PER_REPORT = 2048;

/** `takeSteps` reads the position and the head from here, and writes them back. */
const cursor = new Int32Array(2);
const [POSITION, HEAD] = [0, 1];

interface BrainfuckState {
  readonly position: number;
  readonly tape: TapeState;
}

/**
 * The plain tier, which hands hot code to the fast tier. Input, output, the edge of the tape and the last steps
 * before the fuel runs out are always left to this class, so each of those rules is written once.
 */
export class BrainfuckMachine extends MeteredMachine<BrainfuckState> {
  private position = 0;
  private readonly program: Program;
  private readonly tape: Tape;
  private readonly fastTier: FastTier;

  constructor(
    private readonly compiled: CompiledProgram,
    host: Host,
  ) {
    super(host);
    this.program = compiled.program;
    this.tape = new Tape(host.meter);
    this.fastTier = new FastTier(compiled, this.tape, host.meter);
  }

  protected execute(): Pause {
    const { meter, input, output } = this.host;
    const { tape, fastTier, compiled } = this;
    const { ops } = this.program;
    const fuelToPauseEarly = meter.fuel / 4;
    while (this.position < ops.length) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      const op = ops[this.position];
      if (op === Write || op === Read) {
        if (op === Read && !input.isByteReady()) return NEEDS_INPUT;
        meter.fuel--;
        if (op === Write) output.writeByte(tape.cells[tape.head] ?? 0);
        else tape.cells[tape.head] = input.readByte() ?? 0;
        this.position++;
        continue;
      }
      const region = compiled.regionEnteredAt(this.position);
      if (region !== undefined && fastTier.canRun(region)) {
        this.position = fastTier.run(region, this.position);
      } else if (region !== undefined && meter.fuel < Math.min(region.maxUncheckedSteps, fuelToPauseEarly)) {
        // Pause at this entry, so that the plain tier need not use up this fuel and then find the next entry.
        return OUT_OF_FUEL;
      } else this.interpret(region === undefined);
    }
    return HALTED;
  }

  locate(): Location | undefined {
    const { source, sourceIndexes } = this.program;
    return locateCharacter(source, sourceIndexes[this.position] ?? source.length);
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    return { panels: [this.tape.inspect()] };
  }

  snapshot(): BrainfuckState {
    return { position: this.position, tape: this.tape.snapshot() };
  }

  restore(state: BrainfuckState): void {
    this.position = state.position;
    this.tape.restore(state.tape);
  }

  /** Takes plain steps, up to the next input or output. */
  private interpret(stopsAtEntry: boolean): void {
    const { meter } = this.host;
    const { tape } = this;
    const { ops, partners } = this.program;
    const { cells } = tape;
    const maxSteps = Math.min(meter.fuel, STEPS_PER_REPORT) | 0;
    cursor[POSITION] = this.position;
    cursor[HEAD] = tape.head;
    const steps = takeSteps(ops, partners, this.compiled.entries, cells, maxSteps, stopsAtEntry);
    meter.fuel -= steps;
    const startPosition = this.position;
    this.position = cursor[POSITION] ?? 0;
    tape.head = cursor[HEAD] ?? 0;
    this.compiled.recordSteps(startPosition, steps);
    if (tape.head >= 0 && tape.head < cells.length) return;
    meter.fuel--;
    tape.followHead();
    this.position++;
  }
}

/**
 * Returns the number of steps taken. This loop touches no object. V8 changes the meter's shape once a count passes 2^31,
 * and a loop that it had optimised for the old shape would be thrown away at the end of every call.
 */
function takeSteps(
  ops: Uint8Array,
  partners: Int32Array,
  entries: Int32Array,
  cells: Uint8Array,
  maxSteps: number,
  stopsAtEntry: boolean,
): number {
  let position = cursor[POSITION] ?? 0;
  let head = cursor[HEAD] ?? 0;
  let steps = 0;
  while (steps < maxSteps && position < ops.length) {
    const op = ops[position];
    if (op === Right || op === Left) {
      head += op === Right ? 1 : -1;
      if (head < 0 || head === cells.length) break;
    } else if (op === Increment) cells[head] = (cells[head] ?? 0) + 1;
    else if (op === Decrement) cells[head] = (cells[head] ?? 0) - 1;
    else if (op === Write || op === Read) break;
    else if ((cells[head] === 0) === (op === Open)) position = partners[position] ?? 0;
    steps++;
    position++;
    if (stopsAtEntry && position < ops.length && entries[position] !== 0) break;
  }
  cursor[POSITION] = position;
  cursor[HEAD] = head;
  return steps;
}
