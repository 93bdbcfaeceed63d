import { type Migration, Migrator } from "kysely";
import { messageOf, UserError } from "../errors.js";
import * as runs from "./migrations/0001-runs.js";
import * as chat from "./migrations/0002-chat.js";
import * as servers from "./migrations/0003-servers.js";
import * as challenges from "./migrations/0004-challenges.js";
import * as debugging from "./migrations/0005-debugging.js";
import type { Database } from "./schema.js";

/** Add to the end. A released migration is never edited. */
const MIGRATIONS: Record<string, Migration> = {
  "0001-runs": runs,
  "0002-chat": chat,
  "0003-servers": servers,
  "0004-challenges": challenges,
  "0005-debugging": debugging,
};

/** Safe to call from several processes at once: Kysely takes a lock. */
export async function migrate(db: Database): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => MIGRATIONS } });
  const { error } = await migrator.migrateToLatest();
  if (error === undefined) return;
  if (/previously executed migration/.test(messageOf(error))) {
    throw new UserError("The database was last used by a newer Tarpit, so upgrade this one.");
  }
  throw cannotSetUp(error);
}

export function cannotSetUp(cause: unknown): UserError {
  return new UserError(
    `Tarpit cannot set up its tables (${messageOf(cause)}), so point DATABASE_URL at a database that its user owns.`,
  );
}
