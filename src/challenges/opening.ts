import type { Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { listChallenges, touchCard } from "./challenges.js";
import { MAX_CHALLENGES, MAX_OPEN_CHALLENGES } from "./limits.js";
import { keepServerVersions } from "./own/kept-versions.js";
import { planReminders } from "./schedule/reminders.js";
import { loadSchedule } from "./schedule/schedules.js";
import { joinSeason } from "./seasons/turning.js";
import { lockServer } from "./server-lock.js";

/** Takes the server's lock, so that two challenges cannot both have the last free place. */
export async function findLackOfRoom(db: Database, guildId: string): Promise<string | undefined> {
  await lockServer(db, guildId);
  const all = await listChallenges(db, guildId);
  if (all.length >= MAX_CHALLENGES)
    return `A server can keep ${MAX_CHALLENGES} challenges. Export and delete an old one first.`;
  if (all.filter(({ is_closed }) => !is_closed).length >= MAX_OPEN_CHALLENGES)
    return `A server can have ${MAX_OPEN_CHALLENGES} challenges open. Close one first.`;
  return undefined;
}

/** Every way of opening a challenge ends here, under the server's lock, once its row is as players will see it. */
export async function goPublic(db: Database, id: string, afterwards: Afterwards): Promise<void> {
  const { guild_id: guildId, definition } = await db
    .selectFrom("challenges")
    .select(["guild_id", "definition"])
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  await joinSeason(db, guildId, id);
  await keepServerVersions(db, guildId, id, definition);
  const schedule = await loadSchedule(db, guildId);
  if (schedule?.has_threads)
    await db.updateTable("challenges").set({ needs_thread: true }).where("id", "=", id).execute();
  if (schedule?.role_id)
    await db.insertInto("challenge_announcements").values({ challenge_id: id, kind: "opening" }).execute();
  await planReminders(db, "id", id);
  await touchCard(db, id, afterwards);
}
