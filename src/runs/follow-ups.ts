import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { Origin, RunContext } from "./context.js";

export type FollowUp = { readonly runId: string } | { readonly competingRunCount: number };

/** Called as a prompt is shown: for a while, the author's plain messages count as its input. */
export async function openFollowUps({ db, limits }: RunContext, runId: string): Promise<void> {
  await db
    .updateTable("runs")
    .set({ follow_up_until: secondsFromNow(limits.followUpSeconds) })
    .where("id", "=", runId)
    .where("input_ended", "=", false)
    .execute();
}

/** The run that a plain message answers, if any. When several compete, that is reported once. */
export async function findFollowUp({ db }: RunContext, origin: Origin): Promise<FollowUp | undefined> {
  const runs = await db
    .selectFrom("runs")
    .select(["id", "state", sql<boolean | null>`follow_up_until > now()`.as("isOpen")])
    .where("channel_id", "=", origin.channelId)
    .where("author_id", "=", origin.authorId)
    .where("state", "<>", sql.lit("finished" as const))
    .execute();
  const waiting = runs.filter(({ state }) => state === "waiting");
  // A second line typed while the first is being computed belongs to the same run.
  const candidates = waiting.length > 0 ? waiting : runs.filter(({ isOpen }) => isOpen);
  const open = candidates.find(({ isOpen }) => isOpen);
  if (open === undefined) return undefined;
  if (candidates.length === 1) return { runId: open.id };

  const ids = candidates.map(({ id }) => id);
  await db.updateTable("runs").set({ follow_up_until: null }).where("id", "in", ids).execute();
  return { competingRunCount: candidates.length };
}
