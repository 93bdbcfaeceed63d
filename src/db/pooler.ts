import type pg from "pg";
import type { Log } from "../log.js";
import { connectOrExplain, createPool } from "./connect.js";
import { serverPidOf } from "./silence.js";

/** Which of two connections asks next. The order is uneven, so that a pooler that takes turns is found out too. */
const ASKING_ORDER = [0, 0, 1, 0, 1, 1] as const;

/**
 * Says whether a connection keeps one server process to itself. Behind a pooler in transaction mode it does not, and so
 * its settings and session locks would pass to other clients. The test leaves nothing behind on the server.
 */
export async function hasOwnSessions(url: string, log: Log): Promise<boolean> {
  const pool = createPool(url, log);
  const clients: pg.PoolClient[] = [];
  try {
    const pids = [new Set<unknown>(), new Set<unknown>()] as const;
    for (const index of ASKING_ORDER) {
      clients[index] ??= await connectOrExplain(pool);
      pids[index].add(await serverPidOf(clients[index]));
    }
    return pids.every(({ size }) => size === 1) && new Set([...pids[0], ...pids[1]]).size === 2;
  } finally {
    for (const client of clients) client.release();
    await pool.end();
  }
}
