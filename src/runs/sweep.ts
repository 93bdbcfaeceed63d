import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import { sweepRemovals } from "../messages/removals.js";
import type { RunContext } from "../queue/context.js";
import { BATCH_SIZE, isDueAgain, OVERDUE_SECONDS } from "../queue/overdue.js";
import { deleteEndedWindows } from "../queue/rate-windows.js";
import { changeRun } from "./change.js";

export { OVERDUE_SECONDS };

/** Makes the queues agree with the database, and applies the deadlines. Any number may run at once. */
export async function sweep(context: RunContext): Promise<void> {
  await dispatchOverdueSlices(context);
  await dispatchOverdueReplies(context);
  await expireWaitingRuns(context);
  await sweepRemovals(context);
  await deleteOldRuns(context);
  await deleteEndedWindows(context.db);
}

async function dispatchOverdueSlices({ db, dispatch }: RunContext): Promise<void> {
  const runs = await db
    .selectFrom("runs")
    .select(["id", "revision", "lane", sql<number>`date_part('epoch', now() - changed_at)`.as("idleSeconds")])
    .where("state", "=", "running")
    .where("changed_at", "<", secondsFromNow(-OVERDUE_SECONDS))
    .orderBy("changed_at")
    .execute();
  for (const lane of new Set(runs.map((run) => run.lane))) {
    // A lane keeps its order, so a job is missing only if the run has waited longer than the job at the front.
    const waitSeconds = (await dispatch.waitSecondsIn?.(lane)) ?? 0;
    const missing = runs.filter((run) => run.lane === lane && run.idleSeconds > waitSeconds);
    for (const { id, revision } of missing.slice(0, BATCH_SIZE))
      await dispatch.slice(lane, { runId: id, revision });
  }
}

async function dispatchOverdueReplies({ db, dispatch }: RunContext): Promise<void> {
  const due = db
    .selectFrom("replies")
    .select(["run_id", "number"])
    .where("state", "<>", "done")
    .where(isDueAgain("created_at"))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  const replies = await db
    .updateTable("replies")
    .set({ dispatched_at: secondsFromNow(0) })
    .where(sql<boolean>`(run_id, number) in ${due}`)
    .returning(["run_id", "number", sql<string>`(select bot_id from runs where id = run_id)`.as("botId")])
    .execute();
  for (const { botId, run_id, number } of replies) await dispatch.reply(botId, { runId: run_id, number });
}

async function expireWaitingRuns(context: RunContext): Promise<void> {
  const runs = await context.db
    .selectFrom("runs")
    .select(["id", "revision"])
    .where("state", "=", "waiting")
    .where("expires_at", "<", secondsFromNow(0))
    .limit(BATCH_SIZE)
    .execute();
  for (const { id, revision } of runs) {
    await changeRun(context, id, async (change) => {
      if (change.run.revision === revision) await change.finish({ kind: "expired" });
    });
  }
}

async function deleteOldRuns({ db, limits }: RunContext): Promise<void> {
  const old = db
    .selectFrom("runs")
    .select("id")
    .where("state", "=", "finished")
    .where("changed_at", "<", secondsFromNow(-limits.retentionSeconds))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  await db.deleteFrom("runs").where("id", "in", old).execute();
  for (const table of ["notices", "removals"] as const)
    await db.deleteFrom(table).where("created_at", "<", secondsFromNow(-limits.retentionSeconds)).execute();
}
