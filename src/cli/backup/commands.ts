import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { connectOrExplain, createPool } from "../../db/connect.js";
import { MAJOR_VERSION } from "../../db/embedded/cluster.js";
import { EmbeddedDatabase } from "../../db/embedded/embedded-database.js";
import { UserError } from "../../errors.js";
import { createLog } from "../../log.js";
import { Resources } from "../../resources.js";
import { readEnvironment } from "../../settings/environment.js";
import { readSettings, type Settings } from "../../settings/settings.js";
import { backUp } from "./back-up.js";
import { checkBackup, restore } from "./restore.js";

/** This function and `restoreFrom` return the sentence to show the operator. */
export async function backUpTo(path: string): Promise<string> {
  refuseStream(path);
  const settings = readSettings(readEnvironment());
  if (settings.databaseUrl === undefined && !existsSync(join(settings.dataDir, "postgres", MAJOR_VERSION)))
    throw new UserError(
      `There is no database in ${settings.dataDir}, so set TARPIT_DATA_DIR or DATABASE_URL.`,
    );
  await withClient(settings, (client) => backUp(client, path));
  return `Backed up to ${path}.`;
}

export async function restoreFrom(path: string): Promise<string> {
  refuseStream(path);
  const settings = readSettings(readEnvironment());
  const header = await checkBackup(path);
  const leftOut = await withClient(settings, (client) => restore(client, path, header));
  const note =
    leftOut.length === 0 ? "" : ` These tables are not Tarpit's, and were left out: ${leftOut.join(", ")}.`;
  return `Restored the backup of ${header.takenAt}.${note}`;
}

/** A backup is renamed once it is whole, and is checked before it is restored. A pipe allows neither. */
function refuseStream(path: string): void {
  if (path === "-" || (existsSync(path) && !statSync(path).isFile()))
    throw new UserError(`A backup must be a regular file, which ${path} is not.`);
}

/** The connection is dropped after `use`, which rolls back whatever was not committed. */
async function withClient<Result>(
  settings: Settings,
  use: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const log = createLog("backup", settings.logLevel);
  const resources = new Resources();
  try {
    const url =
      settings.databaseUrl ?? (await resources.add(new EmbeddedDatabase(settings.dataDir, log)).open());
    const pool = createPool(url, log);
    resources.add({ close: () => pool.end() });
    const client = await connectOrExplain(pool);
    resources.add({ close: async () => client.release(true) });
    return await use(client);
  } finally {
    await resources.closeAll((error) => log.warn({ error }, "could not close cleanly"));
  }
}
