// LAIN, AEAV and lnlang take most of their steps in sprints: loops that know only safe integers and cannot fail.
// A sprint stops before any step that needs more, and the machine takes that one in the plain way.
//
// Each is one long function on purpose. A call that the engine does not inline, or even a look at an enum or at a
// module's constant, can cost a third of its speed. `| 0` keeps a count in 32 bits, and `=== true` spares a test of
// every way to be true.
import type { Meter } from "../../host/meter.js";
import type { Value } from "../values.js";

/** The engine makes better code for a function that is called often than for one that it finds in mid-loop. */
const MAX_STEPS_PER_CALL = 2 ** 12;
const MIN_WARM_UP_STEPS = 1000;
/** Planning one instruction for sprints takes about as long as this many plain steps. */
const WARM_UP_STEPS_PER_INSTRUCTION = 150;

/** Keeps a value so that a sprint need not ask its type: NaN spreads to the result, and fails its range check. */
export class ValueBox<Held extends Value | undefined> {
  /** The value if that is a safe integer, and otherwise NaN. A sprint may write one integer over another. */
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

/** How many plain steps a machine takes before it plans sprints, so that a short run never pays for that. */
export function warmUpSteps(instructionCount: number): number {
  return MIN_WARM_UP_STEPS + instructionCount * WARM_UP_STEPS_PER_INSTRUCTION;
}

export function fastFuel(meter: Meter): number {
  return Math.min(meter.fuel, MAX_STEPS_PER_CALL) | 0;
}

export function freeBytes(meter: Meter): number {
  return meter.maxMemoryBytes - meter.snapshot().memoryBytes;
}
