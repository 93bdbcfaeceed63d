import type { Language } from "../interpreters/machine.js";
import type { Environment } from "./environment.js";
import { readSwitch } from "./switch.js";
import { readWholeNumber } from "./whole-number.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;
export const MINUTE_SECONDS = 60;
const HOUR_SECONDS = 60 * MINUTE_SECONDS;
const DAY_SECONDS = 24 * HOUR_SECONDS;

/** This is five times what a step limit should take, so it ends only programs whose steps are expensive. */
const DEFAULT_CPU_SECONDS = 15;
/** A worker holds one machine of this size at a time, which takes up to five times as much of real memory. */
const DEFAULT_MEMORY_BYTES = 32 * MIB;
/** A machine that needs more than this goes to the large lane. */
export const SMALL_MACHINE_BYTES: number = 4 * MIB;
/** This is far beyond any hand-written program, and is still parsed in a fraction of a second. */
const DEFAULT_SOURCE_BYTES = 256 * KIB;
/** This holds hundreds of chat messages of the greatest length. */
const DEFAULT_INPUT_BYTES = MIB;
/** Nobody reads more than this in an attachment, and the limit ends a printing loop early. */
const DEFAULT_CHAT_OUTPUT_BYTES = 256 * KIB;
/** A terminal could take much more output, but `--json` has to hold it all in memory. */
const DEFAULT_TERMINAL_OUTPUT_BYTES = 16 * MIB;
/** An hour is long enough to come back from a break, and short enough that forgotten prompts close. */
const DEFAULT_INPUT_WAIT_SECONDS = HOUR_SECONDS;
/** After this time, the author's next message is more likely to be chat than input. */
const DEFAULT_FOLLOW_UP_SECONDS = 2 * MINUTE_SECONDS;
/** Discord's terms ask that data be deleted once it is no longer needed. */
const DEFAULT_RETENTION_DAYS = 7;
/** A person who edits and tries again as fast as they can type stays under this rate. */
const DEFAULT_USER_RUNS_PER_MINUTE = 30;
/** This is ten runs a second, which is a fifth of all the requests that Discord lets the bot send. */
const DEFAULT_SERVER_RUNS_PER_MINUTE = 600;
/** A person's runs share one turn in the slow lane, so more runs would only make each of them crawl. */
const DEFAULT_USER_CONCURRENT_RUNS = 10;
/** Nobody keeps up more conversations than this, and each of them can be woken. */
const DEFAULT_USER_WAITING_RUNS = 50;
/** This is a tenth of the backlog, so that one server cannot fill the backlog. */
const DEFAULT_SERVER_CONCURRENT_RUNS = 200;
/** With more runs computing, a long run would wait minutes for each slice, and a refusal serves people better. */
const DEFAULT_BACKLOG = 2000;
/** A person may keep this many runs of the greatest size, which by default is 6 MiB, or thousands of ordinary runs. */
const LARGEST_RUNS_PER_USER = 4;
const MIN_DEFAULT_USER_STORED_BYTES = 6 * MIB;
/** Challenges may take as much again. Indexes, dead rows, the write-ahead log and a backup need the rest. */
const STORED_PART_OF_DISK = 1 / 4;
/** The disk of another server's database is unknown, and the smallest hosted plans have about this much. */
const ASSUMED_DISK_BYTES = 8 * 2 ** 30;

/** This ceiling keeps every text below V8's longest string, and every value within a PostgreSQL field. */
export const MAX_BYTES_SETTING: number = 256 * MIB;
/** Discord refuses a larger attachment on some servers. */
const MAX_CHAT_OUTPUT_BYTES_SETTING = 8 * MIB;
/** These two ceilings fit Node's timers and the database's integers. */
export const MAX_CPU_SECONDS_SETTING: number = DAY_SECONDS;
const MAX_DAYS_SETTING = 3650;
/** With less, a run could be deleted before anyone had pressed its buttons. */
const MIN_STORED_BYTES_SETTING = MIB;
/** A count must fit the database's integers. */
const MAX_COUNT_SETTING = 10 ** 9;

export interface Limits {
  /** If this is not set, each language has its own default. */
  readonly maxSteps: number | undefined;
  /** A server's own step limit can only lower the operator's. */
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
  /** A server may limit how many runs each person starts there. */
  readonly memberRunsPerMinute?: number | undefined;
  readonly serverRunsPerMinute: number;
  readonly userWaitingRuns: number;
  /** These three limits count the runs that are computing. A run that waits for input does not count. */
  readonly userConcurrentRuns: number;
  readonly serverConcurrentRuns: number;
  readonly maxBacklog: number;
  /** These two limits count runs, debuggers and judgings, with their input, output and snapshots. */
  readonly userStoredBytes: number;
  readonly totalStoredBytes: number;
  /** If this is set, nothing new starts in an own language. It says who has turned them off. */
  readonly ownLanguagesOffBy?: "operator" | "server" | undefined;
}

export function stepLimit(limits: Limits, language: Language): number {
  return Math.min(
    limits.maxSteps ?? language.defaultMaxSteps,
    limits.serverMaxSteps ?? Number.POSITIVE_INFINITY,
  );
}

/** `diskBytes` is the size of the database's disk, where that is known. */
export function readLimits(environment: Environment, diskBytes: number = ASSUMED_DISK_BYTES): Limits {
  const read = (name: string, max: number, min = 1): number | undefined =>
    readWholeNumber(name, environment[name], min, max);
  const limits = {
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
  const largestRunBytes = limits.maxSourceBytes + limits.maxInputBytes + limits.maxOutputBytes;
  return {
    ...limits,
    userStoredBytes:
      read("TARPIT_USER_STORED_BYTES", Number.MAX_SAFE_INTEGER, MIN_STORED_BYTES_SETTING) ??
      Math.max(MIN_DEFAULT_USER_STORED_BYTES, LARGEST_RUNS_PER_USER * largestRunBytes),
    totalStoredBytes:
      read("TARPIT_TOTAL_STORED_BYTES", Number.MAX_SAFE_INTEGER, MIN_STORED_BYTES_SETTING) ??
      Math.floor(diskBytes * STORED_PART_OF_DISK),
    ownLanguagesOffBy: readSwitch(environment, "TARPIT_OWN_LANGUAGES") === false ? "operator" : undefined,
  };
}
