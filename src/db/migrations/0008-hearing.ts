import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs add column copy_message_id text;
    alter table notices add column copy_message_id text;
    alter table debug_sessions add column copy_message_id text, add column last_message_id text;

    create index runs_by_copy on runs (copy_message_id) where copy_message_id is not null;
    create index notices_by_copy on notices (copy_message_id) where copy_message_id is not null;
    create index debug_sessions_by_copy on debug_sessions (copy_message_id) where copy_message_id is not null;
  `.execute(db);
}
