import type { Database } from "../db/schema.js";
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import { languageOfId } from "../interpreters/registry.js";
import { computeSeconds, stepsTaken } from "../monitoring/metrics.js";
import type { LockedChange, TaskKind } from "../queue/driver.js";
import { spend } from "../queue/rate-windows.js";
import { writing } from "../queue/storage.js";
import { type LockedRun, lockRun, RunChange } from "./change.js";
import type { ComputedSlice, SliceRequest, SliceResult } from "./compute-slice.js";
import { chargeLastParticipant } from "./participants.js";
import { readBytes } from "./replies.js";
import { programOf } from "./start.js";
import { RUNS, type RunRow } from "./tables.js";

/** A finished run is kept for days. If its snapshot is larger than this, Continue replays the run instead. */
const MAX_KEPT_SNAPSHOT_BYTES = 2 ** 18;
/** Less output than this is not worth a statement. */
const MIN_CHARGED_OUTPUT_BYTES = 2 ** 13;

export const runTask: TaskKind<"run", RunRow, SliceRequest, SliceResult, LockedRun> = {
  table: RUNS,

  load: async (db, run) => ({
    ...programOf(run),
    snapshot: run.snapshot,
    snapshotBytes: run.snapshot?.length,
    reachedStep: run.cpu_ms > 0 ? run.steps : undefined,
    shownStep: await findShownStep(db, run),
    undoCount: run.undo_count,
    inputStartByte: run.input_read_bytes,
    input: await readBytes(db, "run_inputs", run.id, run.input_read_bytes, run.input_bytes),
  }),

  measure(run, outcome): void {
    if (outcome.kind !== "computed") return;
    stepsTaken.inc({ language: run.language }, Math.max(0, outcome.steps - run.steps));
    computeSeconds.inc({ lane: run.lane }, Math.max(0, outcome.cpuMs - run.cpu_ms) / 1000);
  },

  lock: lockRun,

  showWaiting: async (lockedChange) => new RunChange(lockedChange).showLive(),

  async commit(lockedChange, { row, outcome }): Promise<void> {
    const change = new RunChange(lockedChange);
    switch (outcome.kind) {
      case "computed":
        await chargeOutput(lockedChange, outcome);
        return commitComputed(change, row, { ...outcome, newWarnings: await notYetGiven(change, outcome) });
      case "aborted":
        return change.resume("slow");
      case "unusable_snapshot":
        change.rewind();
        return change.resume("quick");
      case "failed":
      case "abandoned":
        return change.finish(outcome);
    }
  },
};

/** Only an engine writes to standard error, and it has no snapshot for Continue to start from. */
async function findShownStep(db: Database, run: RunRow): Promise<number | undefined> {
  if (run.continue_count === 0 || languageOfId(run.language)?.engine === undefined) return undefined;
  const latest = await db
    .selectFrom("replies")
    .select("steps")
    .where((where) => where.and({ run_id: run.id, number: run.reply_count }))
    .executeTakeFirst();
  return latest?.steps;
}

/** Output is never refused, but it uses up what its payer may write, so that their next run has to wait. */
async function chargeOutput(
  { db, limits, locked }: LockedChange<LockedRun>,
  slice: ComputedSlice,
): Promise<void> {
  const newByteCount = slice.outputEndByte + locked.output_offset_bytes - locked.output_bytes;
  if (locked.payer_id !== null && newByteCount > 0) await chargeLastParticipant(db, locked, newByteCount);
  if (newByteCount >= MIN_CHARGED_OUTPUT_BYTES)
    await spend(db, writing(limits, locked.payer_id ?? locked.author_id, newByteCount));
}

/** A step may warn and then wait for input. A replay stops just before that step, and so the step warns again. */
async function notYetGiven({ db, run }: RunChange, { newWarnings }: ComputedSlice): Promise<Diagnostic[]> {
  if (newWarnings.every(({ isStandardError }) => isStandardError)) return [...newWarnings];
  const selectShown = db.selectFrom("replies").select("warnings").where("run_id", "=", run.id);
  const replies = run.reply_count === 0 ? [] : await selectShown.execute();
  const given = [...replies.flatMap(({ warnings }) => warnings), ...run.unshown_warnings];
  // A line gets one warning at most.
  return newWarnings.filter(
    ({ line, isStandardError }) => isStandardError || given.every((warning) => warning.line !== line),
  );
}

function commitComputed(change: RunChange, before: RunRow, slice: ComputedSlice): Promise<void> {
  const { run } = change;
  // A replay writes output that is already stored, so only the bytes beyond that are added.
  const endByte = slice.outputEndByte + run.output_offset_bytes;
  const newByteCount = endByte - run.output_bytes;
  if (newByteCount > 0) change.addOutput(Buffer.from(slice.output.subarray(-newByteCount)), endByte);
  const outputBytes = Math.max(run.output_bytes, endByte);
  const snapshot = slice.snapshot && Buffer.from(slice.snapshot);
  change.record({ ...slice, snapshot: snapshot ?? undefined, outputBytes });

  const { pause } = slice;
  switch (pause.kind) {
    case "out_of_fuel":
      return change.takeAnotherTurn();
    case "needs_input": {
      const gotInputMeanwhile =
        run.input_bytes !== before.input_bytes || run.input_ended !== before.input_ended;
      return gotInputMeanwhile ? change.resume("quick") : change.prompt();
    }
    case "halted":
    case "failed":
      return change.finish(pause, snapshot && snapshot.length <= MAX_KEPT_SNAPSHOT_BYTES ? snapshot : null);
  }
}
