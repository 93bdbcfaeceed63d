import type { Caller } from "../caller.js";
import type { Database } from "../db/schema.js";
import { mayRefuseInPublic } from "../queue/admission.js";
import type { Context } from "../queue/context.js";
import { refund, spend } from "../queue/rate-windows.js";
import { claimFinishedNotice } from "./control.js";

/** A conversation with a program is over long before a day is. */
const TOLD_SECONDS = 24 * 60 * 60;

/**
 * Call this when someone replies to another person's run. It returns the id of the run's author if they should now be
 * told who may answer, which is once for each run that asks for input, and as often as a public refusal at most.
 */
export async function claimOnlookerNotice(
  db: Database,
  runId: string,
  caller: Caller,
): Promise<string | undefined> {
  const run = await db
    .selectFrom("runs")
    .select("author_id")
    .where((where) => where.and({ id: runId, input_ended: false }))
    .where("state", "<>", "finished")
    .where("reply_count", ">", 0)
    .executeTakeFirst();
  const once = { ownerId: caller.authorId, name: `told-${runId}`, count: 1, seconds: TOLD_SECONDS };
  if (run === undefined || (await spend(db, once))) return undefined;
  if (await mayRefuseInPublic(db, caller)) return run.author_id;
  await refund(db, [once]);
  return undefined;
}

/** Tells whether a person whose reply came after the run had ended should now hear so, which is once. */
export async function claimLateNotice(
  context: Context,
  runId: string,
  userId: string,
): Promise<"open" | "own" | undefined> {
  const run = await context.db
    .selectFrom("runs")
    .select("reply_count")
    .where("id", "=", runId)
    .where("opened_message_id", "is not", null)
    .executeTakeFirst();
  if (run === undefined) return (await claimFinishedNotice(context, runId, userId)) ? "own" : undefined;
  // After Undo or Continue an open run can end a second time, with another reply.
  const once = { ownerId: userId, name: `late-${runId}-${run.reply_count}`, count: 1, seconds: TOLD_SECONDS };
  return (await spend(context.db, once)) ? undefined : "open";
}
