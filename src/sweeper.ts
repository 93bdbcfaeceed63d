import { setTimeout as sleep } from "node:timers/promises";
import { FEATURES, TASK_TABLES } from "./all-features/list.js";
import { sweepFeature } from "./feature.js";
import { deleteEndedWindows } from "./queue/rate-windows.js";
import { queueOverdueTasks } from "./queue/sweep.js";
import type { Resource } from "./resources.js";
import type { Services } from "./services.js";

/** The sweep is a timer and not a scheduled job, because it must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;

export function startSweeping(services: Services): Resource {
  const stop = new AbortController();
  const sweeping = sweepUntil(stop.signal, services);
  return {
    close: () => {
      stop.abort();
      return sweeping;
    },
  };
}

async function sweepUntil(signal: AbortSignal, services: Services): Promise<void> {
  const chores = [
    ...TASK_TABLES.map((table) => () => queueOverdueTasks(services, table)),
    ...FEATURES.map((feature) => () => sweepFeature(services, feature)),
    () => deleteEndedWindows(services.db),
  ];
  while (!signal.aborted) {
    for (const chore of chores)
      await chore().catch((error: unknown) => services.log.warn({ error }, "the sweep failed"));
    await sleep(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
