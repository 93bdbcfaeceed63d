import { TASK_KINDS } from "./all-features/list.js";
import { loadUpload } from "./languages/versions.js";
import { type Job, LANE_QUEUES, type Lane } from "./queue/dispatch.js";
import type { TaskKind } from "./queue/driver.js";
import { MachineThread } from "./queue/machine-thread.js";
import { QUICK_JOBS_AT_ONCE, serveInTurns, serveQuickLane } from "./queue/serve-lanes.js";
import { Trimmer } from "./queue/trim.js";
import type { Resources } from "./resources.js";
import type { Services } from "./services.js";
import { SMALL_MACHINE_BYTES } from "./settings/limits.js";
import { startSweeping } from "./sweeper.js";

export const THREAD_ENTRY: URL = new URL("worker-thread.js", import.meta.url);

/** Each lane has a thread of its own, so long programs never stand in front of short ones, nor large ones of small. */
export async function startWorker(services: Services, resources: Resources): Promise<void> {
  const { limits, log, queues } = services;
  const trimmer = resources.add(
    new Trimmer(services, (error) => log.warn({ error }, "could not trim the storage")),
  );
  let isStopping = false;

  async function serveLane(lane: Lane): Promise<void> {
    const machineBytes = lane === "large" ? limits.maxMemoryBytes : SMALL_MACHINE_BYTES;
    const thread = resources.add(
      new MachineThread(machineBytes, THREAD_ENTRY, lane !== "quick", (id) => loadUpload(services.db, id)),
    );
    const worker = {
      context: services,
      thread,
      isStopping: () => isStopping,
      trimmer,
    };
    const serve = lane === "quick" ? serveQuickLane(worker) : serveInTurns(lane, worker);
    const take = async (job: Job): Promise<void> => {
      const kind: TaskKind | undefined = TASK_KINDS.find(({ table }) => table.kind === job.kind);
      // A job that another release queued may have an unknown kind. The sweep queues its row again.
      if (kind !== undefined) await serve(kind, job);
    };
    resources.add(await queues.consume(LANE_QUEUES[lane], lane === "quick" ? QUICK_JOBS_AT_ONCE : 1, take));
  }

  for (const lane of ["quick", "slow", "large"] as const) await serveLane(lane);
  resources.add(startSweeping(services));
  // Resources close in reverse order, so this is set before the lanes wait for their jobs.
  resources.add({
    async close() {
      isStopping = true;
    },
  });
}
