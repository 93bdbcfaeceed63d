import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table seasons (
      guild_id text not null,
      number integer not null,
      name bytea,
      scheme text not null,
      weeks integer,
      state text not null default 'running',
      started_at timestamptz not null,
      ends_at timestamptz,
      channel_id text,
      message_id text,
      primary key (guild_id, number)
    );
    create unique index seasons_one_running on seasons (guild_id) where state = 'running';
    create index seasons_unclosed on seasons (ends_at) where state <> 'closed';

    alter table challenges add column season_number integer;

    create table standings_schemes (
      guild_id text primary key,
      scheme text not null
    );

    create table challenge_languages (
      challenge_id text not null references challenges on delete cascade,
      board text not null,
      language text not null,
      is_late boolean not null,
      is_spare boolean not null default false,
      primary key (challenge_id, board)
    );
    create index challenge_languages_by_version on challenge_languages (language);
  `.execute(db);
}
