// The budget for what people keep in the database. docs/budgets.md explains its parts.
import { type RawBuilder, sql } from "kysely";
import { type Database, unionAll } from "../db/schema.js";
import { KeyedMutex } from "../mutex.js";
import type { Limits } from "../settings/limits.js";
import type { Context } from "./context.js";
import { type Allowance, perMinute } from "./rate-windows.js";
import type { StoredRows } from "./task-table.js";

/** A row takes about this much besides its text, with its indexes and the small rows that go with it. */
export const ROW_BYTES = 1024;
/** A person's work under way may fill this part of a budget, and their snapshots this part. History has the rest. */
const WORK_PART = 1 / 2;
const CACHE_PART = 1 / 4;
/** An allowance's count must fit the database's integers. */
const MAX_BYTES_PER_MINUTE = 2 ** 30;
/** Sending less than this to the database takes no longer than any other statement. */
const MIN_LARGE_WRITE_BYTES = 2 ** 16;

type StorageContext = Pick<Context, "db" | "limits" | "taskTables">;

export function storedRowsOf({ taskTables }: Pick<Context, "taskTables">): StoredRows[] {
  return taskTables.flatMap(({ stored = [] }) => stored);
}

/** The clauses that pick the rows of some people, or of everyone. */
export function fromWhere(
  { table, join = sql``, which }: StoredRows,
  userIds?: readonly string[],
): RawBuilder<unknown> {
  const whose = userIds === undefined ? sql`` : sql`and author_id = any(${userIds})`;
  return sql`from ${sql.table(table)} ${join} where (${which}) ${whose}`;
}

/** An expression for the bytes of one use: those of one person, or of everyone. */
export function storedBytes(
  context: StorageContext,
  use: StoredRows["use"],
  userId?: string,
): RawBuilder<number> {
  const sums = storedRowsOf(context)
    .filter((rows) => rows.use === use)
    .map(
      (rows) =>
        sql`select sum(${rows.bytes}) as bytes ${fromWhere(rows, userId === undefined ? undefined : [userId])}`,
    );
  return sums.length === 0
    ? sql`0`
    : sql`(select coalesce(sum(bytes), 0)::bigint from (${unionAll(sums)}) as sums)`;
}

export async function readBytesOf(db: Database, bytes: RawBuilder<number>): Promise<number> {
  return (await db.selectNoFrom(bytes.as("bytes")).executeTakeFirstOrThrow()).bytes;
}

export function workBudget(budgetBytes: number): number {
  return Math.floor(budgetBytes * WORK_PART);
}

export function cacheBudget(budgetBytes: number): number {
  return Math.floor(budgetBytes * CACHE_PART);
}

/** History always has what the other two parts can never take. */
export function minHistoryBudget(budgetBytes: number): number {
  return Math.floor(budgetBytes * (1 - WORK_PART - CACHE_PART));
}

/**
 * A deleted row takes space until PostgreSQL has vacuumed it, so what a person writes is limited as well as what they
 * keep. Without this, editing a large command again and again would fill the disk.
 */
export function writing(limits: Limits, userId: string, bytes: number): Allowance {
  const count = Math.min(workBudget(limits.userStoredBytes), MAX_BYTES_PER_MINUTE);
  return { ...perMinute(userId, "bytes", count), amount: bytes };
}

const largeWrites = new KeyedMutex();

/** A process makes one large write at a time, so that a burst of them leaves its other connections to everyone else. */
export function oneLargeAtATime<Result>(bytes: number, write: () => Promise<Result>): Promise<Result> {
  return bytes < MIN_LARGE_WRITE_BYTES ? write() : largeWrites.take("", write);
}
