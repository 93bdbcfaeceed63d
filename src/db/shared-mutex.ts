import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Log } from "../log.js";
import { createPool } from "./connect.js";
import { Lock } from "./locks.js";

/** A lock is held for a request to Discord, which takes about this long. */
const RETRY_INTERVAL_MS = 50;

/**
 * Keeps actions with one key from running in two processes at once. One connection holds all of this process's locks,
 * so the locks end with the process. A connection never blocks itself, so use a `KeyedMutex` as well.
 */
export class SharedMutex {
  private readonly pool: pg.Pool;

  constructor(databaseUrl: string, log: Log) {
    this.pool = createPool(databaseUrl, log, { max: 1, idleTimeoutMillis: 0 });
  }

  async take<Result>(key: string, action: () => Promise<Result>): Promise<Result> {
    while (!(await this.call("pg_try_advisory_lock", key))) await sleep(RETRY_INTERVAL_MS);
    try {
      return await action();
    } finally {
      // The pool drops a connection whose query fails, which frees the lock too.
      await this.call("pg_advisory_unlock", key).catch(() => {});
    }
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async call(name: "pg_try_advisory_lock" | "pg_advisory_unlock", key: string): Promise<boolean> {
    const text = `select ${name}($1, hashtext($2)) as ok`;
    return (await this.pool.query<{ ok: boolean }>(text, [Lock.Mutex, key])).rows[0]?.ok === true;
  }
}
