import { type Kysely, sql } from "kysely";

// With these, neither the sweep nor forgetting a person or a server reads a whole table.

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create index judgings_by_age on judgings (created_at);
    create index judgings_by_author on judgings (author_id);
    create index judgings_by_guild on judgings (guild_id);
    create index notices_by_author on notices (author_id);
    create index notices_by_guild on notices (guild_id);
    create index challenge_forms_by_age on challenge_forms (created_at);
    create index challenge_forms_by_author on challenge_forms (author_id);
    create index challenge_announcements_by_entry on challenge_announcements (challenge_id, entry_number);
  `.execute(db);
}
