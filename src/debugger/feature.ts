import { sql } from "kysely";
import type { PostedMessage } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Feature } from "../feature.js";
import { isInVersions, rowsInVersion } from "../languages/versions.js";
import { postedAmong } from "../messages/removals.js";
import type { Context } from "../queue/context.js";
import { deleteBatch, isOlderThan } from "../queue/sweep.js";
import { runsJoinedBy } from "../runs/participants.js";

/** Nobody studies one step for this long. Once a session's checkpoints are gone, a move replays from the start. */
export const CHECKPOINT_LIFE_SECONDS = 3600;

export const debuggerFeature: Feature = {
  owed: [
    {
      kind: "debug",
      table: "debug_sessions",
      isOwed: sql`shown_view_number <> view_number`,
      owedSince: "changed_at",
      job: { botId: sql`bot_id`, id: sql`id`, revision: sql`view_number` },
    },
  ],

  answers: {
    table: "debug_sessions",
    take: takeSessions,
    whilePosting: (sourceMessageId) => sql`
      select from debug_sessions
      where source_message_id = ${sourceMessageId} and message_id is null and shown_view_number <> view_number`,
    whileUsing: (messageId) => sql`
      select from debug_sessions where ${messageId} in (message_id, slot ->> 'messageId')`,
  },

  versionUse: {
    whileNeeding: (id) => rowsInVersion("debug_sessions", id),
    letGo: async (db, ids) => void (await db.deleteFrom("debug_sessions").where(isInVersions(ids)).execute()),
  },

  async sweep({ db, limits }: Context): Promise<void> {
    await deleteBatch(db, "debug_sessions", isOlderThan("changed_at", limits.retentionSeconds));
    await deleteBatch(db, "debug_checkpoints", isOlderThan("created_at", CHECKPOINT_LIFE_SECONDS));
  },

  userTables: ["debug_sessions"],
  serverTables: ["debug_sessions"],
  // A debugger on an open run has a copy of its participants' input.
  async beforeForgetting(db: Database, userId: string): Promise<void> {
    await sql`delete from debug_sessions where run_id in (${runsJoinedBy(userId)})`.execute(db);
  },
};

/** Deleting a `./run` command also closes the debuggers that were opened on its run. Editing it leaves them open. */
async function takeSessions(
  db: Database,
  sourceMessageIds: readonly string[],
  cause: "edited" | "deleted",
): Promise<PostedMessage[]> {
  const runs =
    cause === "deleted"
      ? await db.selectFrom("runs").select("id").where("source_message_id", "in", sourceMessageIds).execute()
      : [];
  const sessions = await db
    .deleteFrom("debug_sessions")
    .where(
      sql<boolean>`source_message_id = any(${sourceMessageIds}) or run_id = any(${runs.map(({ id }) => id)})`,
    )
    .returning(["bot_id as botId", "channel_id as channelId", "message_id", "copied_run_id", "slot"])
    .execute();
  // The message of a private copy is ephemeral, so the bot does not remove it.
  const inPublic = sessions.filter(({ copied_run_id }) => copied_run_id === null);
  return postedAmong(
    inPublic.map((session) => ({ ...session, messageId: session.message_id ?? session.slot?.messageId })),
  );
}
