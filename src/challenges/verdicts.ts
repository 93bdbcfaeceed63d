import { sql } from "kysely";
import type { BrokenRecord, Verdict } from "../db/challenge-shapes.js";
import type { Database } from "../db/schema.js";
import { readLeaders, refreshBests } from "./boards.js";
import { type Afterwards, type Challenge, metricsOf, touchCard } from "./challenges.js";
import { type Entry, loadEntry } from "./entries.js";
import { type Judging, moveOn, oweOutcome, startJudging } from "./judgings.js";

// All of these expect the challenge to be locked.

const FIRST_RELEASE_SECONDS = 2;
const RELEASE_FACTOR = 4;

/**
 * A program could spell out a hidden input by how long it runs. So a verdict that took more than the first,
 * quick slice is held until 2, 8, 32, … seconds after the entry was taken, which leaves it a few values to choose from.
 */
export function holdVerdict(
  db: Database,
  judging: Judging,
  verdict: Verdict,
  afterwards: Afterwards,
): Promise<void> {
  const ratio = sql`greatest(extract(epoch from now() - created_at)::numeric / ${FIRST_RELEASE_SECONDS}, 1)`;
  const seconds = sql`${FIRST_RELEASE_SECONDS} * power(${RELEASE_FACTOR}::numeric, ceil(log(${RELEASE_FACTOR}, ${ratio})))`;
  const release_at = sql<Date>`created_at + make_interval(secs => ${seconds})`;
  const changes = { outcome: JSON.stringify(verdict), release_at, tests_version: judging.tests_version };
  return moveOn(db, judging, { ...changes, state: "held" }, afterwards);
}

/** Makes a verdict known: to the entry, the boards, the channel and whoever waits for it. */
export async function recordVerdict(
  db: Database,
  challenge: Challenge,
  judging: Judging,
  verdict: Verdict,
  afterwards: Afterwards,
): Promise<void> {
  if (judging.tests_version !== challenge.tests_version)
    return moveOn(db, judging, { state: "running", lane: "slow", outcome: null }, afterwards);
  const entry = await loadEntry(db, challenge.id, judging.entry_number ?? 0);
  if (entry !== undefined) {
    const scores =
      verdict.kind === "passed"
        ? { bytes: verdict.bytes, steps: verdict.steps }
        : { bytes: null, steps: null };
    await db
      .updateTable("challenge_entries")
      .set({ ...scores, verdict: JSON.stringify(verdict), tests_version: challenge.tests_version })
      .where("challenge_id", "=", challenge.id)
      .where("number", "=", entry.number)
      .execute();
    if (entry.standing === "timely" && (scores.bytes !== entry.bytes || scores.steps !== entry.steps)) {
      if (judging.kind === "entry") await announceRecords(db, challenge, { ...entry, ...scores });
      await refreshBests(db, challenge.id, entry.author_id);
      // A rejudging touches the card once, at its end.
      if (judging.kind === "entry") await touchCard(db, challenge.id, afterwards);
    }
  }
  if (judging.kind === "rejudge") return rejudgeNext(db, challenge, judging, afterwards);
  return oweOutcome(db, judging, verdict, afterwards);
}

/** Call it before the entry is on the boards. */
async function announceRecords(db: Database, challenge: Challenge, entry: Entry): Promise<void> {
  const records: BrokenRecord[] = [];
  for (const metric of metricsOf(challenge.scoring)) {
    const leaders = await readLeaders(db, challenge.id, metric);
    const previous = leaders.find(({ language }) => language === entry.language)?.score;
    const score = entry[metric];
    if (score !== null && (previous === undefined || score < previous))
      records.push({ metric, score, previous, isOverall: leaders.every((leader) => score < leader.score) });
  }
  if (records.length === 0) return;
  await db
    .insertInto("challenge_announcements")
    .values({ challenge_id: challenge.id, entry_number: entry.number, records: JSON.stringify(records) })
    .execute();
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
 * However many entries there are, it is one job at a time in the slow lane, on the server's own share: no
 * person's turn is shortened and no person's limit is used. Returns how many it will judge.
 */
export async function startRejudging(
  db: Database,
  challenge: Challenge,
  afterwards: Afterwards,
): Promise<number> {
  const first = await nextStale(db, challenge);
  if (first === undefined) return 0;
  const { id, bot_id, guild_id, channel_id } = challenge;
  const subject = { challenge_id: id, entry_number: first.number, bot_id, guild_id, channel_id };
  await startJudging(db, { ...subject, kind: "rejudge", author_id: guild_id, lane: "slow" }, afterwards);
  const { count } = await staleEntries(db, challenge)
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .executeTakeFirstOrThrow();
  return count;
}

export async function rejudgeNext(
  db: Database,
  challenge: Challenge,
  judging: Judging,
  afterwards: Afterwards,
): Promise<void> {
  const next = await nextStale(db, challenge);
  if (next !== undefined) return moveOn(db, judging, { entry_number: next.number }, afterwards);
  await db.deleteFrom("judgings").where("id", "=", judging.id).execute();
  await touchCard(db, challenge.id, afterwards);
}
