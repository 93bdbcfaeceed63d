import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import { adviceFor } from "./connection-advice.js";
import { migrate } from "./migrate.js";
import { PreparingClient } from "./preparing-client.js";
import type { Database, Tables } from "./schema.js";
import { watchForSilence } from "./silence.js";

/** Queries are short, so a few connections serve a process, and many processes fit a server's default 100. */
const POOL_SIZE = 6;
/** This is long enough for a distant server, and short enough that a user hears of an outage. */
const CONNECT_TIMEOUT_MS = 5000;
/** This keeps a NAT from forgetting a connection during a long statement. The system's default is two hours. */
const KEEPALIVE_AFTER_MS = 10_000;

/** The 64-bit columns hold steps, seeds, sizes and counters, all of which are safe integers. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

export function createPool(url: string, log: Log, extra: pg.PoolConfig = {}): pg.Pool {
  const login = {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEPALIVE_AFTER_MS,
  };
  const pool = new pg.Pool({
    ...login,
    Client: PreparingClient,
    max: POOL_SIZE,
    // Without an open connection, the first message after a quiet spell would wait for a login.
    min: 1,
    ...extra,
    async onConnect(client: pg.ClientBase): Promise<void> {
      if (client instanceof PreparingClient) client.mayPrepare = await watchForSilence(client, login, log);
      await extra.onConnect?.(client);
    },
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
    throw new UserError(`Cannot connect to PostgreSQL (${messageOf(error)}), so ${adviceFor(error)}.`);
  }
}

export async function openDatabase(url: string, log: Log): Promise<Database> {
  const pool = createPool(url, log, { types });
  (await connectOrExplain(pool)).release();
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  await migrate(db);
  return db;
}
