import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table server_settings add column language_adders text not null default 'hosts';

    create table language_versions (
      id text primary key,
      guild_id text,
      author_id text not null,
      is_attached boolean not null,
      digest text not null,
      file_name text not null,
      data bytea not null,
      settings json not null,
      check_at timestamptz,
      created_at timestamptz not null default now()
    );
    create index language_versions_by_guild on language_versions (guild_id);
    create index language_versions_by_author on language_versions (author_id, digest);
    create index language_versions_to_check on language_versions (check_at) where check_at is not null;

    create table server_languages (
      guild_id text not null references server_settings on delete cascade,
      word text not null,
      version_id text not null references language_versions on delete cascade,
      version_number integer not null default 1,
      author_id text not null,
      author_name text not null,
      description text,
      link text,
      extension text,
      example bytea,
      example_input bytea,
      created_at timestamptz not null default now(),
      changed_at timestamptz not null default now(),
      primary key (guild_id, word)
    );
    create index server_languages_by_version on server_languages (version_id);

    create table language_proposals (
      id uuid primary key default gen_random_uuid(),
      guild_id text not null,
      author_id text not null,
      author_name text not null,
      version_id text not null references language_versions on delete cascade,
      replaced_version_id text,
      description text,
      link text,
      extension text,
      example bytea,
      example_input bytea,
      created_at timestamptz not null default now(),
      unique (guild_id, author_id)
    );
    create index language_proposals_by_author on language_proposals (author_id);
    create index language_proposals_by_version on language_proposals (version_id);
    create index language_proposals_by_age on language_proposals (created_at);

    -- Only an own language's id has an at sign, so these cost a run in a built-in language nothing.
    create index runs_by_own_language on runs (language) where language like '%@%';
    create index debug_sessions_by_own_language on debug_sessions (language) where language like '%@%';
    create index challenge_entries_by_own_language on challenge_entries (language) where language like '%@%';
  `.execute(db);
}
