import { challengeWork } from "../challenges/work.js";
import type { Database } from "../db/schema.js";
import { debugWork } from "../debugging/work.js";

const WORKS = [challengeWork, debugWork];

/** Returns how many runs went. Rate counters stay until their minute is over, or this would reset them. */
export function forgetUser(database: Database, userId: string): Promise<number> {
  return database.transaction().execute(async (db) => {
    for (const work of WORKS) await work.forgetUser(db, userId);
    await db.deleteFrom("notices").where("author_id", "=", userId).execute();
    const runs = await db.deleteFrom("runs").where("author_id", "=", userId).executeTakeFirstOrThrow();
    return Number(runs.numDeletedRows);
  });
}

export function forgetServer(database: Database, guildId: string): Promise<void> {
  return database.transaction().execute(async (db) => {
    for (const work of WORKS) await work.forgetServer(db, guildId);
    for (const table of ["runs", "notices", "server_settings", "memberships"] as const)
      await db.deleteFrom(table).where("guild_id", "=", guildId).execute();
  });
}
