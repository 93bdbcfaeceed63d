// In an open run, each input is a contribution: it has an author, and one of the run's replies shows it.
import { sql } from "kysely";
import type { Database } from "../db/schema.js";

/** A message has room for this many beside its output. It counts any further ones. */
export const MAX_SHOWN_CONTRIBUTIONS = 20;
/** However many share a message, each is shown whole if it has no more characters than this. */
export const MIN_SHOWN_CONTRIBUTION_LENGTH = 8;
/** No message shows more of one input than this. */
const MAX_LOADED_BYTES = 512;

export interface Contribution {
  /** Its place among all of the run's inputs, which is also the number that Undo names. */
  readonly number: number;
  readonly authorId: string;
  readonly bytes: Buffer;
  /** The run ended before the program had read any of it. */
  readonly isLate: boolean;
}

export interface Contributions {
  readonly shown: readonly Contribution[];
  readonly count: number;
  readonly lateCount: number;
}

const START_BYTE = sql<number>`end_byte - octet_length(bytes)`;

/**
 * Gives a reply the contributions that no reply has answered. `readBytes` is how much input the program has read. If a
 * slice was cut short, that is not known, and the program counts as having read the first contribution that waits.
 */
export async function assignContributions(
  db: Database,
  runId: string,
  replyNumber: number,
  readBytes: number | undefined,
): Promise<void> {
  const isUnanswered = sql<boolean>`
    run_id = ${runId} and author_id is not null and end_byte is not null and (reply_number is null or is_late)`;
  const reached =
    readBytes ??
    sql<number>`greatest(
      (select input_read_bytes from runs where id = ${runId}),
      (select min(${START_BYTE}) + 1 from run_inputs where ${isUnanswered}))`;
  await db
    .updateTable("run_inputs")
    .set({ reply_number: replyNumber, is_late: sql`${START_BYTE} >= ${reached}` })
    .where(isUnanswered)
    .execute();
}

export async function loadContributions(
  db: Database,
  runId: string,
  replyNumber: number,
): Promise<Contributions> {
  const { rows } = await sql<Contribution & Omit<Contributions, "shown">>`
    select number, author_id as "authorId", substring(bytes for ${MAX_LOADED_BYTES}::integer) as bytes,
      is_late as "isLate", count(*) over () as count, count(*) filter (where is_late) over () as "lateCount"
    from (
      select *, row_number() over (order by end_byte) as number from run_inputs
      where run_id = ${runId} and end_byte is not null) as inputs
    where reply_number = ${replyNumber}
    order by number limit ${MAX_SHOWN_CONTRIBUTIONS}`.execute(db);
  return { shown: rows, count: rows[0]?.count ?? 0, lateCount: rows[0]?.lateCount ?? 0 };
}
