import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { RunContext } from "../queue/context.js";
import { BATCH_SIZE, isDueAgain, OVERDUE_SECONDS } from "../queue/overdue.js";
import { closeDueChallenges } from "./closing.js";
import { conclude } from "./task.js";

/** Makes the queues agree with the database, and applies the deadlines. Any number may run at once. */
export async function sweepChallenges(context: RunContext): Promise<void> {
  await releaseVerdicts(context);
  await dispatchOverdueJudgings(context);
  await closeDueChallenges(context);
  await dispatchOverdueCards(context);
  await deleteOldDrafts(context);
}

async function releaseVerdicts(context: RunContext): Promise<void> {
  const due = await context.db
    .selectFrom("judgings")
    .selectAll()
    .where("state", "=", "held")
    .where("release_at", "<=", secondsFromNow(0))
    // In the order they came, since the order they finished in would tell how long each took.
    .orderBy("created_at")
    .limit(BATCH_SIZE)
    .execute();
  for (const judging of due) {
    const { outcome } = judging;
    const isVerdict =
      outcome && outcome.kind !== "opened" && outcome.kind !== "edited" && outcome.kind !== "deleted";
    await conclude(context, judging, isVerdict ? outcome : undefined);
  }
}

async function dispatchOverdueJudgings({ db, dispatch }: RunContext): Promise<void> {
  const due = db
    .selectFrom("judgings")
    .select("id")
    .where("state", "in", ["running", "owed"])
    .where("dispatched_at", "<", secondsFromNow(-OVERDUE_SECONDS))
    .where(sql<boolean>`(state = 'running' or ${isDueAgain("created_at")})`)
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  const judgings = await db
    .updateTable("judgings")
    .set({ dispatched_at: secondsFromNow(0) })
    .where("id", "in", due)
    .returning(["id", "revision", "state", "lane", "bot_id"])
    .execute();
  for (const { id, revision, state, lane, bot_id: botId } of judgings) {
    const job = { kind: "challenge", id, revision } as const;
    await (state === "running" ? dispatch.task(lane, job) : dispatch.delivery(botId, job));
  }
}

async function dispatchOverdueCards({ db, dispatch }: RunContext): Promise<void> {
  // The back-off counts from when the card fell out of date, not from when the challenge opened.
  const owed = db
    .selectFrom("challenges")
    .select(["id", "dispatched_at", "owed_at as created_at"])
    .whereRef("card_revision", "<>", "shown_revision");
  const due = db
    .selectFrom(owed.as("owed"))
    .select("id")
    .where(isDueAgain("created_at"))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  const cards = await db
    .updateTable("challenges")
    .set({ dispatched_at: secondsFromNow(0) })
    .where("id", "in", due)
    .returning(["id", "bot_id", "card_revision"])
    .execute();
  for (const { id, bot_id: botId, card_revision: revision } of cards)
    await dispatch.delivery(botId, { kind: "challenge", id, revision });
}

/** Tries, forms and rejected proposals last as long as runs do. */
async function deleteOldDrafts({ db, limits }: RunContext): Promise<void> {
  const cutoff = secondsFromNow(-limits.retentionSeconds);
  await sql`
    with tries as (delete from challenge_entries where standing = 'try' and arrived_at < ${cutoff}),
      forms as (delete from challenge_forms where created_at < ${cutoff})
    delete from judgings where state in ('owed', 'done') and created_at < ${cutoff}`.execute(db);
}
