import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table debug_sessions (
      id uuid primary key default gen_random_uuid(),
      bot_id text not null,
      guild_id text,
      channel_id text not null,
      author_id text not null,
      source_message_id text not null unique,
      message_digest text,
      run_id uuid,
      copied_run_id uuid references runs on delete cascade,
      language text not null,
      source bytea not null,
      seed bigint not null,
      max_steps bigint not null,
      max_cpu_ms integer not null,
      max_memory_bytes integer not null,
      max_output_bytes integer not null,
      input bytea not null,
      input_ended boolean not null,
      is_moving boolean not null default true,
      lane text not null default 'quick',
      revision integer not null default 0,
      attempts integer not null default 0,
      wish json not null,
      goal json not null,
      reached_step bigint not null default 0,
      cpu_ms double precision not null default 0,
      frame json,
      last_step bigint,
      remark text,
      slot json,
      message_id text,
      view_number integer not null default 0,
      shown_view_number integer not null default 0,
      changed_at timestamptz not null default now(),
      dispatched_at timestamptz not null default now()
    );
    create index debug_sessions_by_age on debug_sessions (changed_at);
    create index debug_sessions_by_author on debug_sessions (author_id);
    create index debug_sessions_by_guild on debug_sessions (guild_id);
    create index debug_sessions_by_message on debug_sessions (message_id);
    create index debug_sessions_by_run on debug_sessions (run_id);
    create index debug_sessions_by_copied_run on debug_sessions (copied_run_id);
    create index debug_sessions_moving on debug_sessions (changed_at) where is_moving;
    create index debug_sessions_owed on debug_sessions (id) where shown_view_number <> view_number;

    create table debug_checkpoints (
      session_id uuid not null references debug_sessions on delete cascade,
      step bigint not null,
      input_read_bytes integer not null,
      state bytea not null,
      created_at timestamptz not null default now(),
      primary key (session_id, step)
    );
    create index debug_checkpoints_by_age on debug_checkpoints (created_at);
  `.execute(db);
}
