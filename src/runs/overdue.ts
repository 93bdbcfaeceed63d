import { type RawBuilder, sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";

/** Work untouched for this long may have lost its job. Queueing one that still exists does nothing. */
export const OVERDUE_SECONDS = 3;
/** Bounds one sweep's work; the rest waits for the next. */
export const BATCH_SIZE = 500;

/**
 * For a table with `created_at` and `dispatched_at`. Each wait is a quarter of the row's age, so that a long
 * outage at Discord is not hammered.
 */
export const isDueAgain: RawBuilder<boolean> = sql`
  dispatched_at + (dispatched_at - created_at) / 4 < ${secondsFromNow(-OVERDUE_SECONDS)}`;
