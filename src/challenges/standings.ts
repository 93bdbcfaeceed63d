import { type RawBuilder, sql } from "kysely";
import type { Metric } from "../db/challenge-shapes.js";
import type { Database } from "../db/schema.js";
import { OVERALL, type Page, pageWithin } from "./boards.js";

const FULL_POINTS = 1000;

export interface Standing {
  readonly rank: number;
  readonly authorId: string;
  readonly points: number;
  readonly challengeCount: number;
}

export interface Result {
  readonly title: Buffer;
  readonly points: number;
  readonly places: readonly { metric: Metric; score: number; rank: number; language: string }[];
}

/** Each person's points in each challenge. One that has both scores is worth their mean, so all weigh the same. */
function pointsIn(guildId: string, board: string): RawBuilder<unknown> {
  return sql`(
    select author_id, challenge_id, round(avg(${FULL_POINTS}::numeric * best / score))::integer as points
    from (
      select author_id, challenge_id, greatest(score, 1) as score,
        greatest(min(score) over (partition by challenge_id, metric), 1) as best
      from challenges join challenge_bests on challenge_id = id and scoring in (metric, 'both')
      where guild_id = ${guildId} and board = ${board}
    ) as scores
    group by author_id, challenge_id
  )`;
}

function standingsIn(guildId: string, board: string): RawBuilder<unknown> {
  return sql`(
    select author_id as "authorId", sum(points) as points, count(*) as "challengeCount",
      rank() over (order by sum(points) desc) as rank
    from ${pointsIn(guildId, board)} as earned group by author_id
  )`;
}

export async function readStandings(
  db: Database,
  guildId: string,
  board: string,
  wanted: number,
  size: number,
): Promise<Page<Standing>> {
  const { rows } = await sql<Standing & { total: number }>`
    with standings as ${standingsIn(guildId, board)}, size as (select count(*) as total from standings)
    select * from standings, size order by rank, "authorId"
    offset (select least(${wanted}, greatest(total - 1, 0) / ${size}) * ${size} from size) limit ${size}`.execute(
    db,
  );
  return { ...pageWithin(rows[0]?.total ?? 0, wanted, size), rows };
}

export async function findStanding(
  db: Database,
  guildId: string,
  authorId: string,
): Promise<Standing | undefined> {
  const { rows } = await sql<Standing>`
    select * from ${standingsIn(guildId, OVERALL)} as standings where "authorId" = ${authorId}`.execute(db);
  return rows[0];
}

/** A person's overall places, in the newest challenges first. */
export async function readResults(
  db: Database,
  guildId: string,
  authorId: string,
  offset: number,
  size: number,
): Promise<Result[]> {
  const { rows } = await sql<Result>`
    select title, points, (
      select json_agg(json_build_object('metric', own.metric, 'score', own.score, 'language', language, 'rank', (
        select 1 + count(*) from challenge_bests as other
        where (other.challenge_id, other.metric, other.board) = (id, own.metric, own.board) and other.score < own.score
      )) order by own.metric)
      from challenge_bests as own
      join challenge_entries as entry on (entry.challenge_id, number) = (id, entry_number)
      where own.challenge_id = id and own.author_id = ${authorId} and board = ${OVERALL}
        and scoring in (own.metric, 'both')
    ) as places
    from ${pointsIn(guildId, OVERALL)} as earned join challenges on id = earned.challenge_id
    where earned.author_id = ${authorId}
    order by created_at desc offset ${offset} limit ${size}`.execute(db);
  return rows;
}
