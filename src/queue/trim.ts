// Keeps the database within its budget, by deleting the history of those who have the most.
import { sql } from "kysely";
import { unionAll } from "../db/schema.js";
import type { Context } from "./context.js";
import { fromWhere, minHistoryBudget, readBytesOf, storedRowsOf } from "./storage.js";
import { SWEEP_BATCH_SIZE } from "./sweep.js";

const TRIM_DELAY_MS = 5000;
/** Trimming for everyone reads every row, so in a large database it is rarer, to take only this part of the time. */
const MAX_TRIMMING_PART = 1 / 50;

interface Holding {
  readonly userId: string;
  readonly bytes: number;
  /** The part of `bytes` that is in tables of history, or of caches that can be deleted. */
  readonly spareBytes: number;
}

/** Trims for some people, or for everyone. Returns true if they overfill the total, and so have less than their budgets. */
export async function trimStorage(context: Context, userIds?: readonly string[]): Promise<boolean> {
  const { userStoredBytes, totalStoredBytes } = context.limits;
  const holdings = await readHoldings(context, userIds);
  const sizes = holdings.map(({ bytes }) => bytes);
  const budgetBytes = Math.min(userStoredBytes, fairLimit(sizes, totalStoredBytes));
  for (const { userId, bytes, spareBytes } of holdings) {
    const excessBytes = Math.min(bytes - budgetBytes, spareBytes - minHistoryBudget(budgetBytes));
    if (excessBytes > 0) await deleteSpare(context, userId, excessBytes);
  }
  return budgetBytes < userStoredBytes;
}

/** The highest limit for each person at which all fit the total. Sizes 1, 5 and 9 fit 9 at a limit of 4. */
export function fairLimit(sizes: readonly number[], total: number): number {
  let left = total;
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const evenPart = Math.floor(left / (sizes.length - index));
    if (size > evenPart) return evenPart;
    left -= size;
  }
  return Number.POSITIVE_INFINITY;
}

async function readHoldings(context: Context, userIds: readonly string[] | undefined): Promise<Holding[]> {
  const selects = storedRowsOf(context).map(
    (rows) => sql`
      select author_id, ${rows.bytes} as bytes, ${sql.lit(rows.unusedSince !== undefined)} as is_spare ${fromWhere(rows, userIds)}`,
  );
  const { rows } = await sql<Holding>`
    select author_id as "userId", sum(bytes)::bigint as bytes,
      coalesce(sum(bytes) filter (where is_spare), 0)::bigint as "spareBytes"
    from (${unionAll(selects)}) as stored group by author_id`.execute(context.db);
  return rows;
}

/** Caches go first. Rows then go in the order of their size times their age, so one large run goes before many small. */
async function deleteSpare(context: Context, userId: string, excessBytes: number): Promise<void> {
  const { db } = context;
  const spare = storedRowsOf(context).filter(({ unusedSince }) => unusedSince !== undefined);
  const selects = spare.map(
    (rows, index) => sql`
      select ${sql.lit(index)} as source, ${sql.table(rows.table)}.ctid, ${rows.bytes} as bytes,
        ${sql.lit(rows.use === "cache")} as is_cache,
        (${rows.bytes}) * date_part('epoch', now() - (${rows.unusedSince})) as weight
      ${fromWhere(rows, [userId])}`,
  );
  const { rows } = await sql<{ source: number; ctid: string }>`
    select source, ctid from (
      select *, sum(bytes) over (order by is_cache desc, weight desc, source, ctid) - bytes as freed_bytes
      from (${unionAll(selects)}) as spare where weight is not null
    ) as ranked where freed_bytes < ${excessBytes} order by freed_bytes limit ${SWEEP_BATCH_SIZE}`.execute(
    db,
  );
  for (const [index, each] of spare.entries()) {
    const ctids = rows.filter(({ source }) => source === index).map(({ ctid }) => ctid);
    if (ctids.length === 0) continue;
    const table = sql.table(each.table);
    // The conditions are repeated because another row may have taken a place meanwhile.
    await sql`
      delete from ${table} where ctid = any(array(
        select ${table}.ctid ${fromWhere(each, [userId])}
          and ${table}.ctid = any(${ctids}::tid[]) and (${each.unusedSince}) is not null
        for update skip locked))`.execute(db);
  }
}

/** Trims for the people whose tasks a worker has had, since nothing is stored without one. An idle worker never trims. */
export class Trimmer {
  isFull = false;
  private readonly userIds = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private trimming: Promise<void> = Promise.resolve();
  private everyoneDueMs = 0;

  constructor(
    private readonly context: Context,
    private readonly onError: (error: unknown) => void,
  ) {}

  trimSoon(userId: string): void {
    this.userIds.add(userId);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.trimming = this.trimming.then(() => this.trim()).catch(this.onError);
    }, TRIM_DELAY_MS);
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    return this.trimming;
  }

  private async trim(): Promise<void> {
    const { context } = this;
    const userIds = [...this.userIds];
    this.userIds.clear();
    await trimStorage(context, userIds);
    const startMs = performance.now();
    if (startMs < this.everyoneDueMs) return;
    try {
      // While the whole database is smaller than the total, nothing needs adding up.
      const databaseBytes = await readBytesOf(context.db, sql`pg_database_size(current_database())`);
      this.isFull = databaseBytes > context.limits.totalStoredBytes && (await trimStorage(context));
    } finally {
      this.everyoneDueMs = startMs + (performance.now() - startMs) / MAX_TRIMMING_PART;
    }
  }
}
