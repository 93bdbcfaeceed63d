import type pg from "pg";

/** These are the keys of advisory locks. PostgreSQL frees such a lock when its process dies, however it dies. */
export enum Lock {
  /** Every process that uses the embedded server shares this lock. */
  EmbeddedServer = 7_274_001,
  /** A playground holds this lock, since two on one database would deliver each other's replies. */
  Playground = 7_274_002,
  /** The first half of a key, whose second half names what a `SharedMutex` guards. */
  Mutex = 7_274_003,
}

export async function tryLock(
  client: pg.ClientBase,
  lock: Lock,
  mode: "shared" | "exclusive",
): Promise<boolean> {
  const query =
    mode === "shared"
      ? "select pg_try_advisory_lock_shared($1) as ok"
      : "select pg_try_advisory_lock($1) as ok";
  const { rows } = await client.query<{ ok: boolean }>(query, [lock]);
  return rows[0]?.ok === true;
}
