import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table server_settings (
      guild_id text primary key,
      channel_ids text[] not null default '{}',
      blocked_user_ids text[] not null default '{}',
      limits jsonb not null default '{}',
      takes_follow_ups boolean not null default true
    );

    create table memberships (
      bot_id text not null,
      guild_id text not null,
      primary key (bot_id, guild_id)
    );

    -- Unlogged, since a crash may forget who was rate-limited.
    create unlogged table rate_windows (
      owner_id text not null,
      name text not null,
      used integer not null,
      ends_at timestamptz not null,
      primary key (owner_id, name)
    );

    create index runs_by_author on runs (author_id, state);
    create index runs_by_guild on runs (guild_id, state);
  `.execute(db);
}
