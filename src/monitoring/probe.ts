import { setTimeout as sleep } from "node:timers/promises";
import type { MetricValues } from "./metrics.js";

/** Whether each thing that a process needs is there, by name. */
export type Readiness = Readonly<Record<string, boolean>>;

/** What can be asked of a bot or a worker, whether it is this process or a child. Neither question rejects. */
export interface Probe {
  readiness(): Promise<Readiness>;
  metrics(): Promise<MetricValues>;
}

export const NOT_RUNNING: Probe = { readiness: async () => ({ running: false }), metrics: async () => [] };

/** A probe matters most when something hangs, so it never waits for long. */
export async function answerWithin<Answer>(
  timeoutMs: number,
  question: Promise<Answer>,
  fallback: Answer,
): Promise<Answer> {
  const timer = new AbortController();
  try {
    return await Promise.race([question, sleep(timeoutMs, fallback, { signal: timer.signal })]);
  } catch {
    return fallback;
  } finally {
    timer.abort();
  }
}
