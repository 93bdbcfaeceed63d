import { TASK_KINDS } from "./all-features/list.js";
import { KeyedMutex } from "./mutex.js";
import type { Context } from "./queue/context.js";
import { type Job, LANE_QUEUES, type Lane } from "./queue/dispatch.js";
import { driveTask, type TaskKind } from "./queue/driver.js";
import { MachineThread } from "./queue/machine-thread.js";
import type { Resources } from "./resources.js";
import type { Services } from "./services.js";
import { startSweeping } from "./sweeper.js";

export const THREAD_ENTRY: URL = new URL("worker-thread.js", import.meta.url);

/** Storing a quick slice takes longer than computing it, so a few are stored while the next is computed. */
const JOBS_AT_ONCE: Readonly<Record<Lane, number>> = { quick: 4, slow: 1 };

/** Each lane has a thread of its own, so long programs never stand in front of short ones. */
export async function startWorker(services: Services, resources: Resources): Promise<void> {
  const lanes = new KeyedMutex();
  for (const lane of ["quick", "slow"] as const) {
    const thread = resources.add(new MachineThread(services.limits.maxMemoryBytes, THREAD_ENTRY));
    const take = (job: Job): Promise<void> =>
      lanes.take(lane, (release) => doTask(services, job, thread, release));
    resources.add(await services.queues.consume(LANE_QUEUES[lane], JOBS_AT_ONCE[lane], take));
  }
  resources.add(startSweeping(services));
}

async function doTask(
  context: Context,
  job: Job,
  thread: MachineThread,
  releaseLane: () => void,
): Promise<void> {
  const kind: TaskKind | undefined = TASK_KINDS.find(({ table }) => table.kind === job.kind);
  // A job that another release queued may have an unknown kind. The sweep queues its row again.
  if (kind === undefined) return;
  await driveTask(context, kind, job, async (request) => {
    const result = await thread.computeFor(job.kind, request);
    // A retry keeps the lane until its result is stored. Otherwise the next task could kill the worker first, again and
    // again, and so use up this task's attempts along with its own.
    if (!request.isRetry) releaseLane();
    return result;
  });
}
