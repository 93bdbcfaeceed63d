import { type Kysely, sql } from "kysely";

// Earlier releases stored snapshots of any size. Those over 1 MiB are dropped, and replay rebuilds their machines.

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    update runs set snapshot = null, input_read_bytes = 0, revision = revision + 1
    where octet_length(snapshot) > 1048576;
    update judgings set progress = null, revision = revision + 1 where octet_length(progress) > 1048576;
    delete from debug_checkpoints where octet_length(state) > 1048576;
  `.execute(db);
  // What they stored was promised its whole retention period, so it stays outside the budgets.
  for (const table of ["runs", "debug_sessions", "challenge_entries"].map((name) => sql.table(name)))
    await sql`
      alter table ${table} add column is_budgeted boolean not null default false;
      alter table ${table} alter column is_budgeted set default true`.execute(db);
}
