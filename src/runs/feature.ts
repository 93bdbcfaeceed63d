import { sql } from "kysely";
import type { CallerIds, PostedMessage } from "../caller.js";
import { countRows, type Database, secondsFromNow } from "../db/schema.js";
import type { Feature } from "../feature.js";
import { postedAmong, removeMessages } from "../messages/removals.js";
import type { Context } from "../queue/context.js";
import { changeIfCurrent } from "../queue/driver.js";
import { deleteBatch, isOlderThan, SWEEP_BATCH_SIZE } from "../queue/sweep.js";
import { lockRun, RunChange } from "./change.js";
import { forgetParticipant } from "./participants.js";
import { runsVersionUse } from "./version-use.js";

export const runsFeature: Feature = {
  owed: [
    {
      kind: "run",
      table: "replies",
      isOwed: sql`state <> 'done'`,
      owedSince: "created_at",
      job: {
        botId: sql`(select bot_id from runs where id = run_id)`,
        id: sql`run_id`,
        revision: sql`number`,
      },
    },
  ],

  answers: {
    table: "runs",
    take: takeRuns,
    whilePosting: (sourceMessageId) => sql`
      select from runs left join replies on run_id = id and number = 1
      where source_message_id = ${sourceMessageId} and (
        replies.state = 'owed' and message_id is null
        or number is null and runs.slot ->> 'isLive' is not null and runs.slot ->> 'messageId' is null)`,
    whileUsing: (messageId) => sql`
      select from replies where message_id = ${messageId}
      union all select from runs where slot is not null and slot ->> 'messageId' = ${messageId}`,
  },

  versionUse: runsVersionUse,

  deadlines: [sql`select from runs where state = 'waiting' and expires_at < now()`],

  async sweep(context: Context): Promise<void> {
    await expireWaitingRuns(context);
    const isOld = isOlderThan("changed_at", context.limits.retentionSeconds);
    await deleteBatch(context.db, "runs", sql`state = 'finished' and ${isOld}`);
  },

  userTables: ["runs"],
  serverTables: ["runs"],
  async beforeForgetting(db: Database, userId: string): Promise<void> {
    await forgetParticipant(db, userId);
    // The jobs in the empty list are never queued. The sweep finds these removals and queues them.
    await removeMessages(db, await openMessagesOf(db, userId), []);
  },
};

export function countRunsOf(db: Database, userId: string): Promise<number> {
  return countRows(db.selectFrom("runs").where("author_id", "=", userId));
}

/** Finds the command that started a run, and the digest of what that command said. */
export function findCommandOfRun(
  db: Database,
  runId: string,
): Promise<(CallerIds & { readonly digest: string | null }) | undefined> {
  return db
    .selectFrom("runs")
    .select(["bot_id as botId", "guild_id as guildId", "channel_id as channelId", "author_id as authorId"])
    .select(["source_message_id as messageId", "message_digest as digest"])
    .where("id", "=", runId)
    .executeTakeFirst();
}

async function expireWaitingRuns(context: Context): Promise<void> {
  const runs = await context.db
    .selectFrom("runs")
    .select(["id", "revision"])
    .where("state", "=", "waiting")
    .where("expires_at", "<", secondsFromNow(0))
    .limit(SWEEP_BATCH_SIZE)
    .execute();
  for (const run of runs)
    await changeIfCurrent(context, lockRun, run, (change) =>
      new RunChange(change).finish({ kind: "expired" }),
    );
}

async function takeRuns(db: Database, sourceMessageIds: readonly string[]): Promise<PostedMessage[]> {
  const runs = await db
    .selectFrom("runs")
    .select(["bot_id as botId", "channel_id as channelId", "id", "slot"])
    .where("source_message_id", "in", sourceMessageIds)
    .forUpdate()
    .execute();
  const posted: PostedMessage[] = [];
  for (const run of runs) {
    const replies = await db
      .deleteFrom("replies")
      .where("run_id", "=", run.id)
      .returning(["number", "slot", "message_id as messageId"])
      .execute();
    replies.sort((left, right) => left.number - right.number);
    const liveMessage = { ...run, messageId: run.slot?.messageId };
    posted.push(...postedAmong([...replies.map((reply) => ({ ...run, ...reply })), liveMessage]));
    await db.deleteFrom("runs").where("id", "=", run.id).execute();
  }
  return posted;
}

/** Finds a person's live messages and prompts, which would say "Running" or "Waiting" for good without their runs. */
async function openMessagesOf(db: Database, userId: string): Promise<PostedMessage[]> {
  const runs = await db
    .selectFrom("runs")
    .leftJoin("replies", (join) => join.onRef("run_id", "=", "id").onRef("number", "=", "reply_count"))
    .select(["bot_id as botId", "channel_id as channelId", "runs.state", "message_id"])
    .select(["runs.slot as liveSlot", "replies.slot as promptSlot"])
    .where("author_id", "=", userId)
    .where("runs.state", "<>", "finished")
    .execute();
  return postedAmong(
    runs.map(({ botId, channelId, state, message_id, liveSlot, promptSlot }) =>
      state === "waiting"
        ? { botId, channelId, messageId: message_id, slot: promptSlot }
        : { botId, channelId, messageId: liveSlot?.messageId, slot: liveSlot },
    ),
  );
}
