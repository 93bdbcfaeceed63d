import { type RawBuilder, sql } from "kysely";
import { type Database, unionAll } from "../db/schema.js";
import { SMALL_MACHINE_BYTES } from "../settings/limits.js";
import type { Context } from "./context.js";
import type { Afterwards, Job, Lane } from "./dispatch.js";
import type { SliceBudget, SliceTimes } from "./slice-budget.js";
import { cacheBudget, readBytesOf, storedBytes } from "./storage.js";
import { payerOf, revise, type TaskRow, type TaskTable } from "./task-table.js";

/** Most programs end within a quick slice. Ten slices that are stuck hold the lane for half a second. */
const QUICK_TIMES: SliceTimes = { sliceMs: 20, abortAfterMs: 50 };
/** A resident machine is not stored, so its slices only have to be short enough for Stop and the live message. */
const LARGE_TIMES: SliceTimes = { sliceMs: 500 };
/** One person's time in each round of the slow lane. It is long enough to repay the cost of storing a snapshot. */
export const SLOW_TURN_MS = 250;
/** Below this, a slice is mostly the cost of loading and storing it. */
const MIN_SLOW_SLICE_MS = 20;

/** A snapshot of this size is always stored. That is enough for nearly every program that is written by hand. */
export const SMALL_SNAPSHOT_BYTES = 2 ** 15;
/** A larger snapshot would hold the slow lane for more than a second. */
export const MAX_SNAPSHOT_BYTES = 2 ** 20;
/** Each snapshot leaves a dead row, and this is about as fast as a small server's vacuuming frees them. */
const WRITTEN_BYTES_PER_MS = 2 ** 10;

/** What storing this many bytes costs, in a lane's time. */
export function writingMs(bytes: number): number {
  return bytes / WRITTEN_BYTES_PER_MS;
}

/** A subquery with a row for each task, of any kind, that is in a lane or on a worker. Its author is its payer. */
export function computingTasks(
  tables: readonly TaskTable[],
): RawBuilder<Pick<TaskRow, "author_id" | "guild_id">> {
  const selects = tables.map(
    (table) => sql`
      select ${payerOf(table)} as author_id, guild_id from ${sql.table(table.name)}
      where ${table.isCounted ?? table.isComputing}`,
  );
  return sql`(${unionAll(selects)})`;
}

/**
 * The slow lane goes round in order, so dividing a person's turn among their tasks gives all people the same time.
 * Someone with five tasks gets five slices of 50 ms in a round.
 */
export async function sliceTimes(
  { db, taskTables }: Context,
  lane: Lane,
  userId: string,
): Promise<SliceTimes> {
  if (lane !== "slow") return lane === "quick" ? QUICK_TIMES : LARGE_TIMES;
  const { count } = await db
    .selectFrom(computingTasks(taskTables).as("computing"))
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("author_id", "=", userId)
    .executeTakeFirstOrThrow();
  return { sliceMs: Math.max(MIN_SLOW_SLICE_MS, SLOW_TURN_MS / Math.max(1, count)) };
}

/** `snapshotBytes` is the size of the snapshot that the slice starts from, which the next one will replace. */
export async function sliceBudget(
  context: Context,
  { kind }: TaskTable,
  { id, lane, author_id: userId, payerId = userId }: TaskRow & { readonly payerId?: string },
  { snapshotBytes, isStorageFull }: { readonly snapshotBytes: number; readonly isStorageFull: boolean },
): Promise<SliceBudget> {
  const times = await sliceTimes(context, lane, payerId);
  if (lane === "large") return { ...times, residentKey: `${kind}/${id}` };
  const small = { ...times, maxHeldBytes: SMALL_MACHINE_BYTES, maxSnapshotBytes: SMALL_SNAPSHOT_BYTES };
  if (lane === "quick" || isStorageFull || context.isDiskNearlyFull?.()) return small;
  const cachedBytes = await readBytesOf(context.db, storedBytes(context, "cache", userId));
  const roomBytes = cacheBudget(context.limits.userStoredBytes) - cachedBytes + snapshotBytes;
  return {
    ...small,
    sliceMs: Math.max(times.sliceMs, writingMs(snapshotBytes)),
    maxSnapshotBytes: Math.max(SMALL_SNAPSHOT_BYTES, Math.min(roomBytes, MAX_SNAPSHOT_BYTES)),
  };
}

/** Gives each person in a lane, with the number of their tasks there. */
export async function countTasksIn(
  { db, taskTables }: Pick<Context, "db" | "taskTables">,
  lane: Lane,
): Promise<Map<string, number>> {
  const selects = taskTables.map(
    (table) => sql`
      select ${payerOf(table)} as author_id from ${sql.table(table.name)}
      where (${table.isComputing}) and lane = ${lane}`,
  );
  const { rows } = await sql<{ author_id: string; count: number }>`
    select author_id, count(*) from (${unionAll(selects)}) as tasks group by author_id`.execute(db);
  return new Map(rows.map(({ author_id, count }) => [author_id, count]));
}

/** Finds who pays for a job. Returns undefined if the job is outdated. */
export async function findPayer(
  db: Database,
  table: TaskTable,
  { id, revision }: Job,
): Promise<string | undefined> {
  const { rows } = await sql<Pick<TaskRow, "author_id">>`
    select ${payerOf(table)} as author_id from ${sql.table(table.name)}
    where id = ${id} and revision = ${revision} and (${table.isComputing})`.execute(db);
  return rows[0]?.author_id;
}

/** Sends a task to the back of a lane without computing it. */
export async function postpone(
  { db, dispatch }: Context,
  table: TaskTable,
  job: Job,
  lane: Lane,
): Promise<void> {
  const afterwards: Afterwards = [];
  await revise(db, table, job, { lane, attempts: sql`attempts` }, afterwards);
  for (const action of afterwards) await action(dispatch);
}
