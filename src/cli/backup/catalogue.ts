// Everything here is read from PostgreSQL's catalogue, so a new table needs no change to backups.
// BullMQ's tables are in a schema of their own, and are left out: the sweep fills the queues again.
import pg from "pg";
import type { TableStart } from "./format.js";

export const MIGRATIONS_TABLE = "kysely_migration";
const IN_OUR_SCHEMA = "(select oid from pg_namespace where nspname = current_schema())";

/** Backup and restore must spell values alike, and a server's timeouts are too short for a whole table. */
export const COPY_SETTINGS = `
  set local client_encoding = 'UTF8';
  set local datestyle = 'ISO';
  set local intervalstyle = 'postgres';
  set local extra_float_digits = 3;
  set local statement_timeout = 0;
  set local idle_in_transaction_session_timeout = 0`;

/** Lists every table with the columns that can be written. */
export async function listTables(client: pg.ClientBase): Promise<TableStart[]> {
  const { rows } = await client.query<TableStart>(`
    select relname as table, array(
      select attname::text from pg_attribute
      where attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum
    ) as columns
    from pg_class where relkind = 'r' and relnamespace = ${IN_OUR_SCHEMA} order by relname`);
  return rows;
}

/** Leaves out the migrator's own tables, which a restore fills again by migrating. */
export async function listDataTables(client: pg.ClientBase): Promise<TableStart[]> {
  return (await listTables(client)).filter(({ table }) => !table.startsWith(MIGRATIONS_TABLE));
}

/** Returns the last value of each sequence that has been used. */
export async function readSequences(client: pg.ClientBase): Promise<Record<string, string>> {
  const { rows } = await client.query<{ name: string; value: string }>(`
    select sequencename as name, last_value::text as value from pg_sequences
    where schemaname = current_schema() and last_value is not null`);
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}

/** Drops the foreign keys, so that tables can be filled in any order. Adding the keys back checks every row. */
export async function withoutForeignKeys(client: pg.ClientBase, action: () => Promise<void>): Promise<void> {
  const { rows: keys } = await client.query<{ drop: string; add: string }>(`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
    from pg_constraint where contype = 'f' and connamespace = ${IN_OUR_SCHEMA}`);
  for (const { drop } of keys) await client.query(drop);
  await action();
  for (const { add } of keys) await client.query(add);
}

/** Spells a table and its columns as COPY expects them. */
export function copyTarget({ table, columns }: TableStart): string {
  return `${pg.escapeIdentifier(table)} (${columns.map((column) => pg.escapeIdentifier(column)).join(", ")})`;
}
