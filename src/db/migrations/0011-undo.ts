import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs
      add column undo_points json not null default '[]',
      add column output_offset_bytes integer not null default 0,
      add column undo_count integer not null default 0,
      add column counted_bytes integer;

    alter table run_inputs drop constraint run_inputs_pkey;
    alter table run_inputs alter column end_byte drop not null, add unique (run_id, end_byte);
    alter table run_inputs add column is_unseen boolean not null default false;

    alter table debug_sessions add column counted_bytes integer;
  `.execute(db);
}
