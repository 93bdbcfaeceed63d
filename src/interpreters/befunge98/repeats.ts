import type { Meter } from "../host/meter.js";
import type { Int } from "../kit/integers.js";
import type { Pointer } from "./pointer.js";

export const REPEAT_BYTES = 128;
const ITERATE = 0x6b;

export interface Repeat {
  readonly instruction: Int;
  /** The cell that holds the instruction. */
  readonly x: Int;
  readonly y: Int;
  left: number;
  /** Where the pointer was before it went to run a repeated `k`. */
  origin: readonly [x: Int, y: Int] | undefined;
}

/** The `k` instructions that are under way, since one may repeat another. All of them belong to one turn. */
export class Repeats {
  open: Repeat[] = [];

  constructor(private readonly meter: Meter) {}

  begin(instruction: Int, x: Int, y: Int, count: Int): void {
    this.meter.allocate(REPEAT_BYTES);
    this.open.push({ instruction, x, y, left: Number(count), origin: undefined });
  }

  /**
   * Gives the instruction to repeat next, if any is left. An instruction runs where the pointer is. Only a `k` runs
   * in its own cell, and the pointer then comes back unless it has been moved.
   */
  next(pointer: Pointer): Int | undefined {
    for (let repeat = this.open.at(-1); repeat !== undefined; repeat = this.open.at(-1)) {
      const { instruction, x, y, origin } = repeat;
      if (origin !== undefined && pointer.x === x && pointer.y === y) pointer.moveTo(...origin);
      if (repeat.left > 0) {
        repeat.left--;
        if (instruction === ITERATE) {
          repeat.origin = [pointer.x, pointer.y];
          pointer.moveTo(x, y);
        }
        return instruction;
      }
      this.open.pop();
      this.meter.allocate(-REPEAT_BYTES);
    }
    return undefined;
  }

  cancel(): void {
    this.meter.allocate(-REPEAT_BYTES * this.open.length);
    this.open = [];
  }

  snapshot(): readonly Repeat[] {
    return this.open.map((repeat) => ({ ...repeat }));
  }

  restore(state: readonly Repeat[]): void {
    this.open = state.map((repeat) => ({ ...repeat }));
  }
}
