import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs
      add column opened_message_id text,
      add column payer_id text,
      add column participant_bytes integer not null default 0;

    alter table run_inputs
      add column author_id text,
      add column reply_number integer,
      add column is_late boolean not null default false,
      add column participant_bytes integer not null default 0;
    create index run_inputs_by_author on run_inputs (author_id) where author_id is not null;

    create table saved_programs (
      id uuid primary key default gen_random_uuid(),
      guild_id text not null,
      author_id text not null,
      name text not null,
      description text not null,
      language text not null,
      source bytea not null,
      is_spoiler boolean not null,
      saved_at timestamptz not null default now(),
      unique (guild_id, name)
    );
    create index saved_programs_by_author on saved_programs (author_id);
    create index saved_programs_by_version on saved_programs (language) where language like '%@%';
  `.execute(db);
}
