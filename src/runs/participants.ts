// An open run takes input from anyone in its channel. Whoever gives some, other than its author, is a participant, and pays
// for all that their input causes: its bytes, the time until the next input, and the output.
import { type RawBuilder, sql } from "kysely";
import type { Caller, CallerIds } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Context } from "../queue/context.js";
import { type Limits, readLimits } from "../settings/limits.js";
import { changeRun, type LockedRun, lockRun, RunChange } from "./change.js";
import type { Ending, RunRow } from "./tables.js";

/** One participant may give this part of a run's limit on input, so that nobody can end the game for the others. */
const PARTICIPANT_INPUT_PART = 1 / 8;
const PARTICIPANT_FORGOTTEN: Ending = { kind: "stopped", wasForgotten: true };

/** Why a run cannot be an open one. */
export type Unopenable = "no_participants_here" | "takes_no_replies";
/** `slot_taken` means the same as `done`, and also that a new prompt will fill the caller's slot. */
export type OpenOutcome = "done" | "slot_taken" | "already_open" | "finished" | "not_author" | Unopenable;

type Access = Pick<RunRow, "author_id" | "channel_id" | "opened_message_id">;

export function isParticipantOf(run: Access, { authorId, channelId }: CallerIds): boolean {
  return run.opened_message_id !== null && run.channel_id === channelId && run.author_id !== authorId;
}

export async function isParticipant(db: Database, runId: string, caller: CallerIds): Promise<boolean> {
  const run = await db
    .selectFrom("runs")
    .select(["author_id", "channel_id", "opened_message_id"])
    .where("id", "=", runId)
    .executeTakeFirst();
  return run !== undefined && isParticipantOf(run, caller);
}

export function findUnopenable(caller: Caller, hasInputEnded: boolean): Unopenable | undefined {
  if (caller.guildId === null && !caller.isDetached) return "no_participants_here";
  return hasInputEnded ? "takes_no_replies" : undefined;
}

/** Opens a run that is under way. If it waits, it asks its question again, this time of everyone. */
export async function openRun(context: Context, runId: string, caller: Caller): Promise<OpenOutcome> {
  const outcome = await changeRun(context, runId, async (change): Promise<OpenOutcome> => {
    const { db, run } = change;
    if (run.author_id !== caller.authorId) return "not_author";
    if (run.state === "finished") return "finished";
    if (run.opened_message_id !== null) return "already_open";
    const unopenable = findUnopenable(caller, run.input_ended);
    if (unopenable !== undefined) return unopenable;
    const opened = { opened_message_id: caller.messageId, follow_up_until: null };
    await db.updateTable("runs").set(opened).where("id", "=", runId).execute();
    if (run.state !== "waiting") return "done";
    await change.promptAgain(caller);
    return "slot_taken";
  });
  return outcome ?? "finished";
}

export function maxParticipantInputBytes({ maxInputBytes }: Limits): number {
  return Math.ceil(maxInputBytes * PARTICIPANT_INPUT_PART);
}

/** Adds up what one participant has given a run, and all that they have made it store. */
export function sumParticipantBytes(
  db: Database,
  runId: string,
  userId: string,
): Promise<{ readonly inputBytes: number; readonly heldBytes: number }> {
  return db
    .selectFrom("run_inputs")
    .select(sql<number>`coalesce(sum(octet_length(bytes)), 0)`.as("inputBytes"))
    .select(sql<number>`coalesce(sum(participant_bytes), 0)`.as("heldBytes"))
    .where((where) => where.and({ run_id: runId, author_id: userId }))
    .executeTakeFirstOrThrow();
}

/** Moves stored bytes from the budget of a run's author to that of the participant who gave its latest input. */
export async function chargeLastParticipant(
  db: Database,
  { id, input_bytes: endByte }: Pick<LockedRun, "id" | "input_bytes">,
  bytes: number,
): Promise<void> {
  await sql`
    with input as (update run_inputs set participant_bytes = participant_bytes + ${bytes} where run_id = ${id} and end_byte = ${endByte})
    update runs set participant_bytes = participant_bytes + ${bytes} where id = ${id}`.execute(db);
}

/** A query for the `id` of each run of someone else's to which a person has given input. */
export function runsJoinedBy(userId: string): RawBuilder<{ id: string }> {
  return sql`
    select id from runs where author_id <> ${userId} and id in (select run_id from run_inputs where author_id = ${userId})`;
}

/**
 * A run cannot be replayed without one of its inputs, and all that it stored since may quote that input. So it ends,
 * and keeps only its program, which its author can run again.
 */
export async function forgetParticipant(db: Database, userId: string): Promise<void> {
  const { rows } = await sql<{ id: string }>`${runsJoinedBy(userId)} order by id`.execute(db);
  for (const run of rows) {
    if ((await lockRun(db, run)) === undefined) continue;
    await eraseConversation(db, run.id);
    const locked = await lockRun(db, run);
    if (locked === undefined || locked.state === "finished") continue;
    // Finishing reads no limit. The jobs in the empty list are never queued, and the sweep finds the owed reply.
    await new RunChange({ db, limits: readLimits({}), locked, afterwards: [] }).finish(PARTICIPANT_FORGOTTEN);
  }
}

async function eraseConversation(db: Database, runId: string): Promise<void> {
  await db.deleteFrom("run_inputs").where("run_id", "=", runId).execute();
  await db.deleteFrom("run_outputs").where("run_id", "=", runId).execute();
  await db
    .updateTable("replies")
    .set({
      warnings: "[]",
      ending: sql`case when ending is not null then ${JSON.stringify(PARTICIPANT_FORGOTTEN)}::json end`,
      reply_to_message_id: sql`(select source_message_id from runs where id = run_id)`,
    })
    .where("run_id", "=", runId)
    .execute();
  await db
    .updateTable("runs")
    .set({
      snapshot: null,
      input_bytes: 0,
      input_read_bytes: 0,
      undo_points: "[]",
      unshown_warnings: "[]",
      payer_id: null,
      last_message_id: sql`source_message_id`,
    })
    .where("id", "=", runId)
    .execute();
}
