// The fast tiers of LAIN, AEAV and lnlang are loops that compute only with safe integers and cannot fail. A loop
// stops before any step that needs more, and the plain tier takes that step. Each loop is one long function on
// purpose: docs/tiers.md explains the habits that keep it fast.
import type { Meter } from "../../host/meter.js";
import type { Value } from "../values.js";

/** A call ends after this many steps, because V8 optimises a function best when it is called often. */
const MAX_STEPS_PER_CALL = 2 ** 12;
/** Even for a tiny program, a run shorter than this would gain nothing from the fast tier. */
const MIN_WARM_UP_STEPS = 1000;
/** Preparing one instruction for the fast tier takes about as long as this many plain steps. */
const WARM_UP_STEPS_PER_INSTRUCTION = 150;

/** Holds a value for both tiers. Text reads as NaN in the fast tier, so one range check on a result finds it. */
export class ValueBox<Held extends Value | undefined> {
  /** The value if it is a safe integer, and otherwise NaN. The fast tier may write one integer over another. */
  integer = Number.NaN;
  private other: Held;

  constructor(value: Held) {
    this.integer = numberOf(value);
    this.other = value;
  }

  get value(): Held | number {
    return typeof this.other === "number" ? this.integer : this.other;
  }

  set value(value: Held) {
    this.integer = numberOf(value);
    this.other = value;
  }
}

export function numberOf(value: Value | undefined): number {
  return typeof value === "number" ? value : Number.NaN;
}

/** How many plain steps a machine takes before it prepares its fast tier. A short run never pays for that. */
export function warmUpSteps(instructionCount: number): number {
  return MIN_WARM_UP_STEPS + instructionCount * WARM_UP_STEPS_PER_INSTRUCTION;
}

export function fastFuel(meter: Meter): number {
  return Math.min(meter.fuel, MAX_STEPS_PER_CALL) | 0;
}

export function freeBytes(meter: Meter): number {
  return meter.maxHeldBytes - meter.snapshot().memoryBytes;
}
