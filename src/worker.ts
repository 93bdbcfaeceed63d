import { setTimeout as sleep } from "node:timers/promises";
import { challengeWork } from "./challenges/work.js";
import type { Lane } from "./db/schema.js";
import { debugWork } from "./debugger/work.js";
import type { Failure } from "./interpreters/kit/diagnostic.js";
import type { SliceJob, TaskJob, WorkKind } from "./queue/context.js";
import { RUN_QUEUES } from "./queue/dispatch.js";
import { MachineThread } from "./queue/machine-thread.js";
import { Relay } from "./queue/relay.js";
import type { Resources } from "./resources.js";
import type { SliceResult } from "./runs/compute-slice.js";
import { sweep } from "./runs/sweep.js";
import { advanceRun } from "./runs/task.js";
import type { ThreadRequest } from "./runs/work.js";
import type { Services } from "./services.js";

/** A timer, not a scheduled job: the sweep must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;

/** Storing a quick slice takes longer than computing it, so a few are stored while the next is computed. */
const JOBS_AT_ONCE: Readonly<Record<Lane, number>> = { quick: 4, slow: 1 };

type Job = SliceJob | TaskJob<WorkKind>;

const WORKS = { challenge: challengeWork, debug: debugWork };

/** Each lane has a thread of its own, so long programs never stand in front of short ones. */
export async function startWorker(services: Services, resources: Resources): Promise<void> {
  for (const lane of ["quick", "slow"] as const) {
    const thread = resources.add(new MachineThread(services.limits.maxMemoryBytes));
    const relay = new Relay();
    const take = (job: Job): Promise<void> =>
      relay.run((handOver) => advance(services, job, lane, thread, handOver));
    resources.add(await services.queues.consume(RUN_QUEUES[lane], JOBS_AT_ONCE[lane], take));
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

function advance(
  services: Services,
  job: Job,
  lane: Lane,
  thread: MachineThread,
  handOver: () => void,
): Promise<void> {
  async function compute<Result>(
    computation: WorkKind | "slice",
    request: ThreadRequest,
  ): Promise<Result | Failure> {
    const result = await thread.computeFor<Result>(computation, request);
    // A retry keeps the lane until it is stored, or a job that kills its worker could use up its tries too.
    if ("isRetry" in request && !request.isRetry) handOver();
    return result;
  }
  return "kind" in job
    ? WORKS[job.kind].advance(services, job, lane, (request) => compute<never>(job.kind, request))
    : advanceRun(services, job, (request) => compute<SliceResult>("slice", request));
}

async function sweepUntil(signal: AbortSignal, services: Services): Promise<void> {
  while (!signal.aborted) {
    for (const work of [{ sweep }, ...Object.values(WORKS)])
      await work.sweep(services).catch((error: unknown) => services.log.warn({ error }, "the sweep failed"));
    await sleep(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
