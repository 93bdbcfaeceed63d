import { type ColumnType, type Kysely, type RawBuilder, type SelectQueryBuilder, sql } from "kysely";

/** A column that is written as a JSON string and read back parsed. */
export type Json<Value> = ColumnType<Value, string | undefined, string | (Value & null)>;

/** Each feature adds its own tables to this interface, in its `tables.ts`. */
export interface Tables {
  /** The id in this table's one row keeps apart the installations that share a Redis. */
  installation: { id: string };
}

export type Database = Kysely<Tables>;

const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A client can send any id, and PostgreSQL fails a query that compares a uuid with other text. */
export function isUuid(text: string): boolean {
  return UUID.test(text);
}

/** A moment by the database's clock, which every process shares. A negative count is in the past. */
export function secondsFromNow(seconds: number): RawBuilder<Date> {
  return sql<Date>`now() + make_interval(secs => ${seconds})`;
}

/** Reads the database's clock. Within a transaction it stands at the transaction's start. */
export async function readClockMs(db: Database): Promise<number> {
  return (await db.selectNoFrom(secondsFromNow(0).as("now")).executeTakeFirstOrThrow()).now.getTime();
}

export async function hasRow<Name extends keyof Tables>(
  query: SelectQueryBuilder<Tables, Name, object>,
): Promise<boolean> {
  return (await query.select(sql`1`.as("one")).limit(1).execute()).length > 0;
}

export async function countRows<Name extends keyof Tables>(
  query: SelectQueryBuilder<Tables, Name, object>,
): Promise<number> {
  return (await query.select(sql<number>`count(*)`.as("count")).executeTakeFirstOrThrow()).count;
}

/** Joins queries into one statement, so that all of them see the database at the same moment. */
export function unionAll<Row>(selects: readonly RawBuilder<unknown>[]): RawBuilder<Row> {
  return sql<Row>`${sql.join(selects, sql` union all `)}`;
}
