import { type RawBuilder, sql } from "kysely";
import type { Database, Lane } from "../db/schema.js";
import type { SliceRequest } from "../runs/compute-slice.js";

export type SliceTimes = Pick<SliceRequest, "sliceMs" | "abortAfterMs">;

/** Most programs end within a quick slice. */
const QUICK_TIMES: SliceTimes = { sliceMs: 20, abortAfterMs: 200 };
/** One person's time in each round of the slow lane: long enough to repay storing a snapshot. */
export const SLOW_TURN_MS = 250;
/** Below this, a slice is mostly the cost of loading and storing it. */
const MIN_SLOW_SLICE_MS = 20;

/** A row for each thing that is in a lane or on a worker. */
export const COMPUTING: RawBuilder<{ author_id: string; guild_id: string | null }> = sql`(
  select author_id, guild_id from runs where state = 'running'
  union all select author_id, guild_id from debug_sessions where is_moving
  union all select author_id, guild_id from judgings where state in ('running', 'held')
)`;

/** The slow lane goes round in order, so dividing a person's turn among their jobs gives all people the same. */
export async function sliceTimes(db: Database, lane: Lane, userId: string): Promise<SliceTimes> {
  if (lane === "quick") return QUICK_TIMES;
  const { count } = await db
    .selectFrom(COMPUTING.as("computing"))
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("author_id", "=", userId)
    .executeTakeFirstOrThrow();
  return { sliceMs: Math.max(MIN_SLOW_SLICE_MS, SLOW_TURN_MS / Math.max(1, count)) };
}
