import { readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";

export function embeddedLogin(dataDir) {
  const [, , , port, , host] = readFileSync(join(dataDir, "postgres/18/postmaster.pid"), "utf8").split("\n");
  const password = readFileSync(join(dataDir, "postgres-password"), "utf8");
  return { host, port: Number(port), user: "tarpit", password, database: "postgres" };
}

/** Lists the tables of an embedded database in which any column of any row holds this text. */
export async function tablesMentioning(dataDir, text) {
  const db = new pg.Client(embeddedLogin(dataDir));
  await db.connect();
  try {
    const { rows } = await db.query("select tablename from pg_tables where schemaname = 'public' order by 1");
    const found = [];
    for (const { tablename } of rows) {
      const query = `select from ${db.escapeIdentifier(tablename)} as row where strpos(row::text, $1) > 0`;
      if ((await db.query(query, [text])).rowCount > 0) found.push(tablename);
    }
    return found;
  } finally {
    await db.end();
  }
}
