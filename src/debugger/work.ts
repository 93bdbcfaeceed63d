import { sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import type { RunContext } from "../queue/context.js";
import { BATCH_SIZE, isDueAgain, OVERDUE_SECONDS } from "../queue/overdue.js";
import type { Work } from "../runs/work.js";
import type { MoveRequest, MoveResult } from "./compute-move.js";
import { advanceMove } from "./task.js";

/** Longer than anyone studies one step. After it, the next move replays from the start. */
export const CHECKPOINT_LIFE_SECONDS = 3600;

export const debugWork: Work<MoveRequest, MoveResult> = {
  advance: advanceMove,

  async sweep(context: RunContext): Promise<void> {
    await dispatchOverdueMoves(context);
    await dispatchOverdueViews(context);
    await deleteOldRows(context);
  },

  async forgetUser(db: Database, userId: string): Promise<void> {
    await db.deleteFrom("debug_sessions").where("author_id", "=", userId).execute();
  },

  async forgetServer(db: Database, guildId: string): Promise<void> {
    await db.deleteFrom("debug_sessions").where("guild_id", "=", guildId).execute();
  },
};

async function dispatchOverdueMoves({ db, dispatch }: RunContext): Promise<void> {
  const sessions = await db
    .selectFrom("debug_sessions")
    .select(["id", "revision", "lane"])
    .where(sql<boolean>`is_moving`)
    .where("changed_at", "<", secondsFromNow(-OVERDUE_SECONDS))
    .orderBy("changed_at")
    .limit(BATCH_SIZE)
    .execute();
  for (const { id, revision, lane } of sessions) await dispatch.task(lane, { kind: "debug", id, revision });
}

async function dispatchOverdueViews({ db, dispatch }: RunContext): Promise<void> {
  const due = db
    .selectFrom("debug_sessions")
    .select("id")
    .whereRef("shown_view_number", "<>", "view_number")
    .where(isDueAgain("changed_at"))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  const sessions = await db
    .updateTable("debug_sessions")
    .set({ dispatched_at: secondsFromNow(0) })
    .where("id", "in", due)
    .returning(["id", "bot_id", "view_number"])
    .execute();
  for (const { id, bot_id, view_number } of sessions)
    await dispatch.delivery(bot_id, { kind: "debug", id, revision: view_number });
}

async function deleteOldRows({ db, limits }: RunContext): Promise<void> {
  const sessions = db
    .selectFrom("debug_sessions")
    .select("id")
    .where("changed_at", "<", secondsFromNow(-limits.retentionSeconds))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  await db.deleteFrom("debug_sessions").where("id", "in", sessions).execute();
  const checkpoints = db
    .selectFrom("debug_checkpoints")
    .select(["session_id", "step"])
    .where("created_at", "<", secondsFromNow(-CHECKPOINT_LIFE_SECONDS))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  await db
    .deleteFrom("debug_checkpoints")
    .where(sql<boolean>`(session_id, step) in ${checkpoints}`)
    .execute();
}
