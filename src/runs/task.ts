import { sql } from "kysely";
import type { RunRow } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { computeSeconds, stepsTaken } from "../monitoring/metrics.js";
import type { RunContext, SliceJob } from "../queue/context.js";
import { sliceTimes } from "../queue/lanes.js";
import { changeRun, type RunChange } from "./change.js";
import { readBytes } from "./chunks.js";
import type { ComputedSlice, SliceRequest, SliceResult } from "./compute-slice.js";

/** A finished run is kept for days. With more state than this, Continue replays it instead. */
const MAX_KEPT_SNAPSHOT_BYTES = 2 ** 18;
/** A slice may be unlucky with restarts, but one that takes its worker down every time must not go on. */
export const MAX_ATTEMPTS = 5;

/** If the database crashes and forgets an attempt, no harm is done. */
const WITHOUT_WAITING_FOR_DISK = sql`set_config('synchronous_commit', 'off', true)`.as("commitMode");

/** A `Failure` means that the machine had to be ended from outside. */
export type Compute = (request: SliceRequest) => Promise<SliceResult | Failure>;

/** Runs the slice that a job names. A job that is out of date, or delivered twice, changes nothing. */
export async function advanceRun(context: RunContext, job: SliceJob, compute: Compute): Promise<void> {
  const run = await context.db
    .updateTable("runs")
    .set((column) => ({ attempts: column("attempts", "+", 1) }))
    .where("id", "=", job.runId)
    .where("revision", "=", job.revision)
    .where("state", "=", "running")
    .returningAll()
    .returning(WITHOUT_WAITING_FOR_DISK)
    .executeTakeFirst();
  if (run === undefined) return;

  const result = run.attempts > MAX_ATTEMPTS ? undefined : await compute(await requestFor(context, run));
  if (result?.kind === "computed") {
    stepsTaken.inc({ language: run.language }, Math.max(0, result.steps - run.steps));
    computeSeconds.inc({ lane: run.lane }, Math.max(0, result.cpuMs - run.cpu_ms) / 1000);
  }
  await changeRun(context, run.id, async (change) => {
    if (change.run.revision !== run.revision) return;
    if (result === undefined) await change.finish({ kind: "abandoned" });
    else if (result.kind === "failed") await change.finish(result);
    else if (result.kind === "unusable_snapshot") await replay(change);
    else if (result.kind === "aborted") await change.resume("slow");
    else await commit(change, run, result);
  });
}

async function requestFor({ db }: RunContext, run: RunRow): Promise<SliceRequest> {
  return {
    languageId: run.language,
    source: run.source,
    seed: run.seed,
    limits: {
      maxSteps: run.max_steps,
      maxCpuMs: run.max_cpu_ms,
      maxMemoryBytes: run.max_memory_bytes,
      maxOutputBytes: run.max_output_bytes,
    },
    snapshot: run.snapshot,
    input: await readBytes(db, "run_inputs", run.id, run.input_read_bytes, run.input_bytes),
    hasInputEnded: run.input_ended,
    cpuMs: run.cpu_ms,
    isRetry: run.attempts > 1,
    ...(await sliceTimes(db, run.lane, run.author_id)),
  };
}

async function replay(change: RunChange): Promise<void> {
  change.rewind();
  await change.resume("quick");
}

async function commit(change: RunChange, before: RunRow, slice: ComputedSlice): Promise<void> {
  const { run } = change;
  // A replay writes again what is already stored.
  const newByteCount = slice.outputEndByte - run.output_bytes;
  if (newByteCount > 0)
    change.addOutput(Buffer.from(slice.output.subarray(-newByteCount)), slice.outputEndByte);
  const outputBytes = Math.max(run.output_bytes, slice.outputEndByte);
  const snapshot = slice.snapshot && Buffer.from(slice.snapshot);
  change.record({ ...slice, snapshot, outputBytes });

  const { pause } = slice;
  const gotInputMeanwhile = run.input_bytes !== before.input_bytes || run.input_ended !== before.input_ended;
  if (pause.kind === "out_of_fuel") await change.takeAnotherTurn();
  else if (pause.kind !== "needs_input")
    await change.finish(pause, snapshot && snapshot.length <= MAX_KEPT_SNAPSHOT_BYTES ? snapshot : null);
  else if (gotInputMeanwhile) await change.resume("quick");
  else await change.prompt();
}
