import { type RawBuilder, sql } from "kysely";
import { unionAll } from "../db/schema.js";
import type { Context } from "./context.js";
import type { Lane } from "./dispatch.js";
import type { TaskRow, TaskTable } from "./task-table.js";

/** How long the machine thread may spend on one slice. */
export interface SliceTimes {
  readonly sliceMs: number;
  /** If this is set, a slice that is stuck in one step for this long is thrown away, to free the thread. */
  readonly abortAfterMs?: number;
}

/** Most programs end within a quick slice. */
const QUICK_TIMES: SliceTimes = { sliceMs: 20, abortAfterMs: 200 };
/** One person's time in each round of the slow lane. It is long enough to repay the cost of storing a snapshot. */
export const SLOW_TURN_MS = 250;
/** Below this, a slice is mostly the cost of loading and storing it. */
const MIN_SLOW_SLICE_MS = 20;

/** A subquery with a row for each task, of any kind, that is in a lane or on a worker. */
export function computingTasks(
  tables: readonly TaskTable[],
): RawBuilder<Pick<TaskRow, "author_id" | "guild_id">> {
  const selects = tables.map(
    ({ name, isComputing, isCounted = isComputing }) =>
      sql`select author_id, guild_id from ${sql.table(name)} where ${isCounted}`,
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
  if (lane === "quick") return QUICK_TIMES;
  const { count } = await db
    .selectFrom(computingTasks(taskTables).as("computing"))
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("author_id", "=", userId)
    .executeTakeFirstOrThrow();
  return { sliceMs: Math.max(MIN_SLOW_SLICE_MS, SLOW_TURN_MS / Math.max(1, count)) };
}
