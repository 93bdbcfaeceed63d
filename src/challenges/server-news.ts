// A server's news is an announcement that belongs to no challenge. Each one is a delivery of its own.
import { sql } from "kysely";
import { type Database, hasRow } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { deleteBatch, isOlderThan, type OwedRows } from "../queue/sweep.js";
import type { NewsKind } from "./tables.js";

/** News that no channel has taken for this long is news no more. */
const KEPT_SECONDS = 30 * 24 * 60 * 60;

export interface NewsPlace {
  readonly botId: string;
  readonly guildId: string;
  readonly channelId: string;
}

export interface News {
  readonly kind: NewsKind;
  /** What the news is about, such as a season's id. Its message is worded when it is sent. */
  readonly subject: string;
}

export interface OwedNews extends News, NewsPlace {
  readonly id: number;
}

export const OWED_NEWS: OwedRows = {
  kind: "news",
  table: "challenge_announcements",
  isOwed: sql`guild_id is not null`,
  owedSince: "owed_at",
  job: { botId: sql`bot_id`, id: sql`id::text`, revision: sql`0` },
};

/** Call this in the transaction that makes the news true, so that it is owed exactly once. */
export async function announce(
  db: Database,
  { botId, guildId, channelId }: NewsPlace,
  { kind, subject }: News,
  afterwards: Afterwards,
): Promise<void> {
  const { id } = await db
    .insertInto("challenge_announcements")
    .values({ kind, subject, bot_id: botId, guild_id: guildId, channel_id: channelId })
    .returning("id")
    .executeTakeFirstOrThrow();
  afterwards.push((dispatch) => dispatch.delivery(botId, { kind: "news", id: String(id), revision: 0 }));
}

export async function loadNews(db: Database, id: number): Promise<OwedNews | undefined> {
  const { rows } = await sql<OwedNews>`
    select id, kind, subject, bot_id as "botId", guild_id as "guildId", channel_id as "channelId"
    from challenge_announcements where id = ${id} and guild_id is not null`.execute(db);
  return rows[0];
}

/** Tells whether older news, or the results of a challenge, are still on their way to the same channel. */
export function hasNewsBefore(db: Database, { id, botId, guildId, channelId }: OwedNews): Promise<boolean> {
  const isHere = sql`(guild_id, bot_id, channel_id) = (${guildId}, ${botId}, ${channelId})`;
  return hasRow(
    db
      .selectFrom("challenge_announcements")
      .where("id", "<", id)
      .where(sql<boolean>`((${isHere} and kind <> 'alert')
        or challenge_id in (select id from challenges where ${isHere} and card_revision <> shown_revision))`),
  );
}

/** The sweep tries owed news less and less often. This makes it try these servers' news at once. */
export async function hurryNews(db: Database, guildIds: readonly string[]): Promise<void> {
  await sql`
    update challenge_announcements set dispatched_at = owed_at where guild_id = any(${guildIds})`.execute(db);
}

export function deleteStaleNews(db: Database): Promise<void> {
  const isStale = sql<boolean>`guild_id is not null and ${isOlderThan("owed_at", KEPT_SECONDS)}`;
  return deleteBatch(db, "challenge_announcements", isStale);
}
