import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import { migrate } from "./migrate.js";
import type { Database, Tables } from "./schema.js";

/** Queries are short, so a few connections serve a process, and many processes fit a server's default 100. */
const POOL_SIZE = 6;
/** This is long enough for a distant server, and short enough that a user hears of an outage. */
const CONNECT_TIMEOUT_MS = 5000;

/** The 64-bit columns hold steps, seeds, sizes and counters, all of which are safe integers. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

export function createPool(url: string, log: Log, extra: pg.PoolConfig = {}): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    max: POOL_SIZE,
    // Without an open connection, the first message after a quiet spell would wait for a login.
    min: 1,
    ...extra,
  });
  pool.on("error", (error) => {
    // `end` resolves before the sockets close, so stopping the server just afterwards may still raise an error.
    if (!pool.ending) log.warn({ error }, "lost a database connection");
  });
  // A connection in use reports its loss through the query. It also emits an error, which unheard would end the
  // process.
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

export async function connectOrExplain(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    throw new UserError(`Cannot connect to PostgreSQL (${messageOf(error)}), so check DATABASE_URL.`);
  }
}

export async function openDatabase(url: string, log: Log): Promise<Database> {
  const pool = createPool(url, log, { types });
  (await connectOrExplain(pool)).release();
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  await migrate(db);
  return db;
}
