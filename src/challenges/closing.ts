import { type RawBuilder, sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import { postedAmong, removeMessages } from "../messages/removals.js";
import { type Context, transact } from "../queue/context.js";
import { SWEEP_BATCH_SIZE } from "../queue/sweep.js";
import { refreshBests } from "./boards.js";
import { type Challenge, lockChallenge, touchCard } from "./challenges.js";
import { oweOutcome } from "./judgings.js";
import { dropSpareVersions } from "./own/kept-versions.js";
import { planReminders } from "./schedule/reminders.js";

/**
 * Closing waits this long after the deadline. An entry that was sent at the last moment may take 10 s to download, and
 * as long again in retries. An even slower entry is still ranked, and the results are corrected.
 */
export const GRACE_SECONDS = 25;

export const CLOSED_FOR_GOOD = "Its deadline has passed, so the deadline cannot be moved.";

/** Winners are known only when the tests are settled and every timely entry has its verdict. */
export const isReadyToClose: RawBuilder<boolean> = sql`
  not is_closed and deadline < ${secondsFromNow(-GRACE_SECONDS)} and not exists (
    select from judgings left join challenge_entries as entry
      on (entry.challenge_id, number) = (judgings.challenge_id, entry_number)
    where judgings.challenge_id = challenges.id and state in ('running', 'held')
      and (kind in ('edit', 'rejudge') or standing = 'timely')
  )`;

/** The card was last changed before the deadline, so it still invites entries. */
export const isCardOutOfTime: RawBuilder<boolean> = sql`not is_closed and deadline <= now() and owed_at < deadline`;

export function hadClosedBy(
  { is_closed, deadline }: Pick<Challenge, "is_closed" | "deadline">,
  atMs: number,
): boolean {
  return is_closed || deadline.getTime() <= atMs;
}

export async function closeDueChallenges(context: Context): Promise<void> {
  const due = await context.db
    .selectFrom("challenges")
    .select("id")
    .where(isReadyToClose)
    .limit(SWEEP_BATCH_SIZE)
    .execute();
  for (const { id } of due) {
    await transact(context, async (db, afterwards) => {
      await lockChallenge(db, id);
      const closed = await db
        .updateTable("challenges")
        .set({ is_closed: true, closed_revision: sql`card_revision + 1` })
        .where("id", "=", id)
        .where(isReadyToClose)
        .executeTakeFirstOrThrow();
      if (closed.numUpdatedRows === 0n) return;
      await dropSpareVersions(db, id);
      await db.insertInto("challenge_announcements").values({ challenge_id: id }).execute();
      await touchCard(db, id, afterwards);
    });
  }
}

/** The results may be a while yet, but from the deadline on a card must say that entries are late. */
export async function touchCardsOutOfTime(context: Context): Promise<void> {
  const due = await context.db
    .selectFrom("challenges")
    .select("id")
    .where(isCardOutOfTime)
    .limit(SWEEP_BATCH_SIZE)
    .execute();
  for (const { id } of due) {
    await transact(context, async (db, afterwards) => {
      if ((await lockChallenge(db, id)) !== undefined) await touchCard(db, id, afterwards);
    });
  }
}

/** An entry is late unless an edit that is still being checked is about to move the deadline past it. */
export async function wouldBeLate(db: Database, challenge: Challenge, arrivedAtMs: number): Promise<boolean> {
  if (arrivedAtMs <= challenge.deadline.getTime()) return false;
  const edit = await db
    .selectFrom("judgings")
    .select("proposal")
    .where(({ and }) => and({ challenge_id: challenge.id, kind: "edit", state: "running" }))
    .executeTakeFirst();
  return arrivedAtMs > (edit?.proposal?.deadlineMs ?? 0);
}

/** The challenge must be locked. Timely entries stay timely, and late entries before the new deadline become timely. */
export async function moveDeadline(db: Database, id: string, wanted: Date): Promise<void> {
  const { deadline } = await db
    .updateTable("challenges")
    .set({ deadline: sql`greatest(${wanted}, least(deadline, now()))` })
    .where("id", "=", id)
    .returning("deadline")
    .executeTakeFirstOrThrow();
  await planReminders(db, "id", id);
  const covered = await db
    .updateTable("challenge_entries")
    .set({ standing: "timely" })
    .where("challenge_id", "=", id)
    .where("standing", "=", "late")
    .where("arrived_at", "<=", deadline)
    .returning("author_id")
    .execute();
  for (const authorId of new Set(covered.map(({ author_id }) => author_id)))
    await refreshBests(db, id, authorId);
}

/** Sets the deadline to now, and rejects a pending edit of the deadline. Returns false if the deadline had passed. */
export function closeNow(context: Context, id: string): Promise<boolean> {
  return transact(context, async (db, afterwards) => {
    await lockChallenge(db, id);
    const edit = await db
      .selectFrom("judgings")
      .selectAll()
      .where(({ and }) => and({ challenge_id: id, kind: "edit", state: "running" }))
      .forUpdate()
      .executeTakeFirst();
    if (edit?.proposal?.deadlineMs !== undefined)
      await oweOutcome(db, edit, { kind: "rejected", reason: CLOSED_FOR_GOOD }, afterwards);
    const { numUpdatedRows } = await db
      .updateTable("challenges")
      .set({ deadline: secondsFromNow(0) })
      .where("id", "=", id)
      .where("deadline", ">", secondsFromNow(0))
      .executeTakeFirstOrThrow();
    if (numUpdatedRows > 0n) await touchCard(db, id, afterwards);
    return numUpdatedRows > 0n;
  });
}

/** Deletes a challenge with its entries and points, and removes its card and its results from the channel. */
export function deleteChallenge(context: Context, id: string): Promise<void> {
  return transact(context, async (db, afterwards) => {
    const deleted = await db
      .deleteFrom("challenges")
      .where("id", "=", id)
      .returning(["bot_id as botId", "channel_id as channelId", "message_id", "results_message_id"])
      .executeTakeFirst();
    await db.deleteFrom("judgings").where("challenge_id", "=", id).where("kind", "=", "rejudge").execute();
    await db.deleteFrom("challenge_forms").where("challenge_id", "=", id).execute();
    if (deleted === undefined) return;
    const messageIds = [deleted.message_id, deleted.results_message_id];
    const messages = messageIds.map((messageId) => ({ ...deleted, messageId }));
    await removeMessages(db, postedAmong(messages), afterwards);
  });
}
