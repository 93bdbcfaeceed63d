// How a worker serves each lane: whose job goes next, and what its person is charged for it.
import { setTimeout as sleep } from "node:timers/promises";
import { chargedSeconds } from "../monitoring/metrics.js";
import type { Context } from "./context.js";
import { Debts, earnedMs } from "./debts.js";
import type { Dispatcher, Job, Lane } from "./dispatch.js";
import { driveTask, type SliceReceipt, type TaskKind } from "./driver.js";
import { countTasksIn, findPayer, postpone, writingMs } from "./lanes.js";
import { HEAP_FULL, type MachineThread, type ThreadRequest } from "./machine-thread.js";
import { QuickOrder } from "./quick-order.js";
import { OUTGROWN } from "./slice-budget.js";
import type { Trimmer } from "./trim.js";

/** A worker takes this many quick jobs at once, so that it can put a light user's job ahead of a crowd's. */
export const QUICK_JOBS_AT_ONCE = 64;
/** This is a rough price for reading bytes from the database and handing them to a thread. */
const LOADED_BYTES_PER_MS = 2 ** 16;

export interface LaneWorker {
  readonly context: Context;
  readonly thread: MachineThread;
  /** A worker that is stopping takes no further slice, and leaves the task for the next worker. */
  readonly isStopping: () => boolean;
  readonly trimmer: Pick<Trimmer, "isFull" | "trimSoon">;
}

export type Serve = (kind: TaskKind, job: Job) => Promise<void>;

export function serveQuickLane(worker: LaneWorker): Serve {
  const { context, thread, trimmer } = worker;
  const order = new QuickOrder(QUICK_JOBS_AT_ONCE / 2);
  return async (kind, job) => {
    const hasTurn = await order.enter(() => findPayer(context.db, kind.table, job));
    if (!hasTurn) return postpone(context, kind.table, job, "slow");
    const startMs = performance.now();
    let isReleased = false;
    const release = (): void => {
      if (!isReleased) order.release();
      isReleased = true;
    };
    try {
      const receipt = await driveTask(context, kind, job, async (request) => {
        // On a busy machine every job waits long for the database, so that time would not tell people apart.
        const computingSinceMs = performance.now();
        const result = await computeSmall(thread, job, request);
        order.charge(request.userId, performance.now() - computingSinceMs + loadingMs(request));
        // Storing a quick slice takes longer than computing it, so the next slice is computed meanwhile. But a retry
        // keeps the lane until its result is stored. Otherwise the next task could kill the worker first, again and
        // again, and so use up this task's attempts along with its own.
        if (!request.isRetry) release();
        return result;
      });
      if (receipt === undefined) return;
      order.charge(receipt.userId, writingMs(receipt.savedBytes));
      trimmer.trimSoon(receipt.userId);
      chargedSeconds.inc({ lane: "quick" }, (performance.now() - startMs) / 1000);
    } finally {
      release();
    }
  };
}

function loadingMs(request: object): number {
  const parts = Object.values(request).filter((value) => value instanceof Uint8Array);
  return parts.reduce((sum, { length }) => sum + length, 0) / LOADED_BYTES_PER_MS;
}

/** The slow lane and the large lane take one job at a time, so all of a job's time is its person's. */
export function serveInTurns(lane: Exclude<Lane, "quick">, worker: LaneWorker): Serve {
  const { context, trimmer } = worker;
  const debts = new Debts();
  return async (kind, job) => {
    const startMs = performance.now();
    const userId = await findPayer(context.db, kind.table, job);
    if (userId === undefined) return;
    const taskCounts = await countTasksIn(context, lane);
    const hasTurn = debts.takeTurn(userId, taskCounts);
    try {
      if (!hasTurn) await postpone(context, kind.table, job, lane);
      else await (lane === "slow" ? takeSlowSlice : holdLane)(worker, kind, job);
    } finally {
      const costMs = performance.now() - startMs;
      // Going round must cost less than it earns, or on a slow database a debt would never be paid.
      debts.charge(userId, hasTurn ? costMs : Math.min(costMs, earnedMs(userId, taskCounts) / 2));
      trimmer.trimSoon(userId);
      chargedSeconds.inc({ lane }, costMs / 1000);
    }
  };
}

/** A slice lasts at least as long as its snapshots may take to write, which bounds what the lane writes in a second. */
async function takeSlowSlice(
  { context, thread, trimmer }: LaneWorker,
  kind: TaskKind,
  job: Job,
): Promise<void> {
  const startMs = performance.now();
  const receipt = await driveTask(
    context,
    kind,
    job,
    (request) => computeSmall(thread, job, request),
    trimmer.isFull,
  );
  const earlyMs = writingMs(receipt?.savedBytes ?? 0) - (performance.now() - startMs);
  if (earlyMs > 0) await sleep(earlyMs);
}

/** A resident machine would be lost to the next task, so its own task goes on, slice after slice, until it pauses. */
async function holdLane(
  { context, thread, isStopping }: LaneWorker,
  kind: TaskKind,
  first: Job,
): Promise<void> {
  const { dispatch } = context;
  for (let job = first; ; ) {
    let next: Job | undefined;
    const keepingNext: Dispatcher = {
      delivery: (botId, delivery) => dispatch.delivery(botId, delivery),
      async task(lane, task) {
        if (task.id === first.id) next = task;
        else await dispatch.task(lane, task);
      },
    };
    const receipt: SliceReceipt | undefined = await driveTask(
      { ...context, dispatch: keepingNext },
      kind,
      job,
      (request) => thread.computeFor(job.kind, request),
    );
    if (next === undefined) return;
    if (!receipt?.holdsLane || isStopping()) return dispatch.task("large", next);
    job = next;
  }
}

/** These threads have small heaps. A machine that fills one, in a way that its meter does not see, is large too. */
async function computeSmall(thread: MachineThread, job: Job, request: ThreadRequest): Promise<unknown> {
  const result = await thread.computeFor<unknown>(job.kind, request);
  return result === HEAP_FULL ? OUTGROWN : result;
}
