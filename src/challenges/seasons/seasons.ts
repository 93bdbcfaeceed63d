import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Database } from "../../db/schema.js";
import type { ListedChallenge } from "../challenges.js";
import type { Tally } from "../points.js";
import type { SeasonsTable } from "./tables.js";

export type Season = Selectable<SeasonsTable>;
export type SeasonKey = Pick<Season, "guild_id" | "number">;

/** Picks one season's row. */
export function isSeason({ guild_id, number }: SeasonKey): RawBuilder<boolean> {
  return sql<boolean>`seasons.guild_id = ${guild_id} and seasons.number = ${number}`;
}

export function tallyOf({ scheme, number }: Season): Tally & { readonly seasonNumber: number } {
  return { scheme, seasonNumber: number };
}

/** Lists a server's seasons, newest first. There are no more of them than it has challenges, and one that is new. */
export function listSeasons(db: Database, guildId: string): Promise<Season[]> {
  return db
    .selectFrom("seasons")
    .selectAll()
    .where("guild_id", "=", guildId)
    .orderBy("number", "desc")
    .execute();
}

export function loadSeason(db: Database, guildId: string, number: number): Promise<Season | undefined> {
  return db
    .selectFrom("seasons")
    .selectAll()
    .where(isSeason({ guild_id: guildId, number }))
    .executeTakeFirst();
}

export function findRunningSeason(db: Database, guildId: string): Promise<Season | undefined> {
  return db
    .selectFrom("seasons")
    .selectAll()
    .where("guild_id", "=", guildId)
    .where("state", "=", "running")
    .executeTakeFirst();
}

/**
 * Finds the season that people mean when they name none. That is the newest, unless it has no challenge yet and the
 * one before it is still being played.
 */
export function findCurrentSeason(db: Database, guildId: string): Promise<Season | undefined> {
  const isPlayed = sql`state <> 'closed' and exists (
    select from challenges where (challenges.guild_id, season_number) = (seasons.guild_id, number))`;
  return db
    .selectFrom("seasons")
    .selectAll()
    .where("guild_id", "=", guildId)
    .orderBy(sql`(${isPlayed})`, "desc")
    .orderBy("number", "desc")
    .limit(1)
    .executeTakeFirst();
}

/** Lists a season's challenges in the order of their deadlines. */
export function listChallengesOf(
  db: Database,
  { guild_id, number }: SeasonKey,
): Promise<(ListedChallenge & { readonly bot_id: string; readonly channel_id: string })[]> {
  return db
    .selectFrom("challenges")
    .select(["id", "title", "scoring", "deadline", "is_closed", "bot_id", "channel_id"])
    .where("guild_id", "=", guild_id)
    .where("season_number", "=", number)
    .orderBy("deadline")
    .orderBy("created_at")
    .execute();
}

export async function recordClosingPost(db: Database, season: SeasonKey, messageId: string): Promise<void> {
  await db.updateTable("seasons").set({ message_id: messageId }).where(isSeason(season)).execute();
}
