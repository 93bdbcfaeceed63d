import { sql } from "kysely";
import { forgetServer } from "../all-features/forget.js";
import type { Database } from "../db/schema.js";

export async function recordMemberships(
  db: Database,
  botId: string,
  guildIds: readonly string[],
): Promise<void> {
  await sql`insert into memberships select ${botId}, unnest(${guildIds}::text[]) on conflict do nothing`.execute(
    db,
  );
}

/** Forgets the servers that removed the bot while it was down. `isOnOurShards` spares other processes' servers. */
export async function reconcileMemberships(
  db: Database,
  botId: string,
  guildIds: readonly string[],
  isOnOurShards: (guildId: string) => boolean,
): Promise<void> {
  const current = new Set(guildIds);
  const known = await db.selectFrom("memberships").select("guild_id").where("bot_id", "=", botId).execute();
  for (const { guild_id: guildId } of known) {
    if (!current.has(guildId) && isOnOurShards(guildId)) await forgetServer(db, guildId);
  }
  await recordMemberships(db, botId, guildIds);
}
