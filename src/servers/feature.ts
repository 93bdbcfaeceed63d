import type { Database } from "../db/schema.js";
import { type Feature, forgetServerIn } from "../feature.js";
import type { Context } from "../queue/context.js";
import { findLongGone } from "./memberships.js";

/** One server can have thousands of rows, and the rest of the sweep waits while they are deleted. */
const SERVERS_PER_SWEEP = 5;

/** Makes the feature of servers. It is given the other features, because a server's data ends in all of them at once. */
export function serversFeatureOver(others: readonly Feature[]): Feature {
  const feature: Feature = {
    async sweep({ db }: Context): Promise<void> {
      for (const guildId of await findLongGone(db, SERVERS_PER_SWEEP))
        await forgetIfStillGone(db, [...others, feature], guildId);
    },
    userTables: [],
    serverTables: ["server_settings"],
  };
  return feature;
}

function forgetIfStillGone(database: Database, features: readonly Feature[], guildId: string): Promise<void> {
  return database.transaction().execute(async (db) => {
    // The lock makes a return either come first and be seen here, or wait and find a fresh start.
    const rows = db.selectFrom("memberships").select("bot_id").where("guild_id", "=", guildId);
    await rows.orderBy("bot_id").forUpdate().execute();
    if ((await findLongGone(db, 1, guildId)).length === 0) return;
    for (const feature of features) await forgetServerIn(db, feature, guildId);
    await db.deleteFrom("memberships").where("guild_id", "=", guildId).execute();
  });
}
