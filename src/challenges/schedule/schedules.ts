import { type RawBuilder, type Selectable, sql, type UpdateObject } from "kysely";
import type { CallerIds } from "../../caller.js";
import { type Database, secondsFromNow, type Tables } from "../../db/schema.js";
import { type Context, transact } from "../../queue/context.js";
import type { Afterwards } from "../../queue/dispatch.js";
import { SWEEP_BATCH_SIZE } from "../../queue/sweep.js";
import { lockServer } from "../server-lock.js";
import { announce } from "../server-news.js";
import type { Alert } from "./tables.js";

export type Schedule = Selectable<Tables["challenge_schedules"]>;
export type ScheduleChanges = UpdateObject<Tables, "challenge_schedules">;
export type Host = Omit<CallerIds, "guildId" | "messageId"> & { readonly guildId: string };

export function loadSchedule(db: Database, guildId: string): Promise<Schedule | undefined> {
  return db.selectFrom("challenge_schedules").selectAll().where("guild_id", "=", guildId).executeTakeFirst();
}

export async function updateSchedule(db: Database, guildId: string, changes: ScheduleChanges): Promise<void> {
  await db.updateTable("challenge_schedules").set(changes).where("guild_id", "=", guildId).execute();
}

/** Makes a host's change under the server's lock. The host has now seen to the schedule, so its alerts may come again. */
export function changeSchedule<Result>(
  context: Context,
  { botId, guildId, channelId, authorId }: Host,
  change: (db: Database, afterwards: Afterwards) => Promise<Result>,
): Promise<Result> {
  return transact(context, async (db, afterwards) => {
    await lockServer(db, guildId);
    const columns = {
      bot_id: botId,
      alerted_user_id: authorId,
      alerts: sql<Alert[]>`'{}'`,
      failed_starters: sql<string[]>`'{}'`,
    };
    await db
      .insertInto("challenge_schedules")
      .values({ ...columns, guild_id: guildId, channel_id: channelId })
      .onConflict((conflict) => conflict.column("guild_id").doUpdateSet(columns))
      .execute();
    const result = await change(db, afterwards);
    await planWaking(db, guildId, 0);
    return result;
  });
}

/** Puts the schedule to sleep until its next opening. A beat that is past is looked at again after `retrySeconds`. */
export function planWaking(db: Database, guildId: string, retrySeconds: number): Promise<void> {
  return updateSchedule(db, guildId, {
    owed_at: null,
    wake_at: sql`least(
      case when next_beat_at <= now() then ${secondsFromNow(retrySeconds)} else next_beat_at end,
      (select min(opens_at) from challenges where guild_id = ${guildId}))`,
  });
}

export const IS_TIME_TO_WAKE: RawBuilder<boolean> = sql`owed_at is null and wake_at <= now()`;

/** Owes these schedules to their bots. Only a bot opens a challenge, so none opens while it could not be posted. */
export async function wakeSchedules({ db, dispatch }: Context, which: RawBuilder<boolean>): Promise<void> {
  const { rows } = await sql<{ botId: string; id: string; revision: number }>`
    update challenge_schedules set owed_at = now(), dispatched_at = now(), revision = revision + 1
    where guild_id = any(array(
      select guild_id from challenge_schedules where ${which} limit ${SWEEP_BATCH_SIZE} for update skip locked))
    returning bot_id as "botId", guild_id as id, revision`.execute(db);
  for (const { botId, id, revision } of rows)
    await dispatch.delivery(botId, { kind: "schedule", id, revision });
}

/** Tries an overdue opening at once, in servers where the bot has just logged in or been given a permission. */
export function hurrySchedules(context: Context, guildIds: readonly string[]): Promise<void> {
  return wakeSchedules(
    context,
    sql`guild_id = any(${guildIds}) and (owed_at is not null or next_beat_at <= now())`,
  );
}

/** Tells a server's hosts, unless they have been told the same and it still holds. */
export async function alertHosts(
  db: Database,
  guildId: string,
  alert: Alert,
  afterwards: Afterwards,
): Promise<void> {
  const place = await db
    .updateTable("challenge_schedules")
    .set({ alerts: sql`array_append(alerts, ${alert})` })
    .where(sql<boolean>`guild_id = ${guildId} and ${alert} <> all(alerts)`)
    .returning(["bot_id as botId", "guild_id as guildId", "channel_id as channelId"])
    .executeTakeFirst();
  if (place !== undefined) await announce(db, place, { kind: "alert", subject: alert }, afterwards);
}

/** Call this when alerts no longer hold, so that they are not shown and can be sent again. */
export function dropAlerts(db: Database, guildId: string, dropped: readonly Alert[]): Promise<void> {
  return updateSchedule(db, guildId, {
    alerts: sql`array(select alert from unnest(alerts) as alert where alert <> all(${dropped}))`,
  });
}
