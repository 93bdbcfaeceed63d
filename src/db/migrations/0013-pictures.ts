import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table debug_sessions add column picture bytea;

    create table animations (
      id uuid primary key default gen_random_uuid(),
      bot_id text not null,
      guild_id text,
      channel_id text not null,
      author_id text not null,
      source_message_id text not null unique,
      origin_id uuid not null,
      command_message_id text not null,
      audience text not null,
      is_input_withheld boolean not null,
      is_spoiler boolean not null default false,
      language text not null,
      source bytea not null,
      counted_bytes integer,
      seed bigint not null,
      max_steps bigint not null,
      max_cpu_ms integer not null,
      max_memory_bytes integer not null,
      max_output_bytes integer not null,
      input bytea not null,
      input_ended boolean not null,
      state text not null default 'drawing',
      lane text not null default 'slow',
      revision integer not null default 0,
      attempts integer not null default 0,
      cpu_ms double precision not null default 0,
      plan json,
      progress json,
      outcome json,
      slot json,
      message_id text,
      created_at timestamptz not null default now(),
      changed_at timestamptz not null default now(),
      dispatched_at timestamptz not null default now()
    );
    create index animations_by_age on animations (created_at);
    create index animations_by_author on animations (author_id);
    create index animations_by_guild on animations (guild_id);
    create index animations_by_command on animations (command_message_id);
    create index animations_by_message on animations (message_id);
    create index animations_open on animations (state, changed_at) where state <> 'done';

    create table animation_parts (
      animation_id uuid not null references animations on delete cascade,
      frame integer not null,
      bytes bytea not null,
      shown_texts json not null,
      primary key (animation_id, frame)
    );
  `.execute(db);
}
