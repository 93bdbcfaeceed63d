import { destination, type LogFn, type Logger, pino } from "pino";
import { codeOf, messageOf } from "./errors.js";

export type Log = Logger;

export const LOG_LEVELS: readonly string[] = ["debug", "info", "warn", "error", "silent"];

/** In an outage every retry fails in the same way, and would otherwise fill the disk with one warning. */
export const MAX_REPEATS_PER_MINUTE = 10;
const MINUTE_MS = 60_000;
const WARN_LEVEL = 40;
/** Lines that cannot be written, as on a full disk, are kept for later up to this size. */
const MAX_UNWRITTEN_BYTES = 2 ** 16;

/** Logs JSON lines on standard error. Standard output is for the few sentences that are meant for a person. */
export function createLog(role: string, level: string): Log {
  const options = { level, base: { role, pid: process.pid }, serializers: { error: describeError } };
  const stream = destination({ dest: 2, sync: true, maxLength: MAX_UNWRITTEN_BYTES }).on("error", () => {});
  // A full stream drops each line without trying the disk again, unless it is given something that fits.
  stream.on("drop", () => stream.write(""));
  return pino({ ...options, hooks: { logMethod: limitRepeats() } }, stream);
}

/** Leaves out a warning or an error that comes too often. Its next line says how many were `skipped`. */
function limitRepeats(): (this: Log, args: Parameters<LogFn>, write: LogFn, level: number) => void {
  const windows = new Map<unknown, { startMs: number; count: number }>();
  return function (args, write, level): void {
    const message = args.find((arg) => typeof arg === "string");
    const last = windows.get(message);
    if (level < WARN_LEVEL) write.apply(this, args);
    else if (last !== undefined && Date.now() - last.startMs < MINUTE_MS) {
      if (++last.count <= MAX_REPEATS_PER_MINUTE) write.apply(this, args);
    } else {
      windows.set(message, { startMs: Date.now(), count: 1 });
      const skipped = (last?.count ?? 0) - MAX_REPEATS_PER_MINUTE;
      write.apply(skipped > 0 ? this.child({ skipped }) : this, args);
    }
  };
}

/** Logs only three fields, because errors from pg and discord.js carry the row or the request, with users' text. */
function describeError(error: unknown): object {
  return {
    message: messageOf(error),
    code: codeOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}
