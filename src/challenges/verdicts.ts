import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import type { Limits } from "../settings/limits.js";
import { OVERALL, readRecord, refreshBests, scoreOf } from "./boards.js";
import { type Challenge, metricsOf, touchCard } from "./challenges.js";
import { reportFault } from "./checker-faults.js";
import { type Entry, loadEntry } from "./entries.js";
import { isBeingRejudged, type Judging, oweOutcome, reviseJudging } from "./judgings.js";
import { findWhyApart } from "./own/kept-versions.js";
import { boardOf } from "./own/names.js";
import { rejudgeNext } from "./rejudging.js";
import type { BrokenRecord, Verdict } from "./shapes.js";

// Every function here expects the challenge to be locked.

const FIRST_RELEASE_SECONDS = 2;
const RELEASE_FACTOR = 4;
/** Longer holds grow by this much at a time, since the time so far may include an outage that must not multiply. */
const MAX_HOLD_SECONDS = 128;

/**
 * A program could spell out a hidden input by how long it runs. So a verdict that took more than one quick slice is
 * held until 2, 8, 32, 128, 256, 384, … seconds after the entry was stored. Its timing then tells very little.
 */
export function holdVerdict(
  db: Database,
  judging: Judging,
  verdict: Verdict,
  afterwards: Afterwards,
): Promise<void> {
  const elapsedSeconds = sql`greatest(extract(epoch from now() - created_at)::numeric, ${FIRST_RELEASE_SECONDS})`;
  const exponent = sql`ceil(log(${RELEASE_FACTOR}, ${elapsedSeconds} / ${FIRST_RELEASE_SECONDS}))`;
  const seconds = sql`least(
    ${FIRST_RELEASE_SECONDS} * power(${RELEASE_FACTOR}::numeric, ${exponent}),
    ${MAX_HOLD_SECONDS} * ceil(${elapsedSeconds} / ${MAX_HOLD_SECONDS}))`;
  const release_at = sql<Date>`created_at + make_interval(secs => ${seconds})`;
  const changes = { outcome: JSON.stringify(verdict), release_at, tests_version: judging.tests_version };
  return reviseJudging(db, judging, { ...changes, state: "held" }, afterwards);
}

/** Stores a verdict, updates the boards and the card, and owes the outcome to whoever waits for it. */
export async function recordVerdict(
  db: Database,
  challenge: Challenge,
  judging: Judging,
  reached: Verdict,
  afterwards: Afterwards,
  limits?: Limits,
): Promise<void> {
  const verdict = reached.kind === "checker_failed" ? { kind: reached.kind } : reached;
  if (judging.tests_version !== challenge.tests_version)
    return reviseJudging(db, judging, { state: "running", lane: "slow", outcome: null }, afterwards);
  const entry = await loadEntry(db, challenge.id, judging.entry_number ?? 0);
  if (entry !== undefined) {
    const passed = verdict.kind === "passed" ? verdict : undefined;
    const scores = { bytes: passed?.bytes ?? null, steps: passed?.steps ?? null };
    const isAbandoned =
      verdict.kind === "checker_failed" || (verdict.kind === "ended" && verdict.status === "abandoned");
    const testsVersion = isAbandoned ? null : challenge.tests_version;
    await db
      .updateTable("challenge_entries")
      .set({ ...scores, verdict: JSON.stringify(verdict), tests_version: testsVersion })
      .where("challenge_id", "=", challenge.id)
      .where("number", "=", entry.number)
      .execute();
    if (reached.kind === "checker_failed" && reached.fault !== undefined)
      await reportFault(db, challenge, entry.number, reached.fault, afterwards);
    const hasNewScores = scores.bytes !== entry.bytes || scores.steps !== entry.steps;
    if (entry.standing === "timely" && (hasNewScores || isAbandoned)) {
      if (judging.kind === "entry") await announceRecords(db, challenge, { ...entry, ...scores });
      await refreshBests(db, challenge.id, entry.author_id);
      // A rejudging touches the card once, at its end.
      if (judging.kind === "entry") await touchCard(db, challenge.id, afterwards);
    }
  }
  if (judging.kind === "rejudge") return rejudgeNext(db, challenge, judging, afterwards, limits);
  return oweOutcome(db, judging, verdict, afterwards);
}

/** Call this before the entry is on the boards. During a rejudging the records are unknown, so none is announced. */
async function announceRecords(db: Database, challenge: Challenge, entry: Entry): Promise<void> {
  if (await isBeingRejudged(db, challenge.id)) return;
  const records: BrokenRecord[] = [];
  for (const metric of metricsOf(challenge.scoring)) {
    const key = { challengeId: challenge.id, metric, board: boardOf(entry.language) };
    const [score, previous] = [scoreOf(entry, metric, challenge), (await readRecord(db, key)) ?? undefined];
    if (score === null || (previous !== undefined && score >= previous)) continue;
    const overall = await readRecord(db, { ...key, board: OVERALL });
    const isApart = (await findWhyApart(db, challenge.id, entry.language, metric)) !== undefined;
    records.push({ metric, score, previous, isOverall: !isApart && (overall === null || score < overall) });
  }
  if (records.length === 0) return;
  await db
    .insertInto("challenge_announcements")
    .values({ challenge_id: challenge.id, entry_number: entry.number, records: JSON.stringify(records) })
    .execute();
}
