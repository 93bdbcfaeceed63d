import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table challenges
      add column is_draft boolean not null default false,
      add column queue_position integer,
      add column opens_at timestamptz,
      add column remind_at timestamptz,
      add column needs_thread boolean not null default false;
    create index challenges_to_remind on challenges (remind_at) where remind_at is not null;

    alter table challenge_announcements
      alter column challenge_id drop not null,
      add column kind text,
      add column subject text,
      add column bot_id text,
      add column guild_id text,
      add column channel_id text,
      add column owed_at timestamptz not null default now(),
      add column dispatched_at timestamptz not null default now();
    create index challenge_announcements_by_guild on challenge_announcements (guild_id) where guild_id is not null;

    create table challenge_schedules (
      guild_id text primary key,
      bot_id text not null,
      channel_id text not null,
      rhythm json,
      next_beat_at timestamptz,
      uses_starters boolean not null default true,
      used_starters text[] not null default '{}',
      failed_starters text[] not null default '{}',
      role_id text,
      reminder_seconds integer,
      has_threads boolean not null default false,
      alerts_channel_id text,
      alerted_user_id text,
      alerts text[] not null default '{}',
      wake_at timestamptz,
      revision integer not null default 0,
      owed_at timestamptz,
      dispatched_at timestamptz not null default now()
    );
    create index challenge_schedules_asleep on challenge_schedules (wake_at) where owed_at is null;
    create index challenge_schedules_owed on challenge_schedules (dispatched_at) where owed_at is not null;
    create index challenge_schedules_by_user on challenge_schedules (alerted_user_id);
  `.execute(db);
}
