import type { Caller } from "../caller.js";
import type { Database } from "../db/schema.js";
import { mayRefuseInPublic } from "../queue/admission.js";
import { refund, spend } from "../queue/rate-windows.js";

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
