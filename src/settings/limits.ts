import type { Language } from "../interpreters/machine.js";
import type { Environment } from "./environment.js";
import { readWholeNumber } from "./whole-number.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;
export const MINUTE_SECONDS = 60;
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
/** A person who edits and tries again as fast as they can type stays under it. */
const DEFAULT_USER_RUNS_PER_MINUTE = 30;
/** Ten a second, a fifth of all that Discord lets the bot send. */
const DEFAULT_SERVER_RUNS_PER_MINUTE = 600;
/** They share one person's turn in the slow lane, so more would only make each of them crawl. */
const DEFAULT_USER_CONCURRENT_RUNS = 10;
/** Each holds a snapshot, so this bounds the disk that one person can fill. */
const DEFAULT_USER_WAITING_RUNS = 50;
/** A tenth of the backlog, so that one server cannot fill it. */
const DEFAULT_SERVER_CONCURRENT_RUNS = 200;
/** Past this, a long run would wait minutes for each turn, and a refusal serves people better. */
const DEFAULT_BACKLOG = 2000;

/** Keeps every text below V8's longest string and every value within a PostgreSQL field. */
const MAX_BYTES_SETTING = 256 * MIB;
/** Discord refuses a larger attachment on some servers. */
const MAX_CHAT_OUTPUT_BYTES_SETTING = 8 * MIB;
/** Both fit Node's timers and the database's integers. */
const MAX_CPU_SECONDS_SETTING = DAY_SECONDS;
const MAX_DAYS_SETTING = 3650;
/** Counts are the database's integers. */
const MAX_COUNT_SETTING = 10 ** 9;

export interface Limits {
  /** Unset means each language's own default. */
  readonly maxSteps: number | undefined;
  /** A server's own limit, which can only lower that one. */
  readonly serverMaxSteps?: number | undefined;
  readonly maxCpuMs: number;
  readonly maxMemoryBytes: number;
  readonly maxSourceBytes: number;
  readonly maxInputBytes: number;
  readonly maxOutputBytes: number;
  readonly maxTerminalOutputBytes: number;
  readonly inputWaitSeconds: number;
  readonly followUpSeconds: number;
  readonly retentionSeconds: number;
  readonly userRunsPerMinute: number;
  /** A server's own limit on each person's runs there. */
  readonly memberRunsPerMinute?: number | undefined;
  readonly serverRunsPerMinute: number;
  readonly userWaitingRuns: number;
  /** These three count what is computing, not what waits for input. */
  readonly userConcurrentRuns: number;
  readonly serverConcurrentRuns: number;
  readonly maxBacklog: number;
}

export function stepLimit(limits: Limits, language: Language): number {
  return Math.min(
    limits.maxSteps ?? language.defaultMaxSteps,
    limits.serverMaxSteps ?? Number.POSITIVE_INFINITY,
  );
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
    userRunsPerMinute: read("TARPIT_USER_RUNS_PER_MINUTE", MAX_COUNT_SETTING) ?? DEFAULT_USER_RUNS_PER_MINUTE,
    serverRunsPerMinute:
      read("TARPIT_SERVER_RUNS_PER_MINUTE", MAX_COUNT_SETTING) ?? DEFAULT_SERVER_RUNS_PER_MINUTE,
    userWaitingRuns: read("TARPIT_USER_WAITING_RUNS", MAX_COUNT_SETTING) ?? DEFAULT_USER_WAITING_RUNS,
    userConcurrentRuns:
      read("TARPIT_USER_CONCURRENT_RUNS", MAX_COUNT_SETTING) ?? DEFAULT_USER_CONCURRENT_RUNS,
    serverConcurrentRuns:
      read("TARPIT_SERVER_CONCURRENT_RUNS", MAX_COUNT_SETTING) ?? DEFAULT_SERVER_CONCURRENT_RUNS,
    maxBacklog: read("TARPIT_MAX_BACKLOG", MAX_COUNT_SETTING) ?? DEFAULT_BACKLOG,
  };
}
