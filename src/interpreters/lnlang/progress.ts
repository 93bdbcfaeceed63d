import type { ValueBox } from "../kit/fast/integer-tier.js";
import type { Int } from "../kit/integers.js";
import type { Instruction } from "./link.js";

/** What a pending `call` costs: the place to return to and the sum so far. */
export const CALL_BYTES = 32;

/** What plain steps and sprints both change, apart from the lines' values. */
export interface Progress {
  current: Instruction | undefined;
  /** Of the calls so far on the running line. */
  readonly sum: ValueBox<Int>;
  hasLanded: boolean;
  lastStored: number;
  callers: Instruction[];
  callerSums: Int[];
}
