import { sql } from "kysely";
import type { PostedMessage } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Feature } from "../feature.js";
import type { Context } from "../queue/context.js";
import { deleteBatch, isOlderThan } from "../queue/sweep.js";
import { postedAmong } from "./removals.js";

export const messagesFeature: Feature = {
  owed: [
    {
      kind: "removal",
      table: "removals",
      isOwed: sql`true`,
      owedSince: "created_at",
      job: { botId: sql`bot_id`, id: sql`message_id`, revision: sql`0` },
    },
  ],

  answers: {
    table: "notices",
    async take(db: Database, sourceMessageIds: readonly string[]): Promise<PostedMessage[]> {
      const notices = await db
        .deleteFrom("notices")
        .where("source_message_id", "in", sourceMessageIds)
        .returning(["bot_id as botId", "channel_id as channelId", "message_id as messageId"])
        .execute();
      return postedAmong(notices);
    },
    whileUsing: (messageId) => sql`select from notices where message_id = ${messageId}`,
  },

  async sweep({ db, limits }: Context): Promise<void> {
    for (const table of ["notices", "removals"] as const)
      await deleteBatch(db, table, isOlderThan("created_at", limits.retentionSeconds));
  },

  userTables: ["notices"],
  serverTables: ["notices"],
};
