// A closed challenge's solutions are all the entries that hold a place on any of its boards.

import { type RawBuilder, sql } from "kysely";
import { countRows, type Database } from "../db/schema.js";
import {
  type BoardKey,
  type BoardRow,
  countBoard,
  OVERALL,
  type Page,
  pageWithin,
  scoreColumn,
} from "./boards.js";
import { type Challenge, metricsOf } from "./challenges.js";
import { boardColumn, boardOf } from "./own/names.js";
import type { Metric } from "./shapes.js";

/** A place is an entry's rank on one board. */
export interface Place extends Omit<BoardKey, "challengeId"> {
  readonly rank: number;
}

export interface Solution extends Omit<BoardRow, "rank"> {
  readonly places: readonly Place[];
}

/**
 * Reads one solution, in the order of the key's metric. The overall board has one entry for each player, but here
 * `OVERALL` takes in a player's best in every language and by both metrics.
 */
export async function readSolution(
  db: Database,
  challenge: Challenge,
  { metric, board }: BoardKey,
  wanted: number,
): Promise<Page<Solution>> {
  const metrics = metricsOf(challenge.scoring);
  const solutions = db
    .selectFrom("challenge_entries")
    .where("challenge_id", "=", challenge.id)
    .where(sql<boolean>`number in (select entry_number from challenge_bests where ${isScored(challenge)})`)
    .$if(board !== OVERALL, (query) => query.where(boardColumn("language"), "=", board));
  const page = pageWithin(await countRows(solutions), wanted, 1);
  const row = await solutions
    .select(["author_id as authorId", "language", "number as entryNumber"])
    .select(scoreColumn(metric).as("score"))
    .orderBy("score")
    .orderBy("arrived_at")
    .orderBy("number")
    .offset(page.index)
    .limit(1)
    .executeTakeFirst();
  if (row === undefined) return { ...page, rows: [] };
  return { ...page, rows: [{ ...row, places: await readPlaces(db, challenge.id, metrics, row) }] };
}

function isScored({ id, scoring }: Challenge): RawBuilder<boolean> {
  return sql`challenge_id = ${id} and metric = any(${metricsOf(scoring)})`;
}

async function readPlaces(
  db: Database,
  challengeId: string,
  metrics: readonly Metric[],
  { authorId, language, entryNumber }: Omit<Solution, "places">,
): Promise<Place[]> {
  const places: Place[] = [];
  for (const metric of metrics) {
    for (const board of [OVERALL, boardOf(language)]) {
      const { own } = await countBoard(db, { challengeId, metric, board }, authorId);
      if (own?.entryNumber === entryNumber) places.push({ metric, board, rank: own.rank });
    }
  }
  return places;
}
