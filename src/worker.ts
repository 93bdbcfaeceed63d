import { setTimeout as sleep } from "node:timers/promises";
import { challengeWork } from "./challenges/work.js";
import { debugWork } from "./debugging/work.js";
import type { Resources } from "./launch/resources.js";
import { MachineThread } from "./queue/machine-thread.js";
import { RUN_QUEUES } from "./queue/queues.js";
import { advanceRun } from "./runs/advance.js";
import type { SliceJob, TaskJob, WorkKind } from "./runs/context.js";
import { sweep } from "./runs/sweep.js";
import type { Services } from "./services.js";

/** A timer, not a scheduled job: the sweep must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;

const WORKS = { challenge: challengeWork, debug: debugWork };

/** Each lane has a thread of its own, so long programs never stand in front of short ones. */
export async function startWorker(services: Services, resources: Resources): Promise<void> {
  for (const lane of ["quick", "slow"] as const) {
    const thread = resources.add(new MachineThread(services.limits.maxMemoryBytes));
    const advance = (job: SliceJob | TaskJob<WorkKind>): Promise<void> =>
      "kind" in job
        ? WORKS[job.kind].advance(services, job, lane, (request) =>
            thread.computeFor<never>(job.kind, request),
          )
        : advanceRun(services, job, (request) => thread.compute(request));
    resources.add(await services.queues.consume(RUN_QUEUES[lane], 1, advance));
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
    for (const work of [{ sweep }, ...Object.values(WORKS)])
      await work.sweep(services).catch((error: unknown) => services.log.warn({ error }, "the sweep failed"));
    await sleep(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
