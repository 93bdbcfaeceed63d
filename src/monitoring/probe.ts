import { setTimeout as sleep } from "node:timers/promises";
import type { MetricValues } from "./metrics.js";

/** Maps the name of each thing that a process needs, such as `database`, to whether it is available. */
export type Readiness = Readonly<Record<string, boolean>>;

/** A probe asks a bot or a worker how it is doing, in this process or in a child. Neither method rejects. */
export interface Probe {
  readiness(): Promise<Readiness>;
  metrics(): Promise<MetricValues>;
}

export const NOT_RUNNING: Probe = { readiness: async () => ({ running: false }), metrics: async () => [] };

/** Returns `fallback` if the question fails or is slow, since a probe matters most when something hangs. */
export async function answerWithin<Result>(
  timeoutMs: number,
  question: Promise<Result>,
  fallback: Result,
): Promise<Result> {
  const timer = new AbortController();
  try {
    return await Promise.race([question, sleep(timeoutMs, fallback, { signal: timer.signal })]);
  } catch {
    return fallback;
  } finally {
    timer.abort();
  }
}
