import { openDatabase } from "../../src/db/connect.js";
import { createLog } from "../../src/log.js";
import { atEndOfFile } from "./cleanup.js";
import { startPostgres } from "./postgres.js";

/** Opens Tarpit's tables until the test file ends. Without a URL, it starts a server for them. */
export async function openTables(url?) {
  const db = await openDatabase(url ?? (await startPostgres()).url, createLog("test", "silent"));
  atEndOfFile(() => db.destroy());
  return db;
}
