import { once } from "node:events";
import { describe, expect, test, vi } from "vitest";
import { createPool } from "../../src/db/connect.js";
import { createLog } from "../../src/log.js";
import { openPostgresBackend } from "../../src/queue/backend.js";
import { JobNews } from "../../src/queue/job-news.js";
import { atEndOfFile } from "../support/cleanup.js";
import { query, startPostgres } from "../support/postgres.js";
import { until } from "../support/wait.js";

const postgres = await startPostgres();

/** Opens the queues as a process of its own would. */
async function openBackend(url) {
  const backend = await openPostgresBackend(url, createLog("test", "silent"));
  atEndOfFile(() => backend.close());
  return backend;
}

async function openQueue() {
  const url = await postgres.newDatabase();
  const producer = await (await openBackend(url)).produce("q");
  atEndOfFile(() => producer.close());
  const handled = [];
  return {
    url,
    producer,
    handled,
    add: (number) => producer.add(`job-${number}`, { number }),
    isEmpty: async () => (await query(url, "select from bullmq.job")).length === 0,
    async consume(concurrency, handle = async () => {}, options = {}) {
      const take = ({ number }) => handled.push(number) && handle(number);
      const consumer = await (await openBackend(url)).consume("q", concurrency, take, options);
      atEndOfFile(() => consumer.close());
    },
  };
}

const upTo = (count) => Array.from({ length: count }, (_, number) => number);

describe.concurrent("queues in PostgreSQL", () => {
  test("jobs from before the start are done in order and once, and a failure holds up none", async () => {
    const { add, consume, handled, isEmpty, producer } = await openQueue();
    for (const number of [...upTo(5), 0]) await add(number);
    expect((await producer.backlog()).jobCount).toBe(5);
    await consume(1, async (number) => number === 1 && Promise.reject(new Error("failed")));
    await until(isEmpty);
    expect(handled).toEqual(upTo(5));
  });

  test("a job that is only handed over has left the queue when its handler gets it", async () => {
    const { add, consume, handled, isEmpty } = await openQueue();
    const wasEmpty = [];
    await consume(1, async () => wasEmpty.push(await isEmpty()), { isHandOver: true });
    for (const number of upTo(2)) {
      await add(number);
      await until(() => wasEmpty.length > number);
    }
    expect([handled, wasEmpty]).toEqual([upTo(2), [true, true]]);
  });

  test("two consumers share a burst, and each job is done once", async () => {
    const { add, consume, handled, isEmpty } = await openQueue();
    await consume(4);
    await consume(1);
    await Promise.all(upTo(200).map(add));
    await until(isEmpty);
    expect(handled.toSorted((left, right) => left - right)).toEqual(upTo(200));
  });

  test("a consumer is told of each job, also after its connection was ended", async () => {
    const { add, consume, handled, url } = await openQueue();
    const listeners = "from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()";
    await consume(1);
    await query(url, `select pg_terminate_backend(pid) ${listeners}`);
    // If each of these had to wait for a survey, they would outlast the test's time limit.
    for (const number of upTo(100)) {
      await until(() => add(number).then(Array, () => false));
      await until(() => handled.includes(number));
    }
    expect(handled).toEqual(upTo(100));
  });

  test("a connection that was lost just before it began to listen is replaced", async () => {
    const { add, url } = await openQueue();
    const pool = createPool(url, createLog("test", "silent"), { options: "-c search_path=bullmq" });
    const lost = await pool.connect();
    await lost.query("select pg_terminate_backend(pg_backend_pid())").catch(() => once(lost, "error"));
    vi.spyOn(pool, "connect").mockResolvedValueOnce(lost);
    const [news, onJob] = [new JobNews(pool), vi.fn()];
    const unsubscribe = news.subscribe("q", onJob);
    await expect(news.stateOf("q")).rejects.toThrow("not queryable");
    await until(() => news.stateOf("q").catch(() => false));
    await add(0);
    await until(() => onJob.mock.calls.length === 1);
    unsubscribe();
    await pool.end();
  });

  test("a dead consumer's job is taken over, and a live consumer keeps its long job", async () => {
    const { add, consume, handled, isEmpty, url } = await openQueue();
    const long = {};
    await add(0);
    await query(url, "update bullmq.job set state = 'active', lock_token = 'dead', locked_until_ms = $1", [
      Date.now() + 7000,
    ]);
    await add(1);
    await consume(3, (number) => number === 1 && new Promise((resolve) => Object.assign(long, { resolve })));
    await until(() => handled.includes(0));
    long.resolve();
    await until(isEmpty);
    expect(handled).toEqual([1, 0]);
  });
});
