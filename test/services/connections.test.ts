import { describe, expect, test } from "vitest";
import { createPool } from "../../src/db/connect.js";
import { MAX_PREPARED_STATEMENTS } from "../../src/db/preparing-client.js";
import { createLog } from "../../src/log.js";
import { atEndOfFile } from "../support/cleanup.js";
import { query, startPostgres } from "../support/postgres.js";
import { startRelay } from "../support/relay.js";

const postgres = await startPostgres();

async function connect(url = postgres.url) {
  const pool = createPool(url, createLog("test", "silent"));
  const client = await pool.connect();
  atEndOfFile(() => {
    client.release(true);
    return pool.end();
  });
  return client;
}

test("a repeated statement is prepared, up to a limit", async () => {
  const client = await connect();
  const preparedCount = async () => (await client.query("select from pg_prepared_statements")).rowCount;
  const add = async (number) => (await client.query(`select $1 + ${number} as sum`, [1])).rows[0].sum;
  await add(0);
  expect(await preparedCount()).toBe(0);
  await add(0);
  expect(await preparedCount()).toBe(1);
  for (let number = 1; number <= MAX_PREPARED_STATEMENTS; number++)
    expect([await add(number), await add(number), await add(number)]).toEqual(Array(3).fill(number + 1));
  expect(await preparedCount()).toBe(MAX_PREPARED_STATEMENTS);
});

// These mostly wait, so they do it together.
describe.concurrent("a quiet connection", () => {
  test("is left alone while its statement is slow, or while its transaction waits for Tarpit", async () => {
    const [slow, waiting] = [await connect(), await connect()];
    await waiting.query("begin");
    await slow.query("select pg_sleep(18)");
    expect((await waiting.query("commit")).command).toBe("COMMIT");
  });

  test("fails its statement if it has gone silent, and the server frees its locks", async () => {
    const relay = await startRelay(postgres.url);
    const [inTransaction, inSession] = [await connect(relay.url), await connect(relay.url)];
    await inTransaction.query("begin; select pg_advisory_xact_lock(1)");
    await inSession.query("select pg_advisory_lock(2)");
    relay.forget();
    await expect(inTransaction.query("commit")).rejects.toThrow("stopped answering");
    const locks = "select pg_try_advisory_lock(1) and pg_try_advisory_lock(2) as free";
    expect(await query(postgres.url, locks)).toEqual([{ free: false }]);
    await expect
      .poll(() => query(postgres.url, locks), { timeout: 60_000, interval: 1000 })
      .toEqual([{ free: true }]);
  });
});
