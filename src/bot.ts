import { setTimeout as sleep } from "node:timers/promises";
import { Events, Routes } from "discord.js";
import { deliverChallengeMessage } from "./commands/challenges/deliver.js";
import { deliverDebugView } from "./commands/debugger/deliver.js";
import { SLASH_COMMANDS } from "./commands/index.js";
import { listen } from "./commands/listen.js";
import { deliverLiveUpdate, deliverRemoval, deliverReplies } from "./commands/runs/deliver.js";
import { SharedTurns } from "./db/shared-mutex.js";
import type { ChatContext } from "./discord/chat-context.js";
import {
  createClient,
  IntentRefused,
  inviteLink,
  isConnected,
  logIn,
  type Session,
  type Share,
} from "./discord/client.js";
import { askLoginDelayMs } from "./discord/login-pace.js";
import { Outbox } from "./discord/outbox.js";
import type { Started } from "./launch/run-process.js";
import type { Log } from "./log.js";
import { probeRole } from "./monitoring/role-probe.js";
import { Turns } from "./mutex.js";
import { type DeliveryKind, LIVE_UPDATE, type ReplyJob, type TaskJob } from "./queue/context.js";
import { replyQueue } from "./queue/dispatch.js";
import type { Resources } from "./resources.js";
import type { Services } from "./services.js";
import type { Shards } from "./settings/shards.js";
import { WITHOUT_INTENT } from "./text/without-intent.js";

/** A delivery mostly waits on Discord, and a channel that is being rate-limited must not hold up the rest. */
const CONCURRENT_DELIVERIES = 32;
const START_RETRY_MS = 2000;

const DELIVERIES = { challenge: deliverChallengeMessage, debug: deliverDebugView, removal: deliverRemoval };

const INTENT_NOTE = `${WITHOUT_INTENT} The switch is on the developer portal's Bot page.\n`;

export interface DiscordLogin extends Share {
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

  const deliver = deliverer(context, turnsFor(services, login.shards, resources));
  const queue = replyQueue(ready.user.id);
  resources.add(await persevere(log, () => services.queues.consume(queue, CONCURRENT_DELIVERIES, deliver)));
  const invitation = `To add the bot to a server, open\n${inviteLink(ready.application.id)}`;
  return {
    announcement: `${context.canReadMessages ? "" : INTENT_NOTE}Logged in as ${ready.user.tag}. ${invitation}`,
    failure: disconnected,
    probe: probeRole(services, [queue], () => ({ gateway: isConnected(ready) })),
  };
}

type TakeTurn = (key: string, task: () => Promise<void>) => Promise<void>;

function deliverer(
  context: ChatContext,
  take: TakeTurn,
): (job: ReplyJob | TaskJob<DeliveryKind>) => Promise<void> {
  return (job) =>
    "kind" in job
      ? take(`${job.kind}/${job.id}`, () => DELIVERIES[job.kind](context, job))
      : take(job.runId, async () => {
          await deliverReplies(context, context.outbox, job.runId);
          if (job.number === LIVE_UPDATE) await deliverLiveUpdate(context, job.runId);
        });
}

/** All of a bot's processes serve one queue, where a late update from one could overwrite another's answer. */
function turnsFor(
  { databaseUrl, log }: Services,
  shards: Shards | undefined,
  resources: Resources,
): TakeTurn {
  const turns = new Turns();
  if (shards === undefined || shards.ids.length === shards.count) return (key, task) => turns.take(key, task);
  const shared = resources.add(new SharedTurns(databaseUrl, log));
  return (key, task) => turns.take(key, () => shared.take(key, task));
}

/** Logins are rationed, so a store that is away just after one is no reason to end and make another. */
async function persevere<Result>(log: Log, action: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      log.warn({ error }, "could not finish starting; trying again");
      await sleep(START_RETRY_MS);
    }
  }
}

async function connect(
  services: Services,
  login: DiscordLogin,
  canReadMessages: boolean,
  resources: Resources,
): Promise<Session & { readonly context: ChatContext }> {
  const { log } = services;
  const client = createClient(login.apiUrl, canReadMessages, login);
  resources.add({ close: () => client.destroy() });
  client.on(Events.Error, (error) => log.error({ error }, "Discord client error"));
  const outbox = new Outbox(client.rest, log, () => client.application?.id ?? "");
  const context = { ...services, outbox, canReadMessages };
  resources.add(listen(client, context, outbox, log));
  const delayMs = await askLoginDelayMs(client, login.token, login.shards?.count);
  if (delayMs > 0) log.warn({ delayMs }, "over half of today's logins are used, so this one waits");
  await sleep(delayMs);
  return { ...(await logIn(client, login.token)), context };
}
