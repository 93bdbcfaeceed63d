import { sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import { MINUTE_SECONDS } from "../settings/limits.js";
import { deleteBatch, isOlderThan } from "./sweep.js";

declare module "../db/schema.js" {
  interface Tables {
    rate_windows: { owner_id: string; name: string; used: number; ends_at: Date };
  }
}

/** An allowance permits `count` uses in a window of `seconds`. The window opens with the first use. */
export interface Allowance {
  /** The id of a user, a server or a channel. */
  readonly ownerId: string;
  readonly name: string;
  readonly count: number;
  readonly seconds: number;
  /** How many uses to take at once. They are all granted if any use is left. The default is 1. */
  readonly amount?: number;
}

export function perMinute(ownerId: string, name: string, count: number): Allowance {
  return { ownerId, name, count, seconds: MINUTE_SECONDS };
}

export interface Exhausted {
  readonly allowance: Allowance;
  readonly retryAt: Date;
}

/**
 * Takes from each allowance, and reports the first allowance that had none left. Every process shares the
 * counts. In a transaction the counts stay locked, and a rollback gives the uses back.
 */
export async function spend(db: Database, ...allowances: Allowance[]): Promise<Exhausted | undefined> {
  const isOpen = sql`rate_windows.ends_at > now()`;
  const windows = await db
    .insertInto("rate_windows")
    .values(
      allowances.map(({ ownerId, name, seconds, amount = 1 }) => ({
        owner_id: ownerId,
        name,
        used: amount,
        ends_at: secondsFromNow(seconds),
      })),
    )
    .onConflict((conflict) =>
      conflict.columns(["owner_id", "name"]).doUpdateSet({
        used: sql`case when ${isOpen} then rate_windows.used else 0 end + excluded.used`,
        ends_at: sql`case when ${isOpen} then rate_windows.ends_at else excluded.ends_at end`,
      }),
    )
    .returningAll()
    .execute();
  for (const allowance of allowances) {
    const window = windows.find(
      ({ owner_id, name }) => owner_id === allowance.ownerId && name === allowance.name,
    );
    if (window !== undefined && window.used - (allowance.amount ?? 1) >= allowance.count)
      return { allowance, retryAt: window.ends_at };
  }
  return undefined;
}

export async function refund(db: Database, allowances: readonly Allowance[]): Promise<void> {
  const amounts = allowances.map(({ name, amount = 1 }) => sql`when ${name} then ${amount}::integer`);
  await db
    .updateTable("rate_windows")
    .set({ used: sql`used - case name ${sql.join(amounts, sql` `)} end` })
    .where(({ or, and }) => or(allowances.map(({ ownerId, name }) => and({ owner_id: ownerId, name }))))
    .execute();
}

export function deleteEndedWindows(db: Database): Promise<void> {
  return deleteBatch(db, "rate_windows", isOlderThan("ends_at", 0));
}
