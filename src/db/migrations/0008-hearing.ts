import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs add column copy_message_id text;
    alter table notices add column copy_message_id text;
    alter table debug_sessions add column copy_message_id text, add column last_message_id text;
    -- This is the id that Discord would have given a message at the time of the session's latest change.
    update debug_sessions set last_message_id = ((extract(epoch from changed_at) * 1000)::bigint - 1420070400000) << 22;

    create index runs_by_copy on runs (copy_message_id) where copy_message_id is not null;
    create index notices_by_copy on notices (copy_message_id) where copy_message_id is not null;
    create index debug_sessions_by_copy on debug_sessions (copy_message_id) where copy_message_id is not null;
  `.execute(db);
}
