import { setTimeout as sleep } from "node:timers/promises";
import type { Resources } from "./launch/resources.js";
import { MachineThread } from "./queue/machine-thread.js";
import { RUN_QUEUES } from "./queue/queues.js";
import { advanceRun } from "./runs/advance.js";
import type { SliceJob } from "./runs/context.js";
import { sweep } from "./runs/sweep.js";
import type { Services } from "./services.js";

/** A timer, not a scheduled job: the sweep must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;

/** Each lane has a thread of its own, so long programs never stand in front of short ones. */
export async function startWorker(services: Services, resources: Resources): Promise<void> {
  for (const queue of Object.values(RUN_QUEUES)) {
    const thread = resources.add(new MachineThread(services.limits.maxMemoryBytes));
    const advance = (job: SliceJob): Promise<void> =>
      advanceRun(services, job, (request) => thread.compute(request));
    resources.add(await services.queues.consume(queue, 1, advance));
  }

  const stop = new AbortController();
  const sweeping = sweepUntil(stop.signal, services);
  resources.add({
    close: () => {
      stop.abort();
      return sweeping;
    },
  });
}

async function sweepUntil(signal: AbortSignal, services: Services): Promise<void> {
  while (!signal.aborted) {
    await sweep(services).catch((error: unknown) => services.log.warn({ error }, "the sweep failed"));
    await sleep(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
