import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { Context } from "../queue/context.js";

/** A wait is a run or a debugger that has asked its person for input, and may still get some. */
export interface Wait {
  readonly id: string;
  readonly guildId: string | null;
  readonly channelId: string;
  readonly authorId: string;
  /** Anyone in the channel may answer an open run. */
  readonly isOpen: boolean;
  /** Nothing that the person sent up to this message can still be input. */
  readonly lastMessageId: string;
  /** This is null if no plain message can be input. */
  readonly followUpUntil: Date | null;
  /** Whether the command came through a proxy bot, so that its replies may well do. */
  readonly isProxied: boolean;
}

/** One person's reply can overtake another's by as long as the bot keeps trying a message, which is less than this. */
const MAX_OVERTAKEN_MS = 30_000;
/** Discord's ids grow by this much in a millisecond. */
const IDS_PER_MS = 2 ** 22;
const LAST_MESSAGE_ID = sql<string>`case when opened_message_id is null then last_message_id else
  greatest(opened_message_id::numeric, last_message_id::numeric - ${sql.lit(MAX_OVERTAKEN_MS * IDS_PER_MS)})::text end`;

/** Lists a bot's waits, with the latest first. */
export async function loadWaits({ db, limits }: Context, botId: string): Promise<Wait[]> {
  const place = ["id", "guild_id as guildId", "channel_id as channelId", "author_id as authorId"] as const;
  const isProxied = sql<boolean>`copy_message_id is not null`.as("isProxied");
  const runs = db
    .selectFrom("runs")
    .select([...place, isProxied, sql<boolean>`opened_message_id is not null`.as("isOpen")])
    .select([LAST_MESSAGE_ID.as("lastMessageId"), "changed_at"])
    // Once a person has been told that a plain message was not taken, it must not be taken after all.
    .select(sql<Date | null>`case when not told_competing then follow_up_until end`.as("followUpUntil"))
    .where("bot_id", "=", botId)
    .where("state", "<>", sql.lit("finished" as const))
    .where(sql<boolean>`reply_count > 0 and not input_ended`);
  const sessions = db
    .selectFrom("debug_sessions")
    .select([...place, isProxied, sql<boolean>`false`.as("isOpen")])
    .select([sql<string>`coalesce(last_message_id, source_message_id)`.as("lastMessageId"), "changed_at"])
    .select(sql<Date | null>`null`.as("followUpUntil"))
    .where("bot_id", "=", botId)
    // A debugger never expires, so this keeps old ones from costing a request at every login.
    .where("changed_at", ">", secondsFromNow(-limits.inputWaitSeconds))
    .where("copied_run_id", "is", null)
    // The frame is searched as text, because PostgreSQL cannot look into JSON that holds a NUL.
    .where(sql<boolean>`strpos(frame::text, '"needs_input"') > 0`);
  return runs.unionAll(sessions).orderBy("changed_at", "desc").execute();
}
