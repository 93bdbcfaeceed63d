import { type RawBuilder, sql } from "kysely";
import type { Database } from "../db/schema.js";
import { LANGUAGES } from "../interpreters/registry.js";
import { runsOnEngine } from "./own/kept-versions.js";
import { boardColumn } from "./own/names.js";
import type { Metric } from "./shapes.js";

/** The board on which each person has their best entry in any language. */
export const OVERALL = "";

export interface BoardKey {
  readonly challengeId: string;
  readonly metric: Metric;
  /** What `boardOf` gives for a language, or `OVERALL`. */
  readonly board: string;
}

export interface BoardRow {
  readonly rank: number;
  readonly authorId: string;
  readonly score: number;
  readonly language: string;
  readonly entryNumber: number;
}

export interface Page<Row> {
  readonly rows: readonly Row[];
  /** Pages count from 0. Asking for a page past the end gives the last page. */
  readonly index: number;
  readonly pageCount: number;
  readonly total: number;
}

export function pageWithin(total: number, wanted: number, size: number): Omit<Page<never>, "rows"> {
  const pageCount = Math.max(1, Math.ceil(total / size));
  return { index: Math.min(wanted, pageCount - 1), pageCount, total };
}

/** The `solved` score of a row of `challenge_entries`, which is null unless the entry passes. */
const SOLVED_SCORE = sql<number>`case when bytes is not null then (
  select floor(extract(epoch from arrived_at) * 1000) - floor(extract(epoch from created_at) * 1000)
  from challenges where id = challenge_id and scoring = 'solved'
)::bigint end`;

/** Picks the scores of `challenge_entries` that stay off the overall board, for the reasons that `findWhyApart` gives. */
const RANKS_APART = sql<boolean>`(metric = 'steps' and ${runsOnEngine("language")} or language like '%@%' and exists (
  select from challenge_languages as own
  where (own.challenge_id, own.board) = (challenge_entries.challenge_id, ${boardColumn("challenge_entries.language")})
    and is_late
))`;

/** Gives the score of a row of `challenge_entries`, as `scoreOf` does for an entry that has been read. */
export function scoreColumn(metric: Metric): RawBuilder<number> {
  return metric === "solved" ? SOLVED_SCORE : sql`${sql.ref(metric)}`;
}

export function scoreOf(
  entry: { readonly bytes: number | null; readonly steps: number | null; readonly arrived_at: Date },
  metric: Metric,
  challenge: { readonly created_at: Date },
): number | null {
  if (metric !== "solved") return entry[metric];
  return entry.bytes === null ? null : entry.arrived_at.getTime() - challenge.created_at.getTime();
}

/**
 * Rebuilds a person's bests from all their entries, so that the order in which verdicts arrive does not matter.
 * Without a person it rebuilds everyone's, which a change of scoring needs: only a puzzle has `solved` boards.
 */
export async function refreshBests(db: Database, challengeId: string, authorId?: string): Promise<void> {
  const isRefreshed = sql<boolean>`challenge_id = ${challengeId} and ${authorId === undefined ? sql`true` : sql`author_id = ${authorId}`}`;
  await db.deleteFrom("challenge_bests").where(isRefreshed).execute();
  await sql`
    insert into challenge_bests (challenge_id, metric, board, author_id, score, arrived_at, entry_number)
    select distinct on (author_id, metric, board) challenge_id, metric, board, author_id, score, arrived_at, number
    from challenge_entries,
      lateral (values ('bytes', bytes::bigint), ('steps', steps), ('solved', ${SOLVED_SCORE})) as scores (metric, score),
      lateral (values (${boardColumn("language")}), (${OVERALL})) as boards (board)
    where ${isRefreshed} and standing = 'timely' and score is not null
      and (board <> ${OVERALL} or not ${RANKS_APART})
    order by author_id, metric, board, score, arrived_at, number`.execute(db);
}

function isOn({ challengeId, metric, board }: BoardKey): RawBuilder<boolean> {
  return sql`challenge_id = ${challengeId} and metric = ${metric} and board = ${board}`;
}

function countOn(key: BoardKey, condition: RawBuilder<boolean>): RawBuilder<number> {
  return sql`(select count(*) from challenge_bests where ${isOn(key)} and ${condition})`;
}

export type OwnRow = Pick<BoardRow, "rank" | "score" | "entryNumber">;

export interface BoardPage extends Page<BoardRow> {
  readonly own?: OwnRow | undefined;
}

/** Gives a board's size and one person's rank. The two counts together make one pass over the index. */
export async function countBoard(
  db: Database,
  key: BoardKey,
  authorId = "",
): Promise<Pick<BoardPage, "total" | "own">> {
  const best = await db
    .selectFrom("challenge_bests")
    .select(["score", "entry_number as entryNumber"])
    .where(isOn(key))
    .where("author_id", "=", authorId)
    .executeTakeFirst();
  const score = best?.score ?? 0;
  const { ahead, rest } = await db
    .selectNoFrom([
      countOn(key, sql`score < ${score}`).as("ahead"),
      countOn(key, sql`score >= ${score}`).as("rest"),
    ])
    .executeTakeFirstOrThrow();
  return { total: ahead + rest, own: best && { ...best, rank: ahead + 1 } };
}

/** Equal scores share a rank, and the earlier entry is listed first. */
export async function readBoard(
  db: Database,
  key: BoardKey,
  wanted: number,
  size: number,
  readerId?: string,
): Promise<BoardPage> {
  const { total, own } = await countBoard(db, key, readerId);
  const page = pageWithin(total, wanted, size);
  const start = page.index * size;
  const end = Math.min(total, start + size);
  // The index is walked from its nearer end.
  const [way, skipped] = start <= total - end ? [sql`asc`, start] : [sql`desc`, total - end];
  const { rows } = await sql<Omit<BoardRow, "rank">>`
    select best.author_id as "authorId", score, language, entry_number as "entryNumber"
    from (
      select author_id, score, arrived_at, entry_number from challenge_bests where ${isOn(key)}
      order by score ${way}, arrived_at ${way}, entry_number ${way} offset ${skipped} limit ${end - start}
    ) as best
    join challenge_entries on challenge_id = ${key.challengeId} and number = entry_number
    order by score, best.arrived_at, entry_number`.execute(db);
  const tiedBefore = start === 0 || rows[0] === undefined ? 0 : await countEarlierEquals(db, key, rows[0]);
  const places = rows.map((row) => {
    const firstEqual = rows.findIndex(({ score }) => score === row.score);
    return { ...row, rank: 1 + start + (firstEqual === 0 ? -tiedBefore : firstEqual) };
  });
  return { ...page, own, rows: places };
}

async function countEarlierEquals(
  db: Database,
  key: BoardKey,
  { score, entryNumber }: Omit<BoardRow, "rank">,
): Promise<number> {
  const isEarlier = sql<boolean>`score = ${score} and (arrived_at, entry_number) < (
    select arrived_at, number from challenge_entries where challenge_id = ${key.challengeId} and number = ${entryNumber})`;
  return (await db.selectNoFrom(countOn(key, isEarlier).as("count")).executeTakeFirstOrThrow()).count;
}

/** Gives the leader in each language that has an entry, with the best score first. */
export async function readLeaders(db: Database, challengeId: string, metric: Metric): Promise<BoardRow[]> {
  const { rows } = await sql<BoardRow>`
    select 1 as rank, best.author_id as "authorId", score, language, entry_number as "entryNumber"
    from unnest(
      ${LANGUAGES.map(({ id }) => id)}::text[] || array(select board from challenge_languages where challenge_id = ${challengeId})
    ) as name cross join lateral (
      select * from challenge_bests where challenge_id = ${challengeId} and metric = ${metric} and board = name
      order by score, arrived_at, entry_number limit 1
    ) as best
    join challenge_entries as entry on (entry.challenge_id, number) = (best.challenge_id, entry_number)
    order by score, best.arrived_at, entry_number`.execute(db);
  return rows;
}

/** Gives a board's best score, or null if nobody is on it. */
export async function readRecord(db: Database, key: BoardKey): Promise<number | null> {
  const best = db.selectFrom("challenge_bests").select(sql<number | null>`min(score)`.as("score"));
  return (await best.where(isOn(key)).executeTakeFirstOrThrow()).score;
}

export interface RecordStep {
  /** The language's board. */
  readonly language: string;
  readonly score: number;
  readonly arrivedAt: Date;
}

/** Gives every ranked entry that set a record in its language, in the order of arrival. A puzzle has no records. */
export async function readRecordHistory(
  db: Database,
  challengeId: string,
  metric: Metric,
): Promise<RecordStep[]> {
  if (metric === "solved") return [];
  const score = sql.ref(metric);
  const { rows } = await sql<RecordStep>`
    select language, score, arrived_at as "arrivedAt" from (
      select ${boardColumn("language")} as language, ${score} as score, arrived_at, number, min(${score}) over (
        partition by ${boardColumn("language")} order by arrived_at, number rows between unbounded preceding and 1 preceding
      ) as record
      from challenge_entries where challenge_id = ${challengeId} and standing = 'timely' and ${score} is not null
    ) as entries
    where record is null or score < record
    order by arrived_at, number`.execute(db);
  return rows;
}
