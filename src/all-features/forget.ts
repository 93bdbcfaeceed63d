import { challengeWork } from "../challenges/work.js";
import type { Database } from "../db/schema.js";
import { debugWork } from "../debugger/work.js";
import { oweRemovals, type Posted } from "../messages/removals.js";

const WORKS = [challengeWork, debugWork];

/** Returns how many runs went. Rate counters stay until their minute is over, or this would reset them. */
export function forgetUser(database: Database, userId: string): Promise<number> {
  return database.transaction().execute(async (db) => {
    for (const work of WORKS) await work.forgetUser(db, userId);
    await oweRemovals(db, await openMessagesOf(db, userId));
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

/** Live messages and prompts, which would otherwise say "Running" or "Waiting" for good. */
async function openMessagesOf(db: Database, userId: string): Promise<Posted[]> {
  const runs = await db
    .selectFrom("runs")
    .leftJoin("replies", (join) => join.onRef("run_id", "=", "id").onRef("number", "=", "reply_count"))
    .select(["bot_id as botId", "channel_id as channelId", "runs.state", "message_id"])
    .select(["runs.slot as liveSlot", "replies.slot as promptSlot"])
    .where("author_id", "=", userId)
    .where("runs.state", "<>", "finished")
    .execute();
  return runs.flatMap(({ botId, channelId, state, message_id, liveSlot, promptSlot }) => {
    const [messageId, slot] =
      state === "waiting" ? [message_id, promptSlot] : [liveSlot?.messageId, liveSlot];
    return messageId ? [{ botId, channelId, messageId, slot }] : [];
  });
}
