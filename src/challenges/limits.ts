import type { Language } from "../interpreters/machine.js";
import { LANGUAGES } from "../interpreters/registry.js";
import { type Limits, stepLimit } from "../settings/limits.js";
import type { CaseLimits, Definition } from "./shapes.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;

/** A title of this length, with the challenge's id and state, fits one of Discord's choices. */
export const MAX_TITLE_LENGTH = 70;
/** A field in a Discord form holds this many characters. */
export const MAX_STATEMENT_LENGTH = 4000;
/** This holds all of printable ASCII, and a card has room to state it. */
export const MAX_LISTED_CHARACTERS = 100;
/** Steps are counted on the examples, so there may be more than an entry can cheaply treat as special cases. */
export const MAX_EXAMPLES = 25;
/** This limit counts written and generated tests together. */
export const MAX_HIDDEN_TESTS = 100;
/** The tests must stay small, because every slice of every judging loads all their inputs and outputs. */
export const MAX_SUITE_BYTES: number = 256 * KIB;
/** Parsing a file holds up other people's commands. This size leaves the tests room for UTF-16 or for escapes. */
export const MAX_FILE_BYTES: number = MIB;
/** A server can have every starter open at once. Discord suggests 25 choices, so many more would be hard to find. */
export const MAX_OPEN_CHALLENGES = 26;
/** Lists and standings read all of a server's challenges, open or closed. This allows ten years of weekly ones. */
export const MAX_CHALLENGES = 520;
/** Entries are kept for good. This holds some 400,000 entries of the usual size. */
export const MAX_SERVER_ENTRY_BYTES: number = 512 * MIB;
/** Besides its source, an entry stores its row, its verdict and its places on the boards. */
export const ENTRY_OVERHEAD_BYTES: number = KIB;
/** This is per challenge, and counts late entries. It is far beyond a keen week, yet little of a server's storage. */
export const MAX_ENTRIES_PER_PLAYER = 300;
/** All the trials of one judging share this time, because a timely entry holds up the results until it is judged. */
export const MAX_JUDGING_CPU_MS = 60_000;
/** Entries are rationed because each verdict tells a few bits about the hidden tests. Tries are not counted. */
export const ENTRIES_PER_HOUR = 20;

/** These steps take a fraction of a second, so that a hundred tests of a slow entry are judged in about a minute. */
const DEFAULT_STEPS = 10_000_000;
/** A host may not raise these two defaults, because outputs are stored between slices, and entries for good. */
const MAX_OUTPUT_BYTES = 64 * KIB;
export const MAX_SOURCE_BYTES: number = 64 * KIB;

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
  const engineSteps = asked.steps ?? limits.maxSteps ?? limits.serverMaxSteps;
  return {
    ...(engineSteps !== undefined && { maxEngineSteps: Math.min(engineSteps, ceilings.steps) }),
    maxSteps: Math.min(asked.steps ?? DEFAULT_STEPS, ceilings.steps),
    maxCpuMs: limits.maxCpuMs,
    maxMemoryBytes: Math.min(asked.memory ?? ceilings.memory, ceilings.memory),
    maxOutputBytes: Math.min(asked.output ?? ceilings.output, ceilings.output),
    maxSourceBytes: Math.min(asked.size ?? ceilings.size, ceilings.size),
  };
}

/** An engine counts its interpreter's work, which is many steps for each of the program's, so it has its own default. */
export function stepsAllowed(
  { maxSteps, maxEngineSteps }: CaseLimits,
  { engine, defaultMaxSteps }: Language,
): number {
  return Math.min(engine === undefined ? maxSteps : (maxEngineSteps ?? defaultMaxSteps), defaultMaxSteps);
}

export function suiteBytes(cases: Definition["tests"]): number {
  return cases.reduce(
    (sum, { input, output = "" }) => sum + Buffer.byteLength(input) + Buffer.byteLength(output),
    0,
  );
}
