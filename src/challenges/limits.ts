import { LANGUAGES } from "../interpreters/registry.js";
import { type Limits, stepLimit } from "../settings/limits.js";
import type { CaseLimits, Definition } from "./shapes.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;

/** With a challenge's id and state, it fits one of Discord's choices. */
export const MAX_TITLE_LENGTH = 70;
/** What a form's field holds. */
export const MAX_STATEMENT_LENGTH = 4000;
/** Steps are counted on these, so there is room for more than an entry can cheaply treat as special cases. */
export const MAX_EXAMPLES = 25;
/** Written and generated ones together. */
export const MAX_HIDDEN_TESTS = 100;
/** Every slice of every judging loads all the inputs and outputs. */
export const MAX_SUITE_BYTES: number = 256 * KIB;
/** The bot parses the file between other people's commands. It leaves room for UTF-16, or for escapes. */
export const MAX_FILE_BYTES: number = MIB;
/** Discord suggests this many choices for an option, so every open one can be picked without typing. */
export const MAX_OPEN_CHALLENGES = 25;
/** Open and closed ones together: ten years of weekly challenges. Lists and standings read them all. */
export const MAX_CHALLENGES = 520;
/** Entries are kept for good. This is some 400,000 of the usual size. */
export const MAX_SERVER_ENTRY_BYTES: number = 512 * MIB;
/** What an entry takes besides its source: its row, its verdict and its places. */
export const ENTRY_OVERHEAD_BYTES: number = KIB;
/** In one challenge, late ones included. It is far beyond a keen week, and a small part of the server's storage. */
export const MAX_ENTRIES_PER_PLAYER = 300;
/** For all the tests of one entry or one check. An entry that came in time holds up the results until it ends. */
export const MAX_JUDGING_CPU_MS = 60_000;
/** Each verdict on the hidden tests tells a few bits about them. Tries are not counted. */
export const ENTRIES_PER_HOUR = 20;

/** A fraction of a second, so that a hundred tests of a slow entry are still judged within a minute or so. */
const DEFAULT_STEPS = 10_000_000;
/** Also the most that a host may allow: outputs are kept between slices, and entries for good. */
const MAX_OUTPUT_BYTES = 64 * KIB;
const MAX_SOURCE_BYTES = 64 * KIB;

export function ceilingsOf(limits: Limits): Record<keyof Definition["limits"], number> {
  return {
    steps: Math.max(...LANGUAGES.map((language) => stepLimit(limits, language))),
    memory: limits.maxMemoryBytes,
    output: Math.min(MAX_OUTPUT_BYTES, limits.maxOutputBytes),
    size: Math.min(MAX_SOURCE_BYTES, limits.maxSourceBytes),
  };
}

export function caseLimits(asked: Definition["limits"], limits: Limits): CaseLimits {
  const ceilings = ceilingsOf(limits);
  return {
    maxSteps: Math.min(asked.steps ?? DEFAULT_STEPS, ceilings.steps),
    maxCpuMs: limits.maxCpuMs,
    maxMemoryBytes: Math.min(asked.memory ?? ceilings.memory, ceilings.memory),
    maxOutputBytes: Math.min(asked.output ?? ceilings.output, ceilings.output),
    maxSourceBytes: Math.min(asked.size ?? ceilings.size, ceilings.size),
  };
}

export function suiteBytes(cases: Definition["tests"]): number {
  return cases.reduce(
    (sum, { input, output = "" }) => sum + Buffer.byteLength(input) + Buffer.byteLength(output),
    0,
  );
}
