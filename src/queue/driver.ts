import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import type { Limits } from "../settings/limits.js";
import { type Context, transact } from "./context.js";
import type { Afterwards, Job } from "./dispatch.js";
import { countTasksIn, sliceBudget } from "./lanes.js";
import type { ThreadRequest } from "./machine-thread.js";
import { OUTGROWN, type OutgrownResult, type SliceBudget, type SliceReport } from "./slice-budget.js";
import { payerOf, revise, type TaskRow, type TaskTable } from "./task-table.js";

/** Restarts may interrupt a slice a few times, but a slice that kills its worker every time must be given up. */
export const MAX_ATTEMPTS = 5;

/** What a kind of task says about itself. The driver does the rest, in the same way for every kind. */
export interface TaskKind<
  Kind extends string = string,
  Row extends TaskRow = TaskRow,
  Request extends ThreadRequest = ThreadRequest,
  Result = unknown,
  Locked extends Revised = Revised,
> {
  readonly table: TaskTable<Kind>;
  /** Reads what the machine thread needs for the next slice. Returning nothing abandons the task. */
  load(db: Database, row: Row): Promise<Loaded<Request> | undefined>;
  /** Counts a slice in the metrics, even a slice that turns out to be outdated. */
  measure?(row: Row, outcome: SliceOutcome<Result>): void;
  /** Locks the row, after anything that must be locked before it, and reads the row as it is now. */
  lock(db: Database, row: Row): Promise<Locked | undefined>;
  /** Stores the slice's outcome. It must `revise` or delete the row. */
  commit(change: LockedChange<Locked>, slice: Slice<Row, Request, Result>): Promise<void>;
  /** Tells the task's person that it is under way, when it may have to wait a while for the large lane. */
  showWaiting?(change: LockedChange<Locked>): Promise<void>;
}

/** The function that does a kind's slices in the machine thread. It takes data and gives data. */
export type ComputationOf<Of> =
  Of extends TaskKind<string, infer _Row, infer Request, infer Result, infer _Locked>
    ? (request: Request) => Result | OutgrownResult
    : never;

type Revised = Pick<TaskRow, "revision">;

/** A request before the driver has added its budget. */
type Loaded<Request> = Omit<Request, keyof SliceBudget> & {
  /** The size of the stored snapshot in the request. */
  readonly snapshotBytes?: number | undefined;
};

type WithBudget<Request> = Loaded<Request> &
  SliceBudget & { readonly isRetry: boolean; readonly userId: string };

/** What a slice has cost, and whom. */
export interface SliceReceipt extends Required<Pick<SliceReport, "savedBytes" | "holdsLane">> {
  readonly userId: string;
}

/** A `Failure` means that the thread had to be ended from outside. */
export type SliceOutcome<Result> = Result | Failure | { readonly kind: "abandoned" };

interface Slice<Row, Request, Result> {
  /** The row as it was when the slice was claimed. */
  readonly row: Row;
  /** An abandoned slice has no request. */
  readonly request: Loaded<Request> | undefined;
  readonly outcome: SliceOutcome<Result>;
}

/** An open transaction that holds the lock on a task's row. */
export interface LockedChange<Locked> {
  readonly db: Database;
  readonly limits: Limits;
  readonly locked: Locked;
  readonly afterwards: Afterwards;
}

/** Does the one slice that a job names. A job that is outdated, or is delivered twice, changes nothing. */
export async function driveTask<
  Row extends TaskRow,
  Request extends ThreadRequest,
  Result,
  Locked extends Revised,
>(
  context: Context,
  kind: TaskKind<string, Row, Request, Result, Locked>,
  job: Job,
  compute: (request: WithBudget<Request>) => Promise<Result | Failure | OutgrownResult>,
  isStorageFull = false,
): Promise<SliceReceipt | undefined> {
  const row = await claim<Row & { readonly payerId: string }>(context.db, kind.table, job);
  if (row === undefined) return undefined;
  const request = row.attempts > MAX_ATTEMPTS ? undefined : await kind.load(context.db, row);
  const storage = { snapshotBytes: request?.snapshotBytes ?? 0, isStorageFull };
  const outcome: SliceOutcome<Result> | OutgrownResult =
    request === undefined
      ? { kind: "abandoned" }
      : await compute({
          ...request,
          ...(await sliceBudget(context, kind.table, row, storage)),
          isRetry: row.attempts > 1,
          userId: row.payerId,
        });
  if (isOutgrown(outcome))
    await changeIfCurrent(context, kind.lock, row, (change) => moveToLargeLane(context, kind, row, change));
  else {
    kind.measure?.(row, outcome);
    await transact(context, async (db, afterwards) => {
      const locked = await kind.lock(db, row);
      if (row.lane === "large") await forgiveAttempts(db, kind.table, row, request ? 1 : row.attempts);
      if (locked?.revision === row.revision)
        await kind.commit({ db, limits: context.limits, locked, afterwards }, { row, request, outcome });
    });
  }
  const { savedBytes = 0, holdsLane = false } = outcome as SliceReport;
  return { userId: row.payerId, savedBytes, holdsLane };
}

function isOutgrown(outcome: unknown): outcome is OutgrownResult {
  return (outcome as Partial<OutgrownResult>).kind === OUTGROWN.kind;
}

async function moveToLargeLane<Locked extends Revised>(
  { taskTables }: Context,
  kind: Pick<TaskKind<string, TaskRow, ThreadRequest, unknown, Locked>, "table" | "showWaiting">,
  row: TaskRow,
  change: LockedChange<Locked>,
): Promise<void> {
  const { db, afterwards } = change;
  if ((await countTasksIn({ db, taskTables }, "large")).size > 0) await kind.showWaiting?.(change);
  await revise(db, kind.table, row, { lane: "large" }, afterwards);
}

/** `revise` keeps a large task's attempts, so a slice that did not die takes its own back, even if it is outdated. */
async function forgiveAttempts(
  db: Database,
  table: TaskTable,
  { id }: TaskRow,
  count: number,
): Promise<void> {
  await sql`
    update ${sql.table(table.name)} set attempts = greatest(0, attempts - ${count}) where id = ${id}`.execute(
    db,
  );
}

/** Counts the attempt before the work starts, so that an attempt which kills its worker is counted too. */
async function claim<Row>(db: Database, table: TaskTable, { id, revision }: Job): Promise<Row | undefined> {
  // The claim does not wait for the disk. If the database crashes and forgets an attempt, no harm is done.
  const { rows } = await sql<Row>`
    update ${sql.table(table.name)} set attempts = attempts + 1
    where id = ${id} and revision = ${revision} and (${table.isComputing})
    returning *, ${payerOf(table)} as "payerId", set_config('synchronous_commit', 'off', true)`.execute(db);
  return rows[0];
}

/** Locks a row and changes it, unless the row has been revised or deleted since it was read. */
export function changeIfCurrent<Row extends Revised, Locked extends Revised>(
  context: Context,
  lock: (db: Database, row: Row) => Promise<Locked | undefined>,
  row: Row,
  apply: (change: LockedChange<Locked>) => Promise<void>,
): Promise<void> {
  return transact(context, async (db, afterwards) => {
    const locked = await lock(db, row);
    if (locked?.revision === row.revision) await apply({ db, limits: context.limits, locked, afterwards });
  });
}
