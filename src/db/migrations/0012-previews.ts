import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`alter table debug_sessions add column is_private boolean not null default false`.execute(db);
}
