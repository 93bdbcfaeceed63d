import { sql } from "kysely";
import { countRows, type Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { type Challenge, touchCard } from "./challenges.js";
import { type Judging, reviseJudging, startJudging } from "./judgings.js";

// Those that change anything expect the challenge to be locked.

/** Entries whose verdict says only that Tarpit failed. */
const IS_ABANDONED = sql<boolean>`tests_version is null and verdict is not null`;

/** Of those that could be ranked. */
export function countAbandoned(db: Database, challengeId: string): Promise<number> {
  const entries = db.selectFrom("challenge_entries").where("challenge_id", "=", challengeId);
  return countRows(entries.where(sql<boolean>`standing = 'timely' and ${IS_ABANDONED}`));
}

function staleEntries(db: Database, { id, tests_version: version }: Challenge) {
  return db
    .selectFrom("challenge_entries")
    .where("challenge_id", "=", id)
    .where(sql<boolean>`standing in ('timely', 'late')`)
    .where("tests_version", "<", version);
}

function nextStale(db: Database, challenge: Challenge): Promise<{ number: number } | undefined> {
  return staleEntries(db, challenge)
    .select("number")
    .orderBy("tests_version")
    .orderBy("number")
    .limit(1)
    .executeTakeFirst();
}

/**
 * Takes the entries that older tests judged, and those that were abandoned.
 * However many there are, it is one job at a time in the slow lane, on the server's own share: no
 * person's turn is shortened and no person's limit is used. Returns how many it will judge.
 */
export async function startRejudging(
  db: Database,
  challenge: Challenge,
  afterwards: Afterwards,
): Promise<number> {
  await db
    .updateTable("challenge_entries")
    .set({ tests_version: 0 })
    .where("challenge_id", "=", challenge.id)
    .where(sql<boolean>`standing in ('timely', 'late') and ${IS_ABANDONED}`)
    .execute();
  const first = await nextStale(db, challenge);
  if (first === undefined) return 0;
  const { id, bot_id, guild_id, channel_id } = challenge;
  const subject = { challenge_id: id, entry_number: first.number, bot_id, guild_id, channel_id };
  await startJudging(db, { ...subject, kind: "rejudge", author_id: guild_id, lane: "slow" }, afterwards);
  return countRows(staleEntries(db, challenge));
}

export async function rejudgeNext(
  db: Database,
  challenge: Challenge,
  judging: Judging,
  afterwards: Afterwards,
): Promise<void> {
  const next = await nextStale(db, challenge);
  if (next !== undefined) return reviseJudging(db, judging, { entry_number: next.number }, afterwards);
  await db.deleteFrom("judgings").where("id", "=", judging.id).execute();
  await touchCard(db, challenge.id, afterwards);
}
