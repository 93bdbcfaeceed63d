import { sql } from "kysely";
import { TASK_TABLES } from "./all-features/list.js";
import { openDatabase } from "./db/connect.js";
import { watchDisk } from "./db/disk.js";
import type { Log } from "./log.js";
import { queueJobs, queueOldestSeconds, readMetrics } from "./monitoring/metrics.js";
import { answerWithin, type Probe, type Readiness } from "./monitoring/probe.js";
import { openPostgresBackend, openRedisBackend, type QueueBackend, queueLabel } from "./queue/backend.js";
import type { Context } from "./queue/context.js";
import { QueueDispatcher } from "./queue/dispatch.js";
import type { Resources } from "./resources.js";
import type { Settings } from "./settings/settings.js";

/** A store that takes longer than this to answer a probe counts as down. */
const CHECK_TIMEOUT_MS = 2000;

/** The connections that the bot and a worker both need. */
export interface Services extends Context {
  readonly databaseUrl: string;
  readonly dispatch: QueueDispatcher;
  readonly queues: QueueBackend;
  readonly log: Log;
}

export async function openServices(
  databaseUrl: string,
  { databaseDisk, redisUrl, limits }: Settings,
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
  const isDiskNearlyFull = databaseDisk === undefined ? undefined : watchDisk(databaseDisk, log);
  return { db, databaseUrl, dispatch, isDiskNearlyFull, limits, queues, log, taskTables: TASK_TABLES };
}

/** Makes the health checks and metrics of the bot or a worker, given the queues that it serves. */
export function probeRole(
  { db, queues, dispatch, isDiskNearlyFull }: Services,
  queueNames: readonly string[],
  ownChecks: () => Readiness = () => ({}),
): Probe {
  const works = (action: Promise<unknown>): Promise<boolean> =>
    answerWithin(
      CHECK_TIMEOUT_MS,
      action.then(() => true),
      false,
    );

  async function measureQueue(name: string): Promise<void> {
    const queue = queueLabel(name);
    const backlog = await answerWithin(CHECK_TIMEOUT_MS, dispatch.backlogOf(name), undefined);
    // A queue that does not answer leaves a gap in the graph, since its last known value would mislead.
    if (backlog === undefined) for (const gauge of [queueJobs, queueOldestSeconds]) gauge.remove({ queue });
    else {
      queueJobs.set({ queue }, backlog.jobCount);
      queueOldestSeconds.set({ queue }, backlog.oldestSeconds);
    }
  }

  return {
    async readiness() {
      const [database, areQueuesUp] = await Promise.all(
        // Naming a table also finds a connection that answers but cannot see Tarpit's tables.
        [sql`select from installation`.execute(db), queues.ping()].map(works),
      );
      const disk = isDiskNearlyFull && { disk: !isDiskNearlyFull() };
      return { database: database === true, queues: areQueuesUp === true, ...disk, ...ownChecks() };
    },
    async metrics() {
      await Promise.all(queueNames.map(measureQueue));
      return readMetrics();
    },
  };
}
