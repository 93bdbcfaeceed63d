import { openDatabase } from "./db/connect.js";
import type { Log } from "./log.js";
import type { QueueBackend } from "./queue/backend.js";
import type { RunContext } from "./queue/context.js";
import { QueueDispatcher } from "./queue/dispatch.js";
import { openPostgresBackend, openRedisBackend } from "./queue/stores.js";
import type { Resources } from "./resources.js";
import type { Settings } from "./settings/settings.js";

/** What the bot and a worker both stand on. */
export interface Services extends RunContext {
  readonly databaseUrl: string;
  readonly dispatch: QueueDispatcher;
  readonly queues: QueueBackend;
  readonly log: Log;
}

export async function openServices(
  databaseUrl: string,
  { redisUrl, limits }: Settings,
  log: Log,
  resources: Resources,
): Promise<Services> {
  const db = await openDatabase(databaseUrl, log);
  resources.add({ close: () => db.destroy() });
  const installation = await db.selectFrom("installation").select("id").executeTakeFirstOrThrow();
  const queues = resources.add(
    await (redisUrl === undefined
      ? openPostgresBackend(databaseUrl, log)
      : openRedisBackend(redisUrl, installation.id, log)),
  );
  const dispatch = resources.add(new QueueDispatcher(queues, log));
  return { db, databaseUrl, dispatch, limits, queues, log };
}
