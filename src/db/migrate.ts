import {
  Kysely,
  type Migration,
  type MigrationResultSet,
  Migrator,
  NO_MIGRATIONS,
  PostgresDialect,
} from "kysely";
import type pg from "pg";
import { messageOf, UserError } from "../errors.js";
import * as runs from "./migrations/0001-runs.js";
import * as chat from "./migrations/0002-chat.js";
import * as servers from "./migrations/0003-servers.js";
import * as challenges from "./migrations/0004-challenges.js";
import * as debugging from "./migrations/0005-debugging.js";
import * as budgets from "./migrations/0006-budgets.js";
import * as sweepIndexes from "./migrations/0007-sweep-indexes.js";
import * as hearing from "./migrations/0008-hearing.js";
import * as serverCare from "./migrations/0009-server-care.js";
import * as reading from "./migrations/0010-reading.js";
import * as undo from "./migrations/0011-undo.js";
import * as previews from "./migrations/0012-previews.js";
import * as pictures from "./migrations/0013-pictures.js";
import * as ownLanguages from "./migrations/0014-own-languages.js";
import * as schedule from "./migrations/0015-schedule.js";
import * as seasons from "./migrations/0016-seasons.js";
import * as puzzles from "./migrations/0017-puzzles.js";
import * as playing from "./migrations/0018-playing.js";
import type { Database } from "./schema.js";

/** Add a new migration at the end. A released migration is never edited. */
const MIGRATIONS: Record<string, Migration> = {
  "0001-runs": runs,
  "0002-chat": chat,
  "0003-servers": servers,
  "0004-challenges": challenges,
  "0005-debugging": debugging,
  "0006-budgets": budgets,
  "0007-sweep-indexes": sweepIndexes,
  "0008-hearing": hearing,
  "0009-server-care": serverCare,
  "0010-reading": reading,
  "0011-undo": undo,
  "0012-previews": previews,
  "0013-pictures": pictures,
  "0014-own-languages": ownLanguages,
  "0015-schedule": schedule,
  "0016-seasons": seasons,
  "0017-puzzles": puzzles,
  "0018-playing": playing,
};

export const MIGRATION_NAMES: readonly string[] = Object.keys(MIGRATIONS);

const provider = { getMigrations: async () => MIGRATIONS };

/** Several processes may call this at once, because Kysely takes a lock. */
export async function migrate(db: Database): Promise<void> {
  explain(await new Migrator({ db, provider }).migrateToLatest());
}

/** Runs the first `count` migrations, in whatever transaction the client is in. */
export async function migrateOn(client: pg.PoolClient, count = MIGRATION_NAMES.length): Promise<void> {
  const borrowed = { query: client.query.bind(client), release: () => {} };
  const pool = { connect: async () => borrowed, end: async () => {} };
  const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  const migrator = new Migrator({ db, provider, disableTransactions: true });
  explain(await migrator.migrateTo(MIGRATION_NAMES[count - 1] ?? NO_MIGRATIONS));
}

function explain({ error }: MigrationResultSet): void {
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
