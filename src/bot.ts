import { setTimeout as sleep } from "node:timers/promises";
import { Events, Routes } from "discord.js";
import type { ChatContext } from "./commands/command.js";
import { findDelivery, SLASH_COMMANDS } from "./commands/index.js";
import { listen } from "./commands/listen.js";
import { retry } from "./commands/retry.js";
import { SharedMutex } from "./db/shared-mutex.js";
import {
  askLoginDelayMs,
  type Connection,
  createClient,
  IntentRefused,
  inviteLink,
  isConnected,
  logIn,
  type ProcessShare,
} from "./discord/client.js";
import { Outbox } from "./discord/outbox.js";
import { KeyedMutex } from "./mutex.js";
import { deliveryQueue, type Job } from "./queue/dispatch.js";
import type { Resource, Resources, Started } from "./resources.js";
import { probeRole, type Services } from "./services.js";
import type { Shards } from "./settings/shards.js";
import { WITHOUT_INTENT } from "./text/without-intent.js";

/** A delivery mostly waits on Discord, and a channel that is being rate-limited must not hold up the rest. */
const CONCURRENT_DELIVERIES = 32;
const START_RETRY_MS = 2000;

const INTENT_NOTE = `${WITHOUT_INTENT} The switch is on the developer portal's Bot page.\n`;

export interface DiscordLogin extends ProcessShare {
  readonly token: string;
  readonly apiUrl: string | undefined;
}

export async function startBot(
  services: Services,
  login: DiscordLogin,
  resources: Resources,
): Promise<Started> {
  const { log } = services;
  const { ready, disconnected, context } = await connect(services, login, true, resources).catch(
    (error: unknown) => {
      if (!(error instanceof IntentRefused)) throw error;
      return connect(services, login, false, resources);
    },
  );
  // The commands belong to the whole application, so one process registers them.
  if (ready.ws.shards.has(0))
    await ready.rest
      .put(Routes.applicationCommands(ready.application.id), { body: SLASH_COMMANDS })
      .catch((error: unknown) =>
        log.error({ error }, "could not register the slash commands; typed ones still work"),
      );

  const exclusively = mutexFor(services, login.shards, resources);
  // A job that another release queued may be of an unknown kind. It is dropped, and the sweep queues its row again.
  const deliver = (job: Job): Promise<void> =>
    exclusively(`${job.kind}/${job.id}`, async () => findDelivery(job.kind)?.(context, job));
  const queue = deliveryQueue(ready.user.id);
  // Discord rations logins, so the bot waits for a queue store that is away. A restart would cost another login.
  const consume = (): Promise<Resource> => services.queues.consume(queue, CONCURRENT_DELIVERIES, deliver);
  const warn = (error: unknown): void => log.warn({ error }, "could not finish starting; trying again");
  resources.add(await retry(consume, START_RETRY_MS, warn));
  const invitation = `To add the bot to a server, open\n${inviteLink(ready.application.id)}`;
  return {
    announcement: `${context.canReadMessages ? "" : INTENT_NOTE}Logged in as ${ready.user.tag}. ${invitation}`,
    failure: disconnected,
    probe: probeRole(services, [queue], () => ({ gateway: isConnected(ready) })),
  };
}

async function connect(
  services: Services,
  login: DiscordLogin,
  canReadMessages: boolean,
  resources: Resources,
): Promise<Connection & { readonly context: ChatContext }> {
  const { log } = services;
  const client = createClient(login.apiUrl, canReadMessages, login);
  resources.add({ close: () => client.destroy() });
  client.on(Events.Error, (error) => log.error({ error }, "Discord client error"));
  const outbox = new Outbox(client.rest, log, () => client.application?.id ?? "");
  const context = { ...services, outbox, canReadMessages };
  resources.add(listen(client, context, log));
  const delayMs = await askLoginDelayMs(client, login.token, login.shards?.count);
  if (delayMs > 0) log.warn({ delayMs }, "over half of today's logins are used, so this one waits");
  await sleep(delayMs);
  return { ...(await logIn(client, login.token)), context };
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
