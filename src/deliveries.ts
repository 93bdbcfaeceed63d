import type { ChatContext } from "./commands/command.js";
import { findDelivery } from "./commands/index.js";
import { retry } from "./commands/retry.js";
import { SharedMutex } from "./db/shared-mutex.js";
import { KeyedMutex } from "./mutex.js";
import type { Job } from "./queue/dispatch.js";
import type { Resource, Resources } from "./resources.js";
import type { Services } from "./services.js";
import type { Shards } from "./settings/shards.js";

/** A delivery mostly waits on Discord, and a channel that is being rate-limited must not hold up the rest. */
const CONCURRENT_DELIVERIES = 32;
const START_RETRY_MS = 2000;

/** Takes the bot's deliveries from their queue and sends them. */
export async function startDeliveries(
  services: Services,
  context: ChatContext,
  {
    queue,
    shards,
  }: { readonly queue: string; readonly shards: Shards | undefined; readonly transport?: unknown },
  resources: Resources,
): Promise<void> {
  const { log } = services;
  const exclusively = mutexFor(services, shards, resources);
  // A job that another release queued may be of an unknown kind. It is dropped, and the sweep queues its row again.
  const deliver = (job: Job): Promise<void> =>
    exclusively(`${job.kind}/${job.id}`, async () => findDelivery(job.kind)?.(context, job));
  // Discord rations logins, so the bot waits for a queue store that is away. A restart would cost another login.
  const consume = (): Promise<Resource> => services.queues.consume(queue, CONCURRENT_DELIVERIES, deliver);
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
