import type { Database } from "../db/schema.js";
import { forgetServerIn, forgetUserIn } from "../feature.js";
import { countRunsOf } from "../runs/feature.js";
import { loadMemberships, recordMemberships } from "../servers/memberships.js";
import { FEATURES } from "./list.js";

/** Returns how many runs were deleted. Rate counters stay, or a person could reset them by asking to be forgotten. */
export function forgetUser(database: Database, userId: string): Promise<number> {
  return database.transaction().execute(async (db) => {
    const runCount = await countRunsOf(db, userId);
    for (const feature of FEATURES) await forgetUserIn(db, feature, userId);
    return runCount;
  });
}

export function forgetServer(database: Database, guildId: string): Promise<void> {
  return database.transaction().execute(async (db) => {
    for (const feature of FEATURES) await forgetServerIn(db, feature, guildId);
  });
}

/** Forgets the servers that removed the bot while it was down. `isOnOurShards` spares other processes' servers. */
export async function reconcileMemberships(
  db: Database,
  botId: string,
  guildIds: readonly string[],
  isOnOurShards: (guildId: string) => boolean,
): Promise<void> {
  const current = new Set(guildIds);
  for (const guildId of await loadMemberships(db, botId)) {
    if (!current.has(guildId) && isOnOurShards(guildId)) await forgetServer(db, guildId);
  }
  await recordMemberships(db, botId, guildIds);
}
