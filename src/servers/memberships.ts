import { sql } from "kysely";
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

export async function loadMemberships(db: Database, botId: string): Promise<string[]> {
  const rows = await db.selectFrom("memberships").select("guild_id").where("bot_id", "=", botId).execute();
  return rows.map(({ guild_id }) => guild_id);
}
