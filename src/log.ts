import { destination, type Logger, pino } from "pino";
import { codeOf, messageOf } from "./errors.js";

export type Log = Logger;

export const LOG_LEVELS: readonly string[] = ["debug", "info", "warn", "error", "silent"];

/** Logs JSON lines on standard error. Standard output is for the few sentences that are meant for a person. */
export function createLog(role: string, level: string): Log {
  const options = { level, base: { role, pid: process.pid }, serializers: { error: describeError } };
  return pino(options, destination({ dest: 2, sync: true }));
}

/** Logs only three fields, because errors from pg and discord.js carry the row or the request, with users' text. */
function describeError(error: unknown): object {
  return {
    message: messageOf(error),
    code: codeOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}
