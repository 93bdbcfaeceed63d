import type { RawBuilder } from "kysely";
import { sql } from "kysely";
import type { Caller } from "../caller.js";
import { hasRow, secondsFromNow } from "../db/schema.js";
import type { Context } from "../queue/context.js";

export type FollowUp =
  | { readonly kind: "input"; readonly runId: string }
  | { readonly kind: "ambiguous"; readonly competingRunCount: number };

/** Call this when a prompt is shown. For a while, the author's plain messages then count as the run's input. */
export async function openFollowUps({ db, limits }: Context, runId: string): Promise<void> {
  await db
    .updateTable("runs")
    .set({ follow_up_until: secondsFromNow(limits.followUpSeconds), told_competing: false })
    .where("id", "=", runId)
    .where("input_ended", "=", false)
    .execute();
}

/**
 * Finds the run that a plain message answers. If several runs could be meant, that is reported only once.
 * Every message in a server comes here, so whether the server allows follow-ups is a condition in the one query.
 */
export async function findFollowUp(
  { db }: Context,
  caller: Caller,
  isAllowed: RawBuilder<boolean>,
): Promise<FollowUp | undefined> {
  const runs = await db
    .selectFrom("runs")
    .select(["id", "state", "told_competing", sql<boolean | null>`follow_up_until > now()`.as("isOpen")])
    .where("channel_id", "=", caller.channelId)
    .where("author_id", "=", caller.authorId)
    .where("state", "<>", sql.lit("finished" as const))
    .where(isAllowed)
    .execute();
  // A computing run counts too while it takes follow-ups, since a second line may be typed before the run asks.
  const candidates = runs.filter(({ state, isOpen }) => state === "waiting" || isOpen);
  const open = candidates.filter(({ isOpen }) => isOpen);
  if (candidates.length === 1) return open[0] && { kind: "input", runId: open[0].id };

  const untoldIds = open.filter(({ told_competing }) => !told_competing).map(({ id }) => id);
  if (untoldIds.length === 0) return undefined;
  await db.updateTable("runs").set({ told_competing: true }).where("id", "in", untoldIds).execute();
  return { kind: "ambiguous", competingRunCount: candidates.length };
}

export function wasInput({ db }: Context, messageId: string): Promise<boolean> {
  return hasRow(db.selectFrom("run_inputs").where("message_id", "=", messageId));
}
