import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table challenges add column checker json;
    alter table judgings add column isolated text;

    create table checker_faults (
      challenge_id text primary key references challenges on delete cascade,
      entry_number integer not null,
      fault json not null,
      foreign key (challenge_id, entry_number) references challenge_entries on delete cascade
    );
  `.execute(db);
}
