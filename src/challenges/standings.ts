import { type RawBuilder, sql } from "kysely";
import type { Database } from "../db/schema.js";
import { OVERALL, type Page, pageWithin } from "./boards.js";
import type { Metric } from "./shapes.js";

const FULL_POINTS = 1000;

export interface PlayerTotal {
  readonly rank: number;
  readonly authorId: string;
  readonly points: number;
  readonly challengeCount: number;
}

export interface ChallengeResult {
  readonly title: Buffer;
  readonly points: number;
  readonly places: readonly { metric: Metric; score: number; rank: number; language: string }[];
}

/**
 * This subquery gives the points for each person's best on each board. A challenge with both scores splits its points
 * between them, so all challenges weigh the same. Each record is looked up once, and the rest is one index scan.
 */
function pointsIn(guildId: string, board: string): RawBuilder<unknown> {
  return sql`(
    with boards as materialized (
      select id, kind, metric_count, (
        select greatest(min(score), 1) from challenge_bests where (challenge_id, metric, board) = (id, kind, ${board})
      ) * ${FULL_POINTS} / metric_count as worth
      from challenges, unnest(array['bytes', 'steps']) as kind,
        lateral (select case scoring when 'both' then 2 else 1 end as metric_count) as split
      where guild_id = ${guildId} and scoring in (kind, 'both')
    )
    select author_id, challenge_id, metric, score, entry_number, metric_count = 1 or kind = 'bytes' as is_first,
      floor(worth::float8 / greatest(score, 1) + 0.5)::integer as points
    from boards join challenge_bests on (challenge_id, metric, board) = (id, kind, ${board})
  )`;
}

function totalsIn(guildId: string, board: string): RawBuilder<unknown> {
  return sql`(
    select author_id as "authorId", sum(points) as points, count(*) filter (where is_first) as "challengeCount"
    from ${pointsIn(guildId, board)} as earned group by author_id
  )`;
}

/** Without these settings, PostgreSQL would add up a large server's players on disk, and compile the query first. */
function runTotalsQuery<Row>(db: Database, query: RawBuilder<Row>): Promise<Row[]> {
  return db.transaction().execute(async (transaction) => {
    await sql`set local work_mem = '32MB'; set local jit = off`.execute(transaction);
    return (await query.execute(transaction)).rows;
  });
}

export async function readStandings(
  db: Database,
  guildId: string,
  board: string,
  wanted: number,
  size: number,
): Promise<Page<PlayerTotal>> {
  // Only the page is ranked. Its first row needs a count, since that row may tie with rows on an earlier page.
  const rows = await runTotalsQuery(
    db,
    sql<PlayerTotal & { total: number }>`
      with totals as ${totalsIn(guildId, board)},
        size as (select count(*) as total, least(${wanted}, greatest(count(*) - 1, 0) / ${size}) * ${size} as skipped from totals),
        page as (
          select * from totals order by points desc, "authorId" collate "C"
          offset (select skipped from size) limit ${size}
        )
      select page.*, total, case rank() over by_points
        when 1 then (select 1 + count(*) from totals where points > (select max(points) from page))
        else skipped + rank() over by_points end as rank
      from page, size window by_points as (order by points desc)
      order by points desc, "authorId" collate "C"`,
  );
  return { ...pageWithin(rows[0]?.total ?? 0, wanted, size), rows };
}

export async function findPlayerTotal(
  db: Database,
  guildId: string,
  authorId: string,
): Promise<PlayerTotal | undefined> {
  const rows = await runTotalsQuery(
    db,
    sql<PlayerTotal>`
      select *, (
        select 1 + count(*) from ${totalsIn(guildId, OVERALL)} as other where other.points > own.points
      ) as rank
      from ${totalsIn(guildId, OVERALL)} as own where "authorId" = ${authorId}`,
  );
  return rows[0];
}

/** Gives a person's places on the overall boards, with the newest challenge first. */
export async function readResults(
  db: Database,
  guildId: string,
  authorId: string,
  offset: number,
  size: number,
): Promise<ChallengeResult[]> {
  const { rows } = await sql<ChallengeResult>`
    select title, sum(points) as points,
      json_agg(json_build_object('metric', own.metric, 'score', own.score, 'language', language, 'rank', (
        select 1 + count(*) from challenge_bests as other
        where (other.challenge_id, other.metric, other.board) = (id, own.metric, ${OVERALL}) and other.score < own.score
      )) order by own.metric) as places
    from ${pointsIn(guildId, OVERALL)} as own
    join challenges on id = own.challenge_id
    join challenge_entries as entry on (entry.challenge_id, number) = (id, entry_number)
    where own.author_id = ${authorId}
    group by id order by created_at desc offset ${offset} limit ${size}`.execute(db);
  return rows;
}
