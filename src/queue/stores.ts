import { createPostgresBackend, createRedisBackend, runMigrations } from "bullmq";
import { Redis, type RedisOptions } from "ioredis";
import { connectOrExplain, createPool } from "../db/connect.js";
import { cannotSetUp } from "../db/migrate.js";
import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import { backendOn, type QueueBackend } from "./backend.js";

/** Within the three seconds that Discord gives a button to answer. */
const ADD_TIMEOUT_MS = 2000;

/**
 * Not given as `options`, which a URL may replace with its own. Nothing waits for a job to reach the disk, since
 * the sweep makes up for any that a crash loses.
 */
const SESSION_SETTINGS = "set search_path to bullmq; set synchronous_commit to off";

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
  const ping = (): Promise<unknown> => pool.query("select 1");
  return backendOn({ factory: createPostgresBackend, ...connections, ping, close: () => pool.end() }, log);
}

export async function openRedisBackend(url: string, installationId: string, log: Log): Promise<QueueBackend> {
  // Producers soon fail while Redis is away, since the sweep makes up for it. Consumers wait for it.
  const producerConnection = await connectRedis(url, {
    enableOfflineQueue: false,
    commandTimeout: ADD_TIMEOUT_MS,
  });
  const consumerConnection = await connectRedis(url, { maxRetriesPerRequest: null });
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
  options: Pick<RedisOptions, "enableOfflineQueue" | "commandTimeout" | "maxRetriesPerRequest">,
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
    throw new UserError(`Cannot connect to Redis (${messageOf(cause ?? error)}), so check REDIS_URL.`);
  }
}
