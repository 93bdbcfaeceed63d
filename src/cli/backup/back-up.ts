import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync, renameSync, rmSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { messageOf, UserError } from "../../errors.js";
import {
  COPY_SETTINGS,
  copyTarget,
  listDataTables,
  listTables,
  MIGRATIONS_TABLE,
  readSequences,
} from "./catalogue.js";
import { FORMAT, toLine, VERSION } from "./format.js";

/** Only the owner may read a backup, which holds users' programs and the tokens of open interactions. */
const FILE_MODE = 0o600;

/** Writes the database as it is at one moment. A backup blocks no writer, and runs no migration. */
export async function backUp(client: pg.ClientBase, path: string): Promise<void> {
  if (existsSync(path)) throw new UserError(`${path} already exists, so choose another name.`);
  await client.query(`begin isolation level repeatable read read only; ${COPY_SETTINGS}`);
  if (!(await listTables(client)).some(({ table }) => table === MIGRATIONS_TABLE))
    throw new UserError("That database has no Tarpit tables, so check DATABASE_URL and TARPIT_DATA_DIR.");
  // Only a finished file gets the name that was asked for.
  const partialPath = `${path}.${randomUUID()}.partial`;
  try {
    const file = createWriteStream(partialPath, { flags: "wx", mode: FILE_MODE, flush: true });
    await pipeline(lines(client), createGzip(), file);
    await client.query("commit");
    renameSync(partialPath, path);
  } catch (error) {
    if (existsSync(partialPath)) rmSync(partialPath);
    throw new UserError(`Cannot back up to ${path} (${messageOf(error).replace(partialPath, path)}).`);
  }
}

async function* lines(client: pg.ClientBase): AsyncGenerator<string> {
  const { rows } = await client.query<{ name: string }>(`select name from ${MIGRATIONS_TABLE} order by name`);
  yield toLine({
    format: FORMAT,
    version: VERSION,
    takenAt: new Date().toISOString(),
    migrations: rows.map(({ name }) => name),
    sequences: await readSequences(client),
  });
  for (const table of await listDataTables(client)) {
    yield toLine(table);
    const pieces = client.query(copyTo(`copy ${copyTarget(table)} to stdout`)).setEncoding("utf8");
    for await (const piece of pieces as AsyncIterable<string>) yield toLine(piece);
  }
  yield toLine({ end: true });
}
