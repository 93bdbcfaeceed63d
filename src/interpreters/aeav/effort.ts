import type { Meter } from "../host/meter.js";
import { Fault } from "../kit/fault.js";
import { sizeOf, type Value } from "../kit/values.js";

/**
 * A statement cannot pause, and may have thousands of operands. This much takes a second or two, and is
 * still enough for one pass over the largest text that a memory limit can allow.
 */
export const MAX_STATEMENT_BYTES = 2 ** 28;
/** Multiplying, dividing or printing a large integer is about this much slower than a pass over text. */
export const INTEGER_WEIGHT = 64;

/** Bounds the work that one statement does on large values. */
export class Effort {
  private step = 0;
  private bytes = 0;

  constructor(private readonly meter: Meter) {}

  spendOn(value: Value): void {
    const { meter } = this;
    if (this.step !== meter.steps) [this.step, this.bytes] = [meter.steps, 0];
    this.bytes += sizeOf(value) * (typeof value === "bigint" ? INTEGER_WEIGHT : 1);
    meter.work(sizeOf(value));
    if (this.bytes <= MAX_STATEMENT_BYTES) return;
    throw new Fault("time_limit", "This statement does too much work on large values for one step.", {
      hint: "Split it into several statements.",
    });
  }
}
