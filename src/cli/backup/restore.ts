import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { MIGRATION_NAMES, migrateOn } from "../../db/migrate.js";
import { messageOf, UserError } from "../../errors.js";
import { COPY_SETTINGS, copyTarget, listDataTables, listTables, withoutForeignKeys } from "./catalogue.js";
import { type Header, readBackup, tooNew } from "./format.js";

/** Reads the whole file, so that a bad one is refused before any database is opened. */
export async function checkBackup(path: string): Promise<Header> {
  const headers: Header[] = [];
  for await (const part of readBackup(path))
    if (typeof part === "object" && part.kind === "header") headers.push(part);
  const [header] = headers;
  if (!header?.migrations.every((name, index) => name === MIGRATION_NAMES[index])) throw tooNew(path);
  return header;
}

/**
 * Builds and fills the tables as they were when the backup was taken, in one transaction. Later migrations are
 * left to the next start, so that the older release can still open the database. Returns the names of the
 * tables in the file that are not Tarpit's, and so were left out.
 */
export async function restore(client: pg.PoolClient, path: string, header: Header): Promise<string[]> {
  if ((await listTables(client)).length > 0)
    throw new UserError(
      "That database is not empty, so point DATABASE_URL at a new database or TARPIT_DATA_DIR at a new folder.",
    );
  try {
    await client.query(`begin; ${COPY_SETTINGS}`);
    await migrateOn(client, header.migrations.length);
    const leftOut = await loadTables(client, path, header.sequences);
    // A new id keeps a restored copy from taking the original's jobs, if the two share one Redis.
    await client.query("update installation set id = gen_random_uuid()");
    await client.query("analyze; commit");
    return leftOut;
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot restore ${path} (${messageOf(error)}). The database is unchanged.`);
  }
}

/** Replaces the rows of the tables that exist, and returns the names of the backup's other tables. */
export async function loadTables(
  client: pg.ClientBase,
  path: string,
  sequences: Header["sequences"],
): Promise<string[]> {
  const names = (await listDataTables(client)).map(({ table }) => table);
  const leftOut: string[] = [];
  // A migration may have put in rows of its own.
  await client.query(`truncate ${names.map((name) => pg.escapeIdentifier(name)).join(", ")}`);
  await withoutForeignKeys(client, async () => {
    const parts = readBackup(path);
    let next = await parts.next();
    async function* pieces(): AsyncGenerator<string> {
      for (; typeof next.value === "string"; next = await parts.next()) yield next.value;
    }
    while (!next.done) {
      const part = next.value;
      next = await parts.next();
      if (typeof part === "string" || part.kind === "header") continue;
      if (!names.includes(part.table)) leftOut.push(part.table);
      else await pipeline(pieces(), client.query(copyFrom(`copy ${copyTarget(part)} from stdin`)));
    }
  });
  for (const sequence of Object.entries(sequences))
    await client.query("select setval(to_regclass(quote_ident($1)), $2)", sequence);
  return leftOut;
}
