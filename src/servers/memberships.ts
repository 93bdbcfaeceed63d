import { sql } from "kysely";
import { type Database, hasRow, secondsFromNow } from "../db/schema.js";

const DAY_SECONDS = 24 * 60 * 60;
/** Managers remove a bot and invite it again to mend its permissions, and some take weeks to come back to it. */
export const KEPT_DAYS = 30;
const KEPT_SECONDS = KEPT_DAYS * DAY_SECONDS;

/** Records that the bot is in these servers. */
export async function recordMemberships(
  db: Database,
  botId: string,
  guildIds: readonly string[],
): Promise<void> {
  await sql`
    insert into memberships (bot_id, guild_id) select distinct ${botId}, unnest(${guildIds}::text[])
    on conflict (bot_id, guild_id) do update set left_at = null, checked_at = now()`.execute(db);
}

/** Records that the bot is out of these servers. A departure that is already known keeps its date. */
export async function recordDepartures(
  db: Database,
  botId: string,
  guildIds: readonly string[],
): Promise<void> {
  await sql`
    update memberships set left_at = coalesce(left_at, now()), checked_at = now()
    where bot_id = ${botId} and guild_id = any(${guildIds})`.execute(db);
}

/** A connected bot hears of every change, so its rows are still true. Most rows need saying so only once a day. */
export async function confirmMemberships(db: Database, botId: string): Promise<void> {
  await sql`
    update memberships set checked_at = now()
    where bot_id = ${botId} and (left_at is not null or checked_at < ${secondsFromNow(-DAY_SECONDS)})`.execute(
    db,
  );
}

/** Lists the servers that the bot is in or has left. */
export async function loadMemberships(db: Database, botId: string): Promise<string[]> {
  const rows = await db.selectFrom("memberships").select("guild_id").where("bot_id", "=", botId).execute();
  return rows.map(({ guild_id }) => guild_id);
}

export function hasLeftAny(db: Database, botId: string, guildIds: readonly string[]): Promise<boolean> {
  return hasRow(
    db
      .selectFrom("memberships")
      .where("bot_id", "=", botId)
      .where(sql<boolean>`guild_id = any(${guildIds}) and left_at is not null`),
  );
}

/** Finds servers whose data has been kept for long enough. With `guildId`, it checks only that server. */
export async function findLongGone(db: Database, limit: number, guildId?: string): Promise<string[]> {
  const cutoff = secondsFromNow(-KEPT_SECONDS);
  // A bot that is down may have been invited again, so it gets as long again to come up and say whether it was.
  const isConfirmed = sql`checked_at > left_at + make_interval(secs => ${KEPT_SECONDS})
    or left_at < ${secondsFromNow(-2 * KEPT_SECONDS)}`;
  // Bots that share a database share a server's data. A bot that no longer runs must not keep that data for good.
  const isStillUsed = sql`exists (
    select from memberships as other
    where other.guild_id = memberships.guild_id and coalesce(other.left_at, other.checked_at) >= ${cutoff})`;
  const rows = await db
    .selectFrom("memberships")
    .select("guild_id")
    .where(sql<boolean>`left_at < ${cutoff} and (${isConfirmed}) and not ${isStillUsed}`)
    .$if(guildId !== undefined, (query) => query.where("guild_id", "=", guildId ?? ""))
    .limit(limit)
    .execute();
  return rows.map(({ guild_id }) => guild_id);
}

/** What this process's gateway connection has reported of one bot's servers. */
interface Sighting {
  readonly guildIds: Set<string>;
  /** This promise resolves once all that has been reported is in the database. */
  recorded: Promise<void>;
}

const sightings = new Map<string, Sighting>();

export function sightingOf(botId: string): Sighting {
  const sighting = sightings.get(botId) ?? { guildIds: new Set(), recorded: Promise.resolve() };
  sightings.set(botId, sighting);
  return sighting;
}

/** Whether the server has removed the bot. The database is asked only if this process does not see the bot there. */
export async function isAway(db: Database, botId: string, guildId: string | null): Promise<boolean> {
  const { guildIds, recorded } = sightingOf(botId);
  if (guildId === null || guildIds.has(guildId)) return false;
  await recorded;
  return hasLeftAny(db, botId, [guildId]);
}
