import type { Database } from "../db/schema.js";
import type { Limits } from "../settings/limits.js";
import type { Afterwards, Dispatcher } from "./dispatch.js";
import type { TaskTable } from "./task-table.js";

/** What every rule of every feature is given. */
export interface Context {
  readonly db: Database;
  readonly dispatch: Dispatcher;
  readonly limits: Limits;
  /** The tables of all kinds of task, since a person's limits and turn count their work of every kind. */
  readonly taskTables: readonly TaskTable[];
  /** Says whether the database's disk is too full for new work. It asks the system, and costs no statement. */
  readonly isDiskNearlyFull?: () => boolean;
}

/** Makes a change in one transaction, and then queues the jobs that the change put in `afterwards`. */
export async function transact<Result>(
  { db, dispatch }: Pick<Context, "db" | "dispatch">,
  change: (db: Database, afterwards: Afterwards) => Promise<Result>,
): Promise<Result> {
  const afterwards: Afterwards = [];
  const result = await db.transaction().execute((transaction) => change(transaction, afterwards));
  for (const action of afterwards) await action(dispatch);
  return result;
}
