import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs
      add column is_typed boolean not null default true,
      add column is_detached boolean not null default false,
      add column message_digest text,
      add column slot json,
      add column live_after timestamptz not null default now() + interval '1 second',
      add column continue_count integer not null default 0;
    create index runs_with_slot on runs (id) where slot is not null;

    alter table replies add column slot json;
    create index replies_owed_by_trigger on replies (reply_to_message_id) where state = 'owed';

    create table notices (
      source_message_id text primary key,
      bot_id text not null,
      guild_id text,
      channel_id text not null,
      author_id text not null,
      message_digest text,
      message_id text,
      created_at timestamptz not null default now()
    );
    create index notices_by_age on notices (created_at);
    create index notices_by_message on notices (message_id);

    create table removals (
      message_id text primary key,
      bot_id text not null,
      channel_id text not null,
      slot json,
      created_at timestamptz not null default now(),
      dispatched_at timestamptz not null default now()
    );
  `.execute(db);
}
