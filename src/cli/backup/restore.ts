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
  for await (const entry of readBackup(path))
    if (typeof entry === "object" && "format" in entry) headers.push(entry);
  const [header] = headers;
  if (!header?.migrations.every((name, index) => name === MIGRATION_NAMES[index])) throw tooNew(path);
  return header;
}

/**
 * In one transaction, builds the tables as they were when the backup was taken, and fills them. Migrating is left
 * to the next start, so that the older release can be the one to start. Returns the names of any tables in the file
 * that are not Tarpit's, and were left out.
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
    // A copy must not take the original's jobs from a Redis that they share.
    await client.query("update installation set id = gen_random_uuid()");
    await client.query("analyze; commit");
    return leftOut;
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot restore ${path} (${messageOf(error)}). The database is unchanged.`);
  }
}

/** Replaces the rows of the tables that exist, and names those that do not. */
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
    const entries = readBackup(path);
    let next = await entries.next();
    async function* pieces(): AsyncGenerator<string> {
      for (; typeof next.value === "string"; next = await entries.next()) yield next.value;
    }
    while (!next.done) {
      const entry = next.value;
      next = await entries.next();
      if (typeof entry === "string" || "format" in entry) continue;
      if (!names.includes(entry.table)) leftOut.push(entry.table);
      else await pipeline(pieces(), client.query(copyFrom(`copy ${copyTarget(entry)} from stdin`)));
    }
  });
  for (const sequence of Object.entries(sequences))
    await client.query("select setval(to_regclass(quote_ident($1)), $2)", sequence);
  return leftOut;
}
