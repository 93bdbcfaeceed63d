import { changeRun, type RunChange } from "./change.js";
import type { Origin, RunContext } from "./context.js";

export type ControlOutcome = "done" | "not_author" | "finished";
export type InputOutcome = ControlOutcome | "empty" | "input_ended" | "input_too_large";

/** Adds a message's lines to a run's input. A run that is computing finds them when it next reads. */
export function giveInput(
  context: RunContext,
  runId: string,
  text: string,
  origin: Origin,
): Promise<InputOutcome> {
  return asAuthor(context, runId, origin.authorId, async (change) => {
    const { db, run } = change;
    const bytes = Buffer.from(`${text}\n`);
    const endByte = run.input_bytes + bytes.length;
    if (text === "") return "empty";
    if (run.input_ended) return "input_ended";
    if (endByte > context.limits.maxInputBytes) return "input_too_large";
    const added = await db
      .insertInto("run_inputs")
      .values({ run_id: run.id, end_byte: endByte, bytes, message_id: origin.messageId })
      .onConflict((conflict) => conflict.column("message_id").doNothing())
      .returning("end_byte")
      .executeTakeFirst();
    if (added === undefined) return "done";
    return noteInput(change, { input_bytes: endByte, last_message_id: origin.messageId });
  });
}

export function endInput(context: RunContext, runId: string, userId: string): Promise<ControlOutcome> {
  return asAuthor(context, runId, userId, (change) =>
    noteInput(change, { input_ended: true, follow_up_until: null }),
  );
}

export function stopRun(context: RunContext, runId: string, userId: string): Promise<ControlOutcome> {
  return asAuthor(context, runId, userId, async (change): Promise<"done"> => {
    await change.finish({ kind: "stopped" });
    return "done";
  });
}

/** True the first time its author asks about a finished run, so that they are told only once. */
export async function claimFinishedNotice(
  { db }: RunContext,
  runId: string,
  userId: string,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("runs")
    .set({ told_finished: true })
    .where("id", "=", runId)
    .where("author_id", "=", userId)
    .where("told_finished", "=", false)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}

async function asAuthor<Outcome>(
  context: RunContext,
  runId: string,
  userId: string,
  act: (change: RunChange) => Promise<Outcome>,
): Promise<Outcome | ControlOutcome> {
  const outcome = await changeRun(context, runId, async (change) => {
    if (change.run.author_id !== userId) return "not_author";
    return change.run.state === "finished" ? "finished" : act(change);
  });
  return outcome ?? "finished";
}

type InputColumns =
  { input_bytes: number; last_message_id: string } | { input_ended: true; follow_up_until: null };

/** It leaves the revision of a computing run alone, or the slice under way would be thrown out. */
async function noteInput(change: RunChange, columns: InputColumns): Promise<"done"> {
  await change.db.updateTable("runs").set(columns).where("id", "=", change.run.id).execute();
  if (change.run.state === "waiting") await change.resume("quick");
  return "done";
}
