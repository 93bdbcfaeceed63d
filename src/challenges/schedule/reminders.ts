import { type RawBuilder, sql } from "kysely";
import type { Database } from "../../db/schema.js";
import { type Context, transact } from "../../queue/context.js";
import { SWEEP_BATCH_SIZE } from "../../queue/sweep.js";
import { touchCard } from "../challenges.js";

/** A day reaches people in every time zone while they can still enter. */
export const DEFAULT_REMINDER_SECONDS: number = 24 * 60 * 60;

export const IS_REMINDER_DUE: RawBuilder<boolean> = sql`remind_at <= now()`;

/**
 * Sets the time of the reminder for one open challenge, or for all of a server's. A short challenge is reminded of
 * halfway through, but with an hour left if it can be. A time that has passed makes no reminder.
 */
export async function planReminders(db: Database, column: "id" | "guild_id", value: string): Promise<void> {
  await sql`
    update challenges set remind_at = (
      select deadline - ahead from (
        select least(greatest((deadline - created_at) / 2, '1 hour'), make_interval(secs => coalesce(
          (select reminder_seconds from challenge_schedules where guild_id = challenges.guild_id),
          ${DEFAULT_REMINDER_SECONDS}))) as ahead
      ) as wanted where ahead > '0' and deadline - ahead > now()
    ) where id = any(array(
      select id from challenges where ${sql.ref(column)} = ${value} and not is_closed and not is_draft
      order by id for no key update))`.execute(db);
}

/** A reminder that was missed is sent late, but not once the deadline has passed. */
export async function oweReminders(context: Context): Promise<void> {
  const due = context.db.selectFrom("challenges").select("id").where(IS_REMINDER_DUE).limit(SWEEP_BATCH_SIZE);
  for (const { id } of await due.execute()) {
    await transact(context, async (db, afterwards) => {
      const taken = await db
        .updateTable("challenges")
        .set({ remind_at: null })
        .where("id", "=", id)
        .where(IS_REMINDER_DUE)
        .returning(sql<boolean>`deadline > now()`.as("isOpen"))
        .executeTakeFirst();
      if (!taken?.isOpen) return;
      await db.insertInto("challenge_announcements").values({ challenge_id: id, kind: "reminder" }).execute();
      await touchCard(db, id, afterwards);
    });
  }
}
