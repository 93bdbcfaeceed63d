import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../log.js";
import type { Started } from "../resources.js";
import { Resources } from "../resources.js";
import { shrinkWhenIdle } from "./shrink-when-idle.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface ProcessPlan {
  readonly log: Log;
  /** Whatever is still open this long after a stop is abandoned, since the database has all that matters. */
  readonly drainMs: number;
  start(resources: Resources): Promise<Started>;
  announce(text: string): void;
}

/** Starts a service, runs it until it is told to stop or its parent dies, and closes what it opened. */
export async function runProcess({ log, drainMs, start, announce }: ProcessPlan): Promise<void> {
  const resources = new Resources();
  // Node would print all of the error's fields, which can hold users' text or a token.
  process.on("uncaughtException", (error) => {
    log.fatal({ error }, "crashed");
    process.exit(1);
  });
  // The listeners are never removed, because under npm one Ctrl+C arrives twice.
  const stopRequested = new Promise<undefined>((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve(undefined));
    process.on("disconnect", () => resolve(undefined));
    if (process.send !== undefined && !process.connected) resolve(undefined);
  });
  try {
    const started = await Promise.race([start(resources), stopRequested]);
    if (started === undefined) return;
    resources.add(shrinkWhenIdle(log));
    announce(started.announcement);
    await Promise.race([stopRequested, started.failure ?? stopRequested]);
  } finally {
    const closed = resources.closeAll((error) => log.warn({ error }, "could not close cleanly"));
    await Promise.race([closed, sleep(drainMs)]);
  }
}
