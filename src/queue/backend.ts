import {
  type BackendFactory,
  createRedisBackend,
  type IQueueBackend,
  Queue,
  runMigrations,
  Worker,
} from "bullmq";
import { Redis, type RedisOptions } from "ioredis";
import { connectOrExplain, createPool } from "../db/connect.js";
import { hasUnknownSigner } from "../db/connection-advice.js";
import { cannotSetUp } from "../db/migrate.js";
import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import { jobFailures, jobWaitSeconds } from "../monitoring/metrics.js";
import { postgresQueues } from "./postgres-queues.js";

/** With these two times, a killed worker's job starts again within ten seconds. */
const LOCK_MS = 4000;
const STALL_CHECK_INTERVAL_MS = 2000;
/** An idle consumer asks Redis for a job, and Redis answers within this time even if there is none. */
const WAIT_SECONDS = 5;
/** How soon a consumer tries again after losing its connection. */
const RECONNECT_DELAY_MS = 1000;
/** Adding a job must end within the three seconds that Discord gives a button to answer. */
const ADD_TIMEOUT_MS = 2000;

/** These settings are not passed as the pool's `options`, which a URL may replace with its own. */
const SESSION_SETTINGS = [
  "set search_path to bullmq",
  // Nothing waits for a job to reach the disk, since the sweep makes up for any job that a crash loses.
  "set synchronous_commit to off",
  // Each statement is planned once. A queue can grow in a moment, so the plan uses indexes even if the queue is empty.
  "set plan_cache_mode to force_generic_plan",
  "set enable_seqscan to off",
  "set jit to off",
].join("; ");

/** The jobs that wait in a queue. */
export interface Backlog {
  readonly jobCount: number;
  /** How long the job at the front has waited. */
  readonly oldestSeconds: number;
}

export interface Producer {
  /** Does nothing while a job with this id exists. */
  add(id: string, data: object): Promise<void>;
  backlog(): Promise<Backlog>;
  close(): Promise<void>;
}

export interface Consumer {
  /** Waits for the jobs under way. */
  close(): Promise<void>;
}

interface ConsumerOptions {
  /** The handler only passes each job on, soon and without failing, and leaves a lost one to the sweep. */
  readonly isHandOver?: boolean;
}

/** BullMQ's queues, on whichever store is configured. */
export interface QueueBackend {
  produce(name: string): Promise<Producer>;
  consume<Data>(
    name: string,
    concurrency: number,
    handle: (data: Data) => Promise<void>,
    options?: ConsumerOptions,
  ): Promise<Consumer>;
  /** Rejects while the store is away. */
  ping(): Promise<unknown>;
  close(): Promise<void>;
}

interface Store<Connection> {
  readonly factory: BackendFactory<IQueueBackend, Connection>;
  readonly producerConnection: Connection;
  readonly consumerConnection: Connection;
  readonly prefix?: string;
  ping?(): Promise<unknown>;
  close(): Promise<void>;
}

/** Takes the bot's id off a queue's name: `replies-123` becomes `replies`. */
export function queueLabel(name: string): string {
  return name.replace(/-\d+$/, "");
}

function secondsSince(timeMs: number): number {
  return Math.max(0, Date.now() - timeMs) / 1000;
}

export function backendOn<Connection>(store: Store<Connection>, log: Log): QueueBackend {
  const { factory, prefix, close, ping = async () => {} } = store;
  return {
    close,
    ping,

    async produce(name: string): Promise<Producer> {
      const options = {
        connection: store.producerConnection,
        prefix,
        // The database says what is still owed, so a job is tried once and then forgotten.
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
        // BullMQ records several events for each job, and Tarpit reads none of them.
        streams: { events: { maxLen: 1 } },
        // Waiting for a store that is away would hold up whoever is adding a job.
        skipWaitingForReady: true,
      };
      const queue = new Queue<unknown, void, string, unknown, void, string, IQueueBackend, Connection>(
        name,
        options,
        factory,
      );
      queue.on("error", (error) => log.warn({ error, queue: name }, "queue error"));
      await queue.waitUntilReady().catch(async (error: unknown) => {
        await queue.close();
        throw error;
      });
      return {
        add: async (jobId, data) => void (await queue.add(name, data, { jobId })),
        async backlog() {
          const [jobCount, [next]] = await Promise.all([queue.getWaitingCount(), queue.getWaiting(0, 0)]);
          return { jobCount, oldestSeconds: next === undefined ? 0 : secondsSince(next.timestamp) };
        },
        close: () => queue.close(),
      };
    },

    async consume<Data>(
      name: string,
      concurrency: number,
      handle: (data: Data) => Promise<void>,
      { isHandOver = false }: ConsumerOptions = {},
    ): Promise<Consumer> {
      const options = {
        connection: store.consumerConnection,
        prefix,
        concurrency,
        drainDelay: WAIT_SECONDS,
        lockDuration: LOCK_MS,
        skipLockRenewal: isHandOver,
        stalledInterval: STALL_CHECK_INTERVAL_MS,
        runRetryDelay: RECONNECT_DELAY_MS,
      };
      const labels = { queue: queueLabel(name) };
      const worker = new Worker<Data, void, string, IQueueBackend, number, Connection>(
        name,
        (job) => {
          jobWaitSeconds.observe(labels, secondsSince(job.timestamp));
          log.debug({ queue: name, job: job.id }, "job started");
          return handle(job.data);
        },
        options,
        factory,
      );
      worker.on("error", (error) => log.warn({ error, queue: name }, "queue error"));
      worker.on("failed", (job, error) => {
        jobFailures.inc(labels);
        log.warn({ error, queue: name, job: job?.id }, "job failed");
      });
      await worker.waitUntilReady().catch(async (error: unknown) => {
        await worker.close(true);
        throw error;
      });
      return worker;
    },
  };
}

export async function openPostgresBackend(url: string, log: Log): Promise<QueueBackend> {
  const pool = createPool(url, log, { onConnect: (client) => client.query(SESSION_SETTINGS) });
  const client = await connectOrExplain(pool);
  try {
    await runMigrations(client);
  } catch (error) {
    throw cannotSetUp(error);
  } finally {
    client.release();
  }
  const connections = { producerConnection: pool, consumerConnection: pool };
  const ping = (): Promise<unknown> => pool.query("select from job limit 0");
  return backendOn(
    {
      factory: postgresQueues(pool),
      ...connections,
      ping,
      close: () => pool.end(),
    },
    log,
  );
}

export async function openRedisBackend(url: string, installationId: string, log: Log): Promise<QueueBackend> {
  // While Redis is away, producers fail soon, since the sweep makes up for lost jobs. Consumers wait for Redis.
  const producerConnection = await connectRedis(url, {
    enableOfflineQueue: false,
    commandTimeout: ADD_TIMEOUT_MS,
    socketTimeout: ADD_TIMEOUT_MS,
  });
  const consumerConnection = await connectRedis(url, {
    maxRetriesPerRequest: null,
    socketTimeout: 1000 * WAIT_SECONDS + ADD_TIMEOUT_MS,
  });
  const close = async (): Promise<void> => {
    producerConnection.disconnect();
    consumerConnection.disconnect();
  };
  const ping = (): Promise<unknown> => producerConnection.ping();
  const prefix = `{tarpit-${installationId}}`;
  return backendOn(
    { factory: createRedisBackend, producerConnection, consumerConnection, prefix, ping, close },
    log,
  );
}

async function connectRedis(
  url: string,
  options: Pick<
    RedisOptions,
    "enableOfflineQueue" | "commandTimeout" | "maxRetriesPerRequest" | "socketTimeout"
  >,
): Promise<Redis> {
  let redis: Redis | undefined;
  // `connect` rejects only with "Connection is closed"; the cause comes as an event.
  let cause: unknown;
  try {
    redis = new Redis(url, { ...options, lazyConnect: true }).on("error", (error) => {
      cause ??= error;
    });
    await redis.connect();
    await redis.ping();
    return redis;
  } catch (error) {
    redis?.disconnect();
    const advice = hasUnknownSigner(cause)
      ? "start Tarpit with NODE_EXTRA_CA_CERTS set to the file of the server's certificate or of its signer"
      : "check REDIS_URL";
    throw new UserError(`Cannot connect to Redis (${messageOf(cause ?? error)}), so ${advice}.`);
  }
}
