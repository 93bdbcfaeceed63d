import { type RawBuilder, sql } from "kysely";
import { countRows, type Database } from "../db/schema.js";
import { loadLimitsIn } from "../languages/server-vocabulary.js";
import type { Afterwards } from "../queue/dispatch.js";
import type { Limits } from "../settings/limits.js";
import { type Challenge, touchCard } from "./challenges.js";
import { clearFault } from "./checker-faults.js";
import { isCheckerOff } from "./entries.js";
import { type Judging, reviseJudging, startJudging } from "./judgings.js";

// The functions here that change anything expect the challenge to be locked.

/** An abandoned entry's verdict says only that Tarpit, or the challenge's checker, failed. */
const IS_ABANDONED = sql<boolean>`tests_version is null and verdict is not null`;

/** Counts the abandoned entries that came in time, and so could have been ranked. */
export function countAbandoned(db: Database, challengeId: string): Promise<number> {
  const entries = db.selectFrom("challenge_entries").where("challenge_id", "=", challengeId);
  return countRows(entries.where(sql<boolean>`standing = 'timely' and ${IS_ABANDONED}`));
}

/** A fault is deleted with the try or the entry that caused it, and other entries may still wait for the checker then. */
export async function isWaitingForChecker(db: Database, challengeId: string): Promise<boolean> {
  const abandoned = await db
    .selectFrom("challenge_entries")
    .select(sql<string>`verdict::text`.as("verdict"))
    .distinct()
    .where("challenge_id", "=", challengeId)
    .where(sql<boolean>`standing = 'timely' and ${IS_ABANDONED}`)
    .execute();
  return abandoned.some(({ verdict }) => JSON.parse(verdict).kind === "checker_failed");
}

/** Picks the entries that may run now. With own languages turned off, no entry may start one, even as its checker. */
async function mayRun(
  db: Database,
  challenge: Challenge,
  ceilings: Limits | undefined,
): Promise<RawBuilder<boolean>> {
  const limits = ceilings && (await loadLimitsIn({ db, limits: ceilings }, challenge.guild_id));
  if (limits?.ownLanguagesOffBy === undefined) return sql`true`;
  return (await isCheckerOff({ db, limits }, challenge)) ? sql`false` : sql`language not like '%@%'`;
}

/** An entry whose interpreter has been deleted cannot be run again, so it keeps the verdict that it has. */
function staleEntries(db: Database, { id, tests_version: version }: Challenge) {
  return db
    .selectFrom("challenge_entries")
    .where("challenge_id", "=", id)
    .where(sql<boolean>`standing in ('timely', 'late')`)
    .where(
      sql<boolean>`(language not like '%@%' or exists (select from language_versions where id = language))`,
    )
    .where("tests_version", "<", version);
}

/** Counts the entries that older tests judged, whether or not they may run now. */
export function countStale(db: Database, challenge: Challenge): Promise<number> {
  return countRows(staleEntries(db, challenge));
}

function nextStale(
  db: Database,
  challenge: Challenge,
  isRunnable: RawBuilder<boolean>,
): Promise<{ number: number } | undefined> {
  return staleEntries(db, challenge)
    .select("number")
    .where(isRunnable)
    .orderBy("tests_version")
    .orderBy("number")
    .limit(1)
    .executeTakeFirst();
}

/**
 * Starts to judge again the entries that older tests judged, or that were abandoned, and returns their number. One
 * judging works through them in the slow lane. It counts as the server's, so it uses no person's turn or limits.
 * With the operator's `limits`, entries in own languages that are turned off are left for a later edit.
 */
export async function startRejudging(
  db: Database,
  challenge: Challenge,
  afterwards: Afterwards,
  limits?: Limits,
): Promise<number> {
  const isRunnable = await mayRun(db, challenge, limits);
  await clearFault(db, challenge.id);
  await db
    .updateTable("challenge_entries")
    .set({ tests_version: 0 })
    .where("challenge_id", "=", challenge.id)
    .where(sql<boolean>`standing in ('timely', 'late') and ${IS_ABANDONED}`)
    .execute();
  const first = await nextStale(db, challenge, isRunnable);
  if (first === undefined) return 0;
  const { id, bot_id, guild_id, channel_id } = challenge;
  const subject = { challenge_id: id, entry_number: first.number, bot_id, guild_id, channel_id };
  await startJudging(db, { ...subject, kind: "rejudge", author_id: guild_id, lane: "slow" }, afterwards);
  return countRows(staleEntries(db, challenge).where(isRunnable));
}

export async function rejudgeNext(
  db: Database,
  challenge: Challenge,
  judging: Judging,
  afterwards: Afterwards,
  limits?: Limits,
): Promise<void> {
  const next = await nextStale(db, challenge, await mayRun(db, challenge, limits));
  if (next !== undefined) return reviseJudging(db, judging, { entry_number: next.number }, afterwards);
  await db.deleteFrom("judgings").where("id", "=", judging.id).execute();
  await touchCard(db, challenge.id, afterwards);
}
