// The two schemes by which places on boards become points. Points are never stored, so they follow every change.

import { type RawBuilder, sql } from "kysely";
import { OVERALL } from "./boards.js";
import { runsOnEngine } from "./own/kept-versions.js";

/** `overall` scores a challenge's overall board alone, and `languages` scores each language's board. */
export type Scheme = "overall" | "languages";

/** A tally says which of a server's challenges are added up, and how. */
export interface Tally {
  readonly scheme: Scheme;
  /** Without a season, every challenge counts. */
  readonly seasonNumber?: number | undefined;
}

/** A server's standings are these until a host chooses another scheme. */
export const FIRST_TALLY: Tally = { scheme: "overall" };

const FULL_POINTS = 1000;
/**
 * A language's board is scored as if this many more players stood on it, each with the best score in any language. So
 * a long program that is alone in its language gets about a third of the points, and the winner among eight gets 80%.
 */
const DAMPING_PLAYERS = 2;
/** Each further language counts half as much as the one before, so that all of them add at most what the first gave. */
const FURTHER_LANGUAGE_SHARE = 0.5;

/**
 * This subquery has a row for each place that earns points: `author_id`, `challenge_id`, `metric`, `board`, `score`,
 * `entry_number` and `points`. Just one of a person's rows in a challenge has `is_first`. `board` is a language's
 * board, to count that language alone, or `OVERALL`.
 */
export function pointsIn(guildId: string, board: string, tally: Tally): RawBuilder<unknown> {
  const contests = contestsIn(guildId, tally);
  return tally.scheme === "overall" ? pointsOnOneBoard(contests, board) : pointsByLanguage(contests, board);
}

/** A contest is one metric of one challenge. Two metrics split the points, so that all challenges weigh the same. */
function contestsIn(guildId: string, { seasonNumber }: Tally): RawBuilder<unknown> {
  return sql`(
    select id, kind, position = 1 as is_first, ${FULL_POINTS}::integer / cardinality(kinds) as full_points
    from challenges,
      lateral (select case scoring when 'both' then array['bytes', 'steps'] else array[scoring] end as kinds) as split,
      unnest(kinds) with ordinality as metrics (kind, position)
    where guild_id = ${guildId} ${seasonNumber === undefined ? sql`` : sql`and season_number = ${seasonNumber}`}
  )`;
}

/** Passing a puzzle is enough, so all of its solutions count as equal. An empty program counts as one byte. */
function counting(score: RawBuilder<unknown>): RawBuilder<number> {
  return sql`(case kind when 'solved' then 1 else greatest(${score}, 1) end)`;
}

function recordOn(board: string): RawBuilder<number> {
  return counting(
    sql`(select min(score) from challenge_bests where (challenge_id, metric, board) = (id, kind, ${board}))`,
  );
}

/** Without `offset 0`, PostgreSQL may read every server's places in place of one stretch of the index for each board. */
function placesOn(board: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`lateral (
    select author_id, score, entry_number from challenge_bests
    where (challenge_id, metric, board) = (id, kind, ${board}) offset 0
  ) as bests`;
}

/** Each record is looked up once, and the rest is one index scan. */
function pointsOnOneBoard(contests: RawBuilder<unknown>, board: string): RawBuilder<unknown> {
  return sql`(
    with boards as materialized (select *, ${recordOn(board)} * full_points as worth from ${contests} as contests)
    select author_id, id as challenge_id, kind as metric, ${board}::text as board, score, entry_number, is_first,
      floor(worth::float8 / ${counting(sql`score`)} + 0.5)::integer as points
    from boards, ${placesOn(sql`${board}`)}
  )`;
}

/**
 * Gives each language's board its `worth`, which is the points of an entry times its score. That is the full points
 * times a par, and the par lies between the board's record and the overall one. A puzzle has no records to lie
 * between, and an engine's steps and a late language have no overall one, so there the damping pulls towards nothing.
 */
function languageBoards(contests: RawBuilder<unknown>, board: string): RawBuilder<unknown> {
  const overallRecord = sql`case when kind = 'solved' or kind = 'steps' and ${runsOnEngine("own.language")} or is_late then 0
    else least(overall_record, record) end`;
  return sql`
    with contests as materialized (
      select *, row_number() over ()::integer as contest, ${recordOn(OVERALL)} as overall_record
      from ${contests} as contests
    )
    select contests.*, sizes.board as name, own.board is not null and player_count = 1 as is_lone_own,
      full_points * (player_count * record::float8 + ${DAMPING_PLAYERS}::float8 * ${overallRecord})
        / (player_count + ${DAMPING_PLAYERS}) as worth
    from contests cross join lateral (
      select board, count(*) as player_count, ${counting(sql`min(score)`)} as record from challenge_bests
      where (challenge_id, metric) = (id, kind) and ${board === OVERALL ? sql`board > ${OVERALL}` : sql`board = ${board}`}
      group by board
    ) as sizes
    left join challenge_languages as own on (own.challenge_id, own.board) = (id, sizes.board)
    where ${board !== OVERALL} or is_late is not true`;
}

/**
 * Anyone who may add languages could add twenty copies of one. So of the own languages in which a person is alone,
 * only their best counts.
 */
function pointsByLanguage(contests: RawBuilder<unknown>, board: string): RawBuilder<unknown> {
  const places = sql`
    author_id collate "C" as author_id, contest, id as challenge_id, kind as metric, name as board, score, entry_number,
    is_first, full_points,
    worth / ${counting(sql`score`)} as whole
    from boards, ${placesOn(sql`name`)}`;
  return sql`(
    with boards as materialized (${languageBoards(contests, board)})
    select author_id, challenge_id, metric, board, score, entry_number, is_first and position = 1 as is_first,
      floor(0.5 + case
        when position > 1 then whole * power(${FURTHER_LANGUAGE_SHARE}::float8, position - 1)
        when metric = 'solved' then full_points else whole
      end)::integer as points
    from (
      select *, row_number() over (partition by author_id, contest order by whole desc, entry_number) as position
      from (
        select ${places} where not is_lone_own
        union all
        (select distinct on (1, 2) ${places} where is_lone_own order by 1, 2, whole desc, entry_number)
      ) as places
    ) as ordered
    order by author_id
  )`;
}
