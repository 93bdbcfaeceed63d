import { type RawBuilder, sql } from "kysely";
import type { Database } from "../db/schema.js";
import { OVERALL, type Page, pageWithin } from "./boards.js";
import { FIRST_TALLY, pointsIn, type Scheme, type Tally } from "./points.js";
import type { Metric } from "./shapes.js";

export interface PlayerTotal {
  readonly rank: number;
  readonly authorId: string;
  readonly points: number;
  readonly challengeCount: number;
}

export interface ChallengeResult {
  readonly title: Buffer;
  readonly points: number;
  /** The places that earned the points, by metric, and then with the most points first. */
  readonly places: readonly { metric: Metric; score: number; rank: number; language: string }[];
}

/** Gives the tally of a server's standings of all time. */
export async function loadServerTally(db: Database, guildId: string): Promise<Tally> {
  const chosen = db.selectFrom("standings_schemes").select("scheme").where("guild_id", "=", guildId);
  return (await chosen.executeTakeFirst()) ?? FIRST_TALLY;
}

export async function setServerScheme(db: Database, guildId: string, scheme: Scheme): Promise<void> {
  await db
    .insertInto("standings_schemes")
    .values({ guild_id: guildId, scheme })
    .onConflict((conflict) => conflict.column("guild_id").doUpdateSet({ scheme }))
    .execute();
}

function totalsIn(guildId: string, board: string, tally: Tally): RawBuilder<unknown> {
  return sql`(
    select author_id as "authorId", sum(points) as points, count(*) filter (where is_first) as "challengeCount"
    from ${pointsIn(guildId, board, tally)} as earned group by author_id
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
  tally: Tally = FIRST_TALLY,
): Promise<Page<PlayerTotal>> {
  // Only the page is ranked. Its first row needs a count, since that row may tie with rows on an earlier page.
  const rows = await runTotalsQuery(
    db,
    sql<PlayerTotal & { total: number }>`
      with totals as ${totalsIn(guildId, board, tally)},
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
  tally: Tally = FIRST_TALLY,
): Promise<PlayerTotal | undefined> {
  const rows = await runTotalsQuery(
    db,
    sql<PlayerTotal>`
      select *, (
        select 1 + count(*) from ${totalsIn(guildId, OVERALL, tally)} as other where other.points > own.points
      ) as rank
      from ${totalsIn(guildId, OVERALL, tally)} as own where "authorId" = ${authorId}`,
  );
  return rows[0];
}

/** Gives the places that earned a person their points, with the newest challenge first. */
export function readResults(
  db: Database,
  guildId: string,
  authorId: string,
  offset: number,
  size: number,
  tally: Tally = FIRST_TALLY,
): Promise<ChallengeResult[]> {
  return runTotalsQuery(
    db,
    sql<ChallengeResult>`
      select title, sum(points) as points,
        json_agg(json_build_object('metric', own.metric, 'score', own.score, 'language', language, 'rank', (
          select 1 + count(*) from challenge_bests as other
          where (other.challenge_id, other.metric, other.board) = (id, own.metric, own.board) and other.score < own.score
        )) order by own.metric, points desc, entry_number) as places
      from ${pointsIn(guildId, OVERALL, tally)} as own
      join challenges on id = own.challenge_id
      join challenge_entries as entry on (entry.challenge_id, number) = (id, entry_number)
      where own.author_id = ${authorId}
      group by id order by created_at desc offset ${offset} limit ${size}`,
  );
}

/** Gives what each of these people earned in each challenge of a season, in the order in which those closed. */
export async function readPointsByChallenge(
  db: Database,
  guildId: string,
  authorIds: readonly string[],
  tally: Tally & { readonly seasonNumber: number },
): Promise<number[][]> {
  const rows = await runTotalsQuery(
    db,
    sql<{ points: number[] }>`
      with earned as (
        select author_id, challenge_id, sum(points) as points from ${pointsIn(guildId, OVERALL, tally)} as earned
        where author_id = any(${authorIds}) group by author_id, challenge_id
      )
      select json_agg(coalesce(points, 0) order by deadline, created_at, id) as points
      from unnest(${authorIds}::text[]) with ordinality as players (player_id, position) cross join challenges
      left join earned on (author_id, challenge_id) = (player_id, id)
      where guild_id = ${guildId} and season_number = ${tally.seasonNumber}
      group by position order by position`,
  );
  return rows.map(({ points }) => points);
}
