import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table runs add column is_spoiler boolean not null default false, add column notes json;
    alter table debug_sessions add column is_spoiler boolean not null default false, add column notes json;
    alter table judgings add column notes json;
  `.execute(db);
}
