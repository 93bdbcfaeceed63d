// A challenge from a form is shown to its host first. Its checked judging waits until the host publishes it.
import type { Caller } from "../caller.js";
import type { Database } from "../db/schema.js";
import { type Context, transact } from "../queue/context.js";
import { isOverBudget } from "../queue/kept.js";
import { readDeadline } from "./format/deadline.js";
import type { Judging } from "./judgings.js";
import { openChallenge } from "./proposals.js";
import type { Rejection } from "./shapes.js";

export type PublishOutcome = "opened" | "gone" | "server_over_budget" | "deadline_passed" | Rejection;

/** Opens exactly what the preview showed. If the challenge cannot open, the preview stays. */
export function publish(
  context: Context,
  challengeId: string,
  { guildId, authorId }: Caller & { readonly guildId: string },
): Promise<PublishOutcome> {
  return transact(context, async (db, afterwards): Promise<PublishOutcome> => {
    // A second press waits for this lock, and then finds no row.
    const judging = await db
      .selectFrom("judgings")
      .selectAll()
      .where(({ and }) =>
        and({ kind: "create", challenge_id: challengeId, guild_id: guildId, author_id: authorId }),
      )
      .forUpdate()
      .executeTakeFirst();
    if (judging?.outcome?.kind !== "previewed" || judging.proposal?.preview === undefined) return "gone";
    const { proposal, outcome: preview } = judging;
    const deadline = readDeadline(judging.proposal.preview.deadline, Date.now());
    if (deadline.kind === "problem") return "deadline_passed";
    if (await isOverBudget({ ...context, db }, guildId, Buffer.byteLength(JSON.stringify(preview))))
      return "server_over_budget";
    const dated = { ...proposal, deadlineMs: deadline.atMs };
    const outcome = await openChallenge(db, judging, dated, preview, afterwards);
    if (outcome.kind === "rejected") return outcome;
    await db.deleteFrom("judgings").where("id", "=", judging.id).execute();
    return "opened";
  });
}

export function findPreview(db: Database, guildId: string, authorId: string): Promise<Judging | undefined> {
  return db
    .selectFrom("judgings")
    .selectAll()
    .where(({ and }) => and({ state: "previewed", guild_id: guildId, author_id: authorId }))
    .orderBy("created_at", "desc")
    .limit(1)
    .executeTakeFirst();
}
