import { type Kysely, sql } from "kysely";

// Users' text is bytea or json, because text and jsonb cannot hold NUL.

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table installation (id uuid primary key default gen_random_uuid());
    insert into installation default values;

    create table runs (
      id uuid primary key default gen_random_uuid(),
      bot_id text not null,
      guild_id text,
      channel_id text not null,
      author_id text not null,
      source_message_id text not null unique,
      last_message_id text not null,
      language text not null,
      source bytea not null,
      seed bigint not null,
      max_steps bigint not null,
      max_cpu_ms integer not null,
      max_memory_bytes integer not null,
      max_output_bytes integer not null,
      state text not null default 'running',
      lane text not null default 'quick',
      revision integer not null default 0,
      attempts integer not null default 0,
      snapshot bytea,
      steps bigint not null default 0,
      cpu_ms double precision not null default 0,
      input_bytes integer not null default 0,
      input_read_bytes integer not null default 0,
      input_ended boolean not null default false,
      output_bytes integer not null default 0,
      shown_output_bytes integer not null default 0,
      unshown_warnings json not null default '[]',
      reply_count integer not null default 0,
      told_finished boolean not null default false,
      told_competing boolean not null default false,
      follow_up_until timestamptz,
      created_at timestamptz not null default now(),
      changed_at timestamptz not null default now(),
      expires_at timestamptz
    );
    create index runs_by_state on runs (state, changed_at);
    create index runs_by_expiry on runs (expires_at) where state = 'waiting';
    create index runs_by_conversation on runs (channel_id, author_id) where state <> 'finished';

    create table run_inputs (
      run_id uuid not null references runs on delete cascade,
      end_byte integer not null,
      bytes bytea not null,
      message_id text not null unique,
      primary key (run_id, end_byte)
    );

    create table run_outputs (
      run_id uuid not null references runs on delete cascade,
      end_byte integer not null,
      bytes bytea not null,
      primary key (run_id, end_byte)
    );

    create table replies (
      run_id uuid not null references runs on delete cascade,
      number integer not null,
      reply_to_message_id text not null,
      output_start_byte integer not null,
      output_end_byte integer not null,
      warnings json not null,
      ending json,
      steps bigint not null,
      cpu_ms double precision not null,
      state text not null default 'owed',
      message_id text unique,
      created_at timestamptz not null default now(),
      dispatched_at timestamptz not null default now(),
      primary key (run_id, number)
    );
    create index replies_owed on replies (run_id, number) where state <> 'done';
  `.execute(db);
}
