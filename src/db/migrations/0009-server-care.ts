import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table server_settings
      add column hidden_words text[] not null default '{}',
      add column hides_invites boolean not null default false;

    alter table memberships
      add column left_at timestamptz,
      add column checked_at timestamptz not null default now();
    create index memberships_by_guild on memberships (guild_id);
    create index memberships_ended on memberships (left_at) where left_at is not null;
  `.execute(db);
}
