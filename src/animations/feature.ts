import { type RawBuilder, sql } from "kysely";
import type { PostedMessage } from "../caller.js";
import { type Database, secondsFromNow } from "../db/schema.js";
import type { Feature } from "../feature.js";
import { postedAmong } from "../messages/removals.js";
import type { Context } from "../queue/context.js";
import { deleteBatch, isOlderThan } from "../queue/sweep.js";
import { runsJoinedBy } from "../runs/participants.js";
import { dropParts } from "./sending.js";
import { owing } from "./task.js";

/** An animation answers a press, and Discord takes no answer later than this. */
const MAX_UNSENT_SECONDS = 15 * 60;

export const animationsFeature: Feature = {
  owed: [
    {
      kind: "animation",
      table: "animations",
      isOwed: sql`state = 'owed'`,
      owedSince: "changed_at",
      job: { botId: sql`bot_id`, id: sql`id`, revision: sql`revision` },
    },
  ],

  answers: {
    followedAmong: (messageIds) =>
      sql`select command_message_id as id from animations where command_message_id = any(${messageIds})`,
    take: takeAnimations,
    whileUsing: (messageId) => sql`select from animations where message_id = ${messageId}`,
  },

  async sweep({ db, limits }: Context): Promise<void> {
    const isStale = sql`state <> 'done' and ${isOlderThan("created_at", MAX_UNSENT_SECONDS)}`;
    await deleteBatch(
      db,
      "animations",
      sql`${isOlderThan("created_at", limits.retentionSeconds)} or ${isStale}`,
    );
  },

  userTables: ["animations"],
  serverTables: ["animations"],
  // Someone else may be animating a copy of a run that has the person's program or input.
  beforeForgetting: (db, userId) =>
    cancel(
      db,
      sql`origin_id in (select id from runs where author_id = ${userId} union all ${runsJoinedBy(userId)})`,
    ),
};

/** Deleting a command removes the animations of its run or debugger. Editing it leaves them, as it leaves debuggers. */
async function takeAnimations(
  db: Database,
  sourceMessageIds: readonly string[],
  cause: "edited" | "deleted",
): Promise<PostedMessage[]> {
  if (cause === "edited") return [];
  const isOfCommand = sql<boolean>`command_message_id = any(${sourceMessageIds})`;
  await cancel(db, isOfCommand);
  return postedAmong(
    await db
      .deleteFrom("animations")
      .where(isOfCommand)
      .where("state", "=", "done")
      .returning(["bot_id as botId", "channel_id as channelId", "message_id as messageId", "slot"])
      .execute(),
  );
}

/** An animation that has not been sent still has a "thinking…" message to fill. The sweep queues that delivery. */
async function cancel(db: Database, which: RawBuilder<boolean>): Promise<void> {
  const cancelled = await db
    .updateTable("animations")
    .set({ ...owing({ kind: "run_deleted" }), revision: sql`revision + 1`, changed_at: secondsFromNow(0) })
    .where("state", "<>", "done")
    .where(which)
    .returning("id")
    .execute();
  await dropParts(
    db,
    cancelled.map(({ id }) => id),
  );
}
