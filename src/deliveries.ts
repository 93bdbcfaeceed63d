import { FEATURES } from "./all-features/list.js";
import type { ChatContext } from "./commands/command.js";
import { findDelivery } from "./commands/index.js";
import { retry } from "./commands/retry.js";
import { SharedMutex } from "./db/shared-mutex.js";
import { jobFailures } from "./monitoring/metrics.js";
import { KeyedMutex } from "./mutex.js";
import { queueLabel } from "./queue/backend.js";
import type { Job } from "./queue/dispatch.js";
import { HeldDeliveries } from "./queue/held-deliveries.js";
import type { Resource, Resources } from "./resources.js";
import type { Services } from "./services.js";
import type { Shards } from "./settings/shards.js";
import type { Transport } from "./transport.js";

/** A delivery counts only while it reads its rows, so a few at once keep the database's connections busy. */
const CONCURRENT_DELIVERIES = 8;
/** A delivery that is still not ready to send after this time waits for something else, such as another process. */
const MAX_QUEUE_HOLD_MS = 250;
const START_RETRY_MS = 2000;

const OWED = FEATURES.flatMap(({ owed = [] }) => owed);

interface DeliveryOptions {
  readonly queue: string;
  readonly shards: Shards | undefined;
  readonly transport: Transport;
}

/**
 * Takes the bot's deliveries from their queue and sends them. A job leaves the queue as soon as its delivery turns to
 * Discord, so a slow or limited channel holds nothing that another needs. Its row stays owed until it has been sent.
 */
export async function startDeliveries(
  services: Services,
  context: ChatContext,
  { queue, shards, transport }: DeliveryOptions,
  resources: Resources,
): Promise<void> {
  const { db, log } = services;
  const exclusively = mutexFor(services, shards, resources);
  const held = resources.add(new HeldDeliveries(db, OWED, log));

  async function send(job: Job, leaveQueue: () => void): Promise<void> {
    // A job that another release queued may be of an unknown kind. The sweep queues its row again.
    const deliver = findDelivery(job.kind);
    if (deliver === undefined) return;
    try {
      await exclusively(`${job.kind}/${job.id}`, () =>
        transport.deliver((outbox) => held.attempt(() => deliver({ ...context, outbox }, job)), leaveQueue),
      );
    } catch (error) {
      jobFailures.inc({ queue: queueLabel(queue) });
      log.warn({ error, queue, job: `${job.kind}-${job.id}-${job.revision}` }, "job failed");
    }
  }

  const take = (job: Job): Promise<void> =>
    new Promise((leaveQueue) => {
      const timer = setTimeout(leaveQueue, held.hasRowOf(job) ? 0 : MAX_QUEUE_HOLD_MS);
      void held
        .hold(job, () => send(job, leaveQueue))
        .finally(() => {
          clearTimeout(timer);
          leaveQueue();
        });
    });
  // Discord rations logins, so the bot waits for a queue store that is away. A restart would cost another login.
  const consume = (): Promise<Resource> =>
    services.queues.consume(queue, CONCURRENT_DELIVERIES, take, { isHandOver: true });
  const warn = (error: unknown): void => log.warn({ error }, "could not finish starting; trying again");
  resources.add(await retry(consume, START_RETRY_MS, warn));
}

/**
 * Keeps the deliveries for one row from overlapping, since a late update could overwrite a newer answer. All of a
 * bot's processes serve one queue, so with several processes the lock must be in the database too.
 */
function mutexFor(
  { databaseUrl, log }: Services,
  shards: Shards | undefined,
  resources: Resources,
): (key: string, action: () => Promise<void>) => Promise<void> {
  const local = new KeyedMutex();
  if (shards === undefined || shards.ids.length === shards.count)
    return (key, action) => local.take(key, action);
  const shared = resources.add(new SharedMutex(databaseUrl, log));
  return (key, action) => local.take(key, () => shared.take(key, action));
}
