// Nothing that a run had done before an input came can depend on that input. Undo puts the run's row back as it was
// then, without a snapshot, and the usual replay rebuilds the machine.

import { sql } from "kysely";
import type { Caller, Slot } from "../caller.js";
import { countRows } from "../db/schema.js";
import { admit, type Refusal } from "../queue/admission.js";
import type { Context } from "../queue/context.js";
import { changeRun, findPromptStart, type LockedRun, type RunChange } from "./change.js";
import { isParticipantOf } from "./participants.js";
import type { UndoPoint } from "./tables.js";

/** Every slice reads the points with their row, so only the latest are kept. Run again goes further back. */
export const MAX_UNDO_DEPTH = 20;

/** `slot_taken` means the same as `done`, and also that the next reply will fill the caller's slot. */
export type UndoOutcome = "done" | "slot_taken" | "gone" | "not_author" | "outdated" | "no_input" | Refusal;

/** Gives the `undo_points` to store with a new input, or with the end of input. */
export async function withUndoPoint(change: RunChange): Promise<string> {
  const { run } = change;
  const point: UndoPoint = {
    inputBytes: run.input_bytes,
    steps: run.steps,
    cpuMs: run.cpu_ms,
    outputBytes: (await findPromptStart(change)) - run.output_offset_bytes,
  };
  return JSON.stringify([...run.undo_points, point].slice(-MAX_UNDO_DEPTH));
}

/**
 * Takes back a run's last input, whether the run waits, computes or has finished. `replyNumber` names the reply whose
 * button was pressed. Only the latest reply's button works, and only once, so a double press takes back one input.
 */
export async function undoInput(
  context: Context,
  runId: string,
  replyNumber: number,
  caller: Caller,
): Promise<UndoOutcome> {
  const outcome = await changeRun(context, runId, async (change): Promise<UndoOutcome> => {
    const { db, run } = change;
    const asParticipant = isParticipantOf(run, caller);
    if (
      asParticipant ? !(await failedAfterInputOf(change, caller.authorId)) : run.author_id !== caller.authorId
    )
      return "not_author";
    if (run.reply_count !== replyNumber || run.slot?.undone !== undefined) return "outdated";
    // A participant's input has come since that reply, and would be taken back unseen.
    if (run.state === "running" && run.payer_id !== null) return "outdated";
    const point = run.undo_points.at(-1);
    if (point === undefined) return "no_input";
    const refusal = await admitReplay({ ...context, db }, run, caller);
    if (refusal !== undefined) return refusal;

    const undone = point.inputBytes === run.input_bytes ? "end" : await dropLastInput(change);
    // A computing run may already have a message that says so, and that message must still be filled.
    const { shownInput: _, ...slot }: Slot = run.slot ?? caller.slot ?? {};
    change.rewind(point);
    await change.wake(
      { ...slot, undone },
      {
        undo_points: JSON.stringify(run.undo_points.slice(0, -1)),
        undo_count: sql`undo_count + 1`,
        input_bytes: point.inputBytes,
        input_ended: false,
        payer_id: asParticipant ? caller.authorId : null,
        // Posted replies keep their output, so the replay's is stored after it.
        output_offset_bytes: run.output_bytes - point.outputBytes,
        shown_output_bytes: run.output_bytes,
        follow_up_until: null,
        told_finished: false,
        ...(run.slot === null && {
          last_message_id: caller.messageId,
          is_detached: caller.isDetached === true,
        }),
      },
    );
    return run.slot === null ? "slot_taken" : "done";
  });
  return outcome ?? "gone";
}

/** One participant's slip must not end a game whose author is away. Any other Undo of theirs would take back a move. */
async function failedAfterInputOf({ db, run }: RunChange, userId: string): Promise<boolean> {
  if (run.state !== "finished" || run.input_ended) return false;
  const last = await db
    .selectFrom("run_inputs")
    .innerJoin("replies", "replies.run_id", "run_inputs.run_id")
    .select("ending")
    .where("replies.run_id", "=", run.id)
    .where((where) => where.and({ number: run.reply_count, end_byte: run.input_bytes, author_id: userId }))
    .executeTakeFirst();
  return last?.ending?.kind === "failed";
}

/** A replay can cost as much as a new run, so it counts as one. An unfinished run does not stand in its own way. */
function admitReplay(context: Context, { state }: LockedRun, caller: Caller): Promise<Refusal | undefined> {
  const { limits } = context;
  const userWaitingRuns = limits.userWaitingRuns + Number(state === "waiting");
  const userConcurrentRuns = limits.userConcurrentRuns + Number(state === "running");
  return admit({ ...context, limits: { ...limits, userWaitingRuns, userConcurrentRuns } }, caller);
}

/** Returns the input's number. Its row stays, with no bytes, so that its message is not taken again if it arrives twice. */
async function dropLastInput({ db, run }: RunChange): Promise<number> {
  const number = await countRows(
    db.selectFrom("run_inputs").where("run_id", "=", run.id).where("end_byte", "is not", null),
  );
  await db
    .updateTable("run_inputs")
    .set({ end_byte: null, bytes: Buffer.alloc(0) })
    .where("run_id", "=", run.id)
    .where("end_byte", "=", run.input_bytes)
    .execute();
  // A reply that showed this input would show the next one in its place if it were rendered again.
  await db
    .updateTable("replies")
    .set({ slot: sql`(slot::jsonb - 'shownInput')::json` })
    .where("run_id", "=", run.id)
    .where(sql`(slot -> 'shownInput' ->> 1)::integer`, "=", run.input_bytes)
    .execute();
  return number;
}
