import { Fault } from "../kit/fault.js";
import { describeBytes } from "../kit/text.js";

/** After this much work on large values a machine pauses early, so that its driver can read the clock. */
const WORK_BYTES_PER_RUN = 2 ** 18;

export interface MeterState {
  readonly steps: number;
  readonly memoryBytes: number;
}

/** Counts a program's steps and memory. Both depend on the program alone, never on the engine. */
export class Meter {
  /** Steps left before the machine must pause. Machines count it down themselves. */
  fuel = 0;
  private stepsWhenEmpty = 0;
  private workBytes = 0;
  private memoryBytes = 0;

  constructor(readonly maxMemoryBytes: number) {}

  get steps(): number {
    return this.stepsWhenEmpty - this.fuel;
  }

  refuel(fuel: number): void {
    this.stepsWhenEmpty = this.steps + fuel;
    this.fuel = fuel;
    this.workBytes = 0;
  }

  /** Gives back the fuel of a step that turned out to need input, and will be taken again. */
  refundStep(): void {
    this.fuel++;
  }

  /** Records work whose cost grows with the size of a value. It moves pauses, never results. */
  work(bytes: number): void {
    this.workBytes += bytes;
    if (this.workBytes > WORK_BYTES_PER_RUN) this.refuel(0);
  }

  /** A negative count releases memory. */
  allocate(bytes: number): void {
    this.memoryBytes += bytes;
    this.checkFits(this.memoryBytes);
  }

  /** For a value that is about to be built, whether or not it will be stored. */
  checkFits(bytes: number): void {
    if (bytes > this.maxMemoryBytes) {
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
