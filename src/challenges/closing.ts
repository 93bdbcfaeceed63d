import { type RawBuilder, sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { RunContext } from "../runs/context.js";
import { BATCH_SIZE } from "../runs/overdue.js";
import { dispatchRemovals, oweRemovals } from "../runs/removals.js";
import { lockChallenge, touchCard, transact } from "./challenges.js";

/** An entry that was sent at the last moment needs this long to be stored. A slower one is ranked all the same. */
const GRACE_SECONDS = 2;

/** Winners are known only when every entry that came in time has its verdict. Late ones hold nothing up. */
const isReadyToClose: RawBuilder<boolean> = sql`
  not is_closed and deadline < ${secondsFromNow(-GRACE_SECONDS)} and not exists (
    select from judgings left join challenge_entries as entry
      on (entry.challenge_id, number) = (judgings.challenge_id, entry_number)
    where judgings.challenge_id = challenges.id and state in ('running', 'held')
      and (kind = 'rejudge' or standing = 'timely')
  )`;

export async function closeDueChallenges(context: RunContext): Promise<void> {
  const due = await context.db
    .selectFrom("challenges")
    .select("id")
    .where(isReadyToClose)
    .limit(BATCH_SIZE)
    .execute();
  for (const { id } of due) {
    await transact(context, async (db, afterwards) => {
      await lockChallenge(db, id);
      const closed = await db
        .updateTable("challenges")
        .set({ is_closed: true })
        .where("id", "=", id)
        .where(isReadyToClose)
        .executeTakeFirstOrThrow();
      if (closed.numUpdatedRows === 0n) return;
      await db.insertInto("challenge_announcements").values({ challenge_id: id }).execute();
      await touchCard(db, id, afterwards);
    });
  }
}

/** Brings the deadline forward to now. False if it had passed already. */
export function closeNow(context: RunContext, id: string): Promise<boolean> {
  return transact(context, async (db, afterwards) => {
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

/** With its entries, its points and its card. */
export function deleteChallenge(context: RunContext, id: string): Promise<void> {
  return transact(context, async (db, afterwards) => {
    const deleted = await db
      .deleteFrom("challenges")
      .where("id", "=", id)
      .returning(["bot_id as botId", "channel_id as channelId", "message_id as messageId"])
      .executeTakeFirst();
    await db.deleteFrom("judgings").where("challenge_id", "=", id).where("kind", "=", "rejudge").execute();
    await db.deleteFrom("challenge_forms").where("challenge_id", "=", id).execute();
    if (!deleted?.messageId) return;
    const card = { ...deleted, messageId: deleted.messageId };
    await oweRemovals(db, [card]);
    afterwards.push((dispatch) => dispatchRemovals({ ...context, dispatch }, [card]));
  });
}
