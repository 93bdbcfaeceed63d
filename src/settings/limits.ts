import type { Environment } from "./environment.js";
import { readWholeNumber } from "./whole-number.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;
const MINUTE_SECONDS = 60;
const HOUR_SECONDS = 60 * MINUTE_SECONDS;
const DAY_SECONDS = 24 * HOUR_SECONDS;

/** Five times what a step limit should take, so that it ends only programs whose steps are expensive. */
const DEFAULT_CPU_SECONDS = 15;
/** A paused run is stored whole, so this also bounds a database row. */
const DEFAULT_MEMORY_BYTES = 32 * MIB;
/** Far beyond any hand-written program, and still parsed in a fraction of a second. */
const DEFAULT_SOURCE_BYTES = 256 * KIB;
/** Hundreds of chat messages of the greatest length. */
const DEFAULT_INPUT_BYTES = MIB;
/** More than anyone reads in an attachment, and it ends a printing loop early. */
const DEFAULT_CHAT_OUTPUT_BYTES = 256 * KIB;
/** A terminal takes much more, but `--json` has to hold it all. */
const DEFAULT_TERMINAL_OUTPUT_BYTES = 16 * MIB;
/** Long enough to come back from a break, short enough that forgotten prompts close. */
const DEFAULT_INPUT_WAIT_SECONDS = HOUR_SECONDS;
/** After this, the author's next message is more likely chat than an answer. */
const DEFAULT_FOLLOW_UP_SECONDS = 2 * MINUTE_SECONDS;
/** Discord's terms ask that data be deleted once it is no longer needed. */
const DEFAULT_RETENTION_DAYS = 7;

/** Keeps every text below V8's longest string and every value within a PostgreSQL field. */
const MAX_BYTES_SETTING = 256 * MIB;
/** Discord refuses a larger attachment on some servers. */
const MAX_CHAT_OUTPUT_BYTES_SETTING = 8 * MIB;
/** Both fit Node's timers and the database's integers. */
const MAX_CPU_SECONDS_SETTING = DAY_SECONDS;
const MAX_DAYS_SETTING = 3650;

export interface Limits {
  /** Unset means each language's own default. */
  readonly maxSteps: number | undefined;
  readonly maxCpuMs: number;
  readonly maxMemoryBytes: number;
  readonly maxSourceBytes: number;
  readonly maxInputBytes: number;
  readonly maxOutputBytes: number;
  readonly maxTerminalOutputBytes: number;
  readonly inputWaitSeconds: number;
  readonly followUpSeconds: number;
  readonly retentionSeconds: number;
}

export function readLimits(environment: Environment): Limits {
  const read = (name: string, max: number, min = 1): number | undefined =>
    readWholeNumber(name, environment[name], min, max);
  return {
    maxSteps: read("TARPIT_MAX_STEPS", Number.MAX_SAFE_INTEGER),
    maxCpuMs: 1000 * (read("TARPIT_MAX_CPU_SECONDS", MAX_CPU_SECONDS_SETTING) ?? DEFAULT_CPU_SECONDS),
    maxMemoryBytes: read("TARPIT_MAX_MEMORY_BYTES", MAX_BYTES_SETTING) ?? DEFAULT_MEMORY_BYTES,
    maxSourceBytes: read("TARPIT_MAX_SOURCE_BYTES", MAX_BYTES_SETTING) ?? DEFAULT_SOURCE_BYTES,
    maxInputBytes: read("TARPIT_MAX_INPUT_BYTES", MAX_BYTES_SETTING) ?? DEFAULT_INPUT_BYTES,
    maxOutputBytes:
      read("TARPIT_MAX_OUTPUT_BYTES", MAX_CHAT_OUTPUT_BYTES_SETTING) ?? DEFAULT_CHAT_OUTPUT_BYTES,
    maxTerminalOutputBytes:
      read("TARPIT_MAX_TERMINAL_OUTPUT_BYTES", MAX_BYTES_SETTING) ?? DEFAULT_TERMINAL_OUTPUT_BYTES,
    inputWaitSeconds:
      read("TARPIT_INPUT_WAIT_SECONDS", MAX_DAYS_SETTING * DAY_SECONDS) ?? DEFAULT_INPUT_WAIT_SECONDS,
    followUpSeconds: read("TARPIT_FOLLOW_UP_SECONDS", DAY_SECONDS, 0) ?? DEFAULT_FOLLOW_UP_SECONDS,
    retentionSeconds:
      DAY_SECONDS * (read("TARPIT_RETENTION_DAYS", MAX_DAYS_SETTING) ?? DEFAULT_RETENTION_DAYS),
  };
}
