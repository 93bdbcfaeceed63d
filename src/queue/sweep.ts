// The queues may lose any job. These queries find the rows whose job is overdue, and queue the job again.
import { type RawBuilder, sql } from "kysely";
import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import type { Context } from "./context.js";
import type { Job } from "./dispatch.js";
import type { TaskRow, TaskTable } from "./task-table.js";

/** A row that is untouched for this long may have lost its job. Queueing a job that still exists does nothing. */
export const OVERDUE_SECONDS = 3;
/** One sweep handles at most this many rows of a kind, and leaves the rest for the next sweep. */
export const SWEEP_BATCH_SIZE = 500;

/** The rows that owe Discord a message. Their table has a `dispatched_at` column. */
export interface OwedRows {
  /** The `kind` of the delivery that sends the message. */
  readonly kind: string;
  readonly table: keyof Tables;
  readonly isOwed: RawBuilder<boolean>;
  /** The column that says since when the message has been owed. */
  readonly owedSince: string;
  /** Three expressions, which give the delivery's bot, id and revision. */
  readonly job: Readonly<Record<"botId" | "id" | "revision", RawBuilder<unknown>>>;
}

/** The `from` and `where` of a query for the tasks that may have lost their jobs. */
export function overdueTasks({ name, isComputing, revisedAt }: TaskTable): RawBuilder<unknown> {
  return sql`from ${sql.table(name)} where (${isComputing}) and ${isOlderThan(revisedAt, OVERDUE_SECONDS)}`;
}

/** Picks the rows whose delivery is to be queued again. */
export function isOverdue({ isOwed, owedSince }: OwedRows): RawBuilder<boolean> {
  return sql`(${isOwed}) and ${isDueAgain(owedSince)}`;
}

export async function queueOverdueTasks({ db, dispatch }: Context, table: TaskTable): Promise<void> {
  const revisedAt = sql.ref(table.revisedAt);
  const { rows } = await sql<Pick<TaskRow, "id" | "revision" | "lane"> & { idleSeconds: number }>`
    select id, revision, lane, date_part('epoch', now() - ${revisedAt}) as "idleSeconds"
    ${overdueTasks(table)}
    order by ${revisedAt}`.execute(db);
  for (const lane of new Set(rows.map((row) => row.lane))) {
    // A lane keeps its order, so a job is missing only if its row has waited longer than the job at the front.
    const waitSeconds = (await dispatch.waitSecondsIn?.(lane)) ?? 0;
    const missing = rows.filter((row) => row.lane === lane && row.idleSeconds > waitSeconds);
    for (const { id, revision } of missing.slice(0, SWEEP_BATCH_SIZE))
      await dispatch.task(lane, { kind: table.kind, id, revision });
  }
}

export async function queueOverdueDeliveries({ db, dispatch }: Context, owed: OwedRows): Promise<void> {
  const { kind, job } = owed;
  const { rows } = await sql<Omit<Job, "kind"> & { botId: string }>`
    update ${sql.table(owed.table)} set dispatched_at = now()
    where ${inBatch(owed.table, isOverdue(owed))}
    returning ${job.botId} as "botId", ${job.id} as id, ${job.revision} as revision`.execute(db);
  for (const { botId, id, revision } of rows) await dispatch.delivery(botId, { kind, id, revision });
}

/** Tells the sweep that these deliveries are in a bot's hands, so that it does not queue them again. */
export async function markDispatched(db: Database, owed: OwedRows, ids: readonly string[]): Promise<void> {
  const table = sql.table(owed.table);
  const isHeld = sql<boolean>`(${owed.isOwed}) and (${owed.job.id})::text = any(${ids})`;
  await sql`
    update ${table} set dispatched_at = now()
    where ctid = any(array(select ctid from ${table} where ${isHeld} for update skip locked))`.execute(db);
}

/**
 * Each wait grows by a quarter of the time that the message has been owed, so that Discord is not hammered in a
 * long outage. A message that has been owed for a minute is tried again after 3 + 15 seconds.
 */
export function isDueAgain(owedSince: string): RawBuilder<boolean> {
  return sql`dispatched_at + (dispatched_at - ${sql.ref(owedSince)}) / 4 < ${secondsFromNow(-OVERDUE_SECONDS)}`;
}

/** Deletes one batch of the rows that meet the condition. */
export async function deleteBatch(
  db: Database,
  table: keyof Tables,
  condition: RawBuilder<boolean>,
): Promise<void> {
  await sql`delete from ${sql.table(table)} where ${inBatch(table, condition)}`.execute(db);
}

export function isOlderThan(column: string, seconds: number): RawBuilder<boolean> {
  return sql`${sql.ref(column)} < ${secondsFromNow(-seconds)}`;
}

/** Picks rows by `ctid`, which every table has. Locked rows are skipped, so that sweeps never wait for each other. */
function inBatch(table: keyof Tables, condition: RawBuilder<boolean>): RawBuilder<boolean> {
  return sql`ctid = any(array(
    select ctid from ${sql.table(table)} where ${condition} limit ${SWEEP_BATCH_SIZE} for update skip locked))`;
}
