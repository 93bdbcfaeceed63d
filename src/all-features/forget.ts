import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import { forgetServerIn, forgetUserIn } from "../feature.js";
import { countRunsOf } from "../runs/feature.js";
import { hasLeftAny, loadMemberships, recordDepartures, recordMemberships } from "../servers/memberships.js";
import { FEATURES } from "./list.js";

/** Returns how many runs were deleted. Rate counters stay, or a person could reset them by asking to be forgotten. */
export function forgetUser(database: Database, userId: string): Promise<number> {
  return database.transaction().execute(async (db) => {
    const runCount = await countRunsOf(db, userId);
    for (const feature of FEATURES) await forgetUserIn(db, feature, userId);
    return runCount;
  });
}

/** Deletes all that was stored in a server. Which bots are in it stays known, so that a later removal is noticed. */
export function eraseServer(database: Database, guildId: string): Promise<void> {
  return database.transaction().execute(async (db) => {
    for (const feature of FEATURES) await forgetServerIn(db, feature, guildId);
  });
}

/** Erases a server, and also forgets that any bot was in it. */
export async function forgetServer(db: Database, guildId: string): Promise<void> {
  await eraseServer(db, guildId);
  await db.deleteFrom("memberships").where("guild_id", "=", guildId).execute();
}

/** Records the removals and returns that no event reported. `isOnOurShards` spares other processes' servers. */
export async function reconcileMemberships(
  db: Database,
  botId: string,
  guildIds: readonly string[],
  isOnOurShards: (guildId: string) => boolean,
): Promise<void> {
  const current = new Set(guildIds);
  const left = (await loadMemberships(db, botId)).filter((id) => !current.has(id) && isOnOurShards(id));
  await recordDepartures(db, botId, left);
  await recordArrivals(db, botId, guildIds);
}

/** Records that the bot is in these servers. If it is back in one, the messages that waited for it go out now. */
export function recordArrivals(
  database: Database,
  botId: string,
  guildIds: readonly string[],
): Promise<void> {
  return database.transaction().execute(async (db) => {
    const isBack = await hasLeftAny(db, botId, guildIds);
    await recordMemberships(db, botId, guildIds);
    if (!isBack) return;
    // The sweep tries an owed message less and less often, so after weeks away the next try could be days off.
    for (const { table, isOwed, owedSince, job } of FEATURES.flatMap(({ owed }) => owed ?? []))
      await sql`
        update ${sql.table(table)} set dispatched_at = ${sql.ref(owedSince)}
        where (${isOwed}) and ${job.botId} = ${botId} and dispatched_at > ${sql.ref(owedSince)}`.execute(db);
  });
}
