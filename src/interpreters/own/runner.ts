import type { Language } from "../machine.js";

/** The parts of an own language that need its interpreter. */
export type Runner = Pick<Language, "load" | "refuseInChallenge">;
