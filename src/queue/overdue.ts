import { type RawBuilder, sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";

/** Work untouched for this long may have lost its job. Queueing one that still exists does nothing. */
export const OVERDUE_SECONDS = 3;
/** Bounds one sweep's work; the rest waits for the next. */
export const BATCH_SIZE = 500;

/**
 * For a table with `dispatched_at`. Each wait is a quarter of the time that the row has been owed, so that a long
 * outage at Discord is not hammered.
 */
export function isDueAgain(owedSince: "created_at" | "changed_at"): RawBuilder<boolean> {
  return sql`dispatched_at + (dispatched_at - ${sql.ref(owedSince)}) / 4 < ${secondsFromNow(-OVERDUE_SECONDS)}`;
}
