import { Fault } from "../kit/diagnostic.js";
import { describeBytes } from "../kit/text.js";

/** After this much work on large values a machine pauses early, so that the code running it can read the clock. */
const WORK_BYTES_PER_RUN = 2 ** 18;

export interface MeterState {
  readonly steps: number;
  readonly memoryBytes: number;
}

/**
 * The machine needs more memory than its thread has for it, though less than its limit. This is no result of the program,
 * so it unwinds past the language, and whoever ran the machine starts it again where there is room.
 */
export class Outgrown extends Error {}

/** Counts a program's steps and memory. Both depend on the program alone, never on the JavaScript engine. */
export class Meter {
  /** Steps left before the machine must pause. Machines count it down themselves. */
  fuel = 0;
  /** How many steps a fast tier has taken since the machine was loaded. Tests read it to see that the tier ran. */
  fastSteps = 0;
  private stepsWhenEmpty = 0;
  private workBytes = 0;
  private memoryBytes = 0;

  /** A machine may lay out this much memory in advance. It is the memory limit, unless the thread has less room. */
  readonly maxHeldBytes: number;

  constructor(
    readonly maxMemoryBytes: number,
    maxHeldBytes: number = maxMemoryBytes,
  ) {
    this.maxHeldBytes = Math.min(maxHeldBytes, maxMemoryBytes);
  }

  get steps(): number {
    return this.stepsWhenEmpty - this.fuel;
  }

  refuel(fuel: number): void {
    this.stepsWhenEmpty = this.steps + fuel;
    this.fuel = fuel;
    this.workBytes = 0;
  }

  countFastSteps(steps: number): void {
    this.fuel -= steps;
    this.fastSteps += steps;
  }

  /** Gives back the fuel of a step that turned out to need input, and will be taken again. */
  refundStep(): void {
    this.fuel++;
  }

  /** Records work that grows with the size of a value. Work makes a machine pause sooner, and changes no result. */
  work(bytes: number): void {
    this.workBytes += bytes;
    if (this.workBytes > WORK_BYTES_PER_RUN) this.refuel(0);
  }

  /** A negative count releases memory. */
  allocate(bytes: number): void {
    this.memoryBytes += bytes;
    this.checkFits(this.memoryBytes);
  }

  /** Faults if this size is over the memory limit. Call it before building a value, even one that is not stored. */
  checkFits(bytes: number): void {
    if (bytes > this.maxHeldBytes) {
      if (bytes <= this.maxMemoryBytes) throw new Outgrown();
      throw new Fault(
        "memory_limit",
        `The program needs more than ${describeBytes(this.maxMemoryBytes)} of memory.`,
      );
    }
  }

  snapshot(): MeterState {
    return { steps: this.steps, memoryBytes: this.memoryBytes };
  }

  restore(state: MeterState): void {
    this.stepsWhenEmpty = state.steps;
    this.memoryBytes = state.memoryBytes;
  }
}
