import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Client, Events } from "discord.js";
import type { ChatContext } from "./commands/command.js";
import { SLASH_COMMANDS } from "./commands/index.js";
import { listen } from "./commands/listen.js";
import { startDeliveries } from "./deliveries.js";
import { type DiscordAccess, openApplicationApi } from "./discord/application.js";
import {
  type Connection,
  createClient,
  IntentRefused,
  inviteLink,
  isConnected,
  logIn,
  type ProcessShare,
} from "./discord/client.js";
import { askLoginDelayMs } from "./discord/login-pace.js";
import { createProfile, type Profile, startProfileUpdate } from "./discord/profile.js";
import { deliveryQueue } from "./queue/dispatch.js";
import type { Resources, Started } from "./resources.js";
import { probeRole, type Services } from "./services.js";
import type { HelpSettings } from "./settings/settings.js";
import { INTENT_NOTE } from "./text/without-intent.js";
import { openTransport, type Transport } from "./transport.js";

export interface DiscordLogin extends DiscordAccess, ProcessShare, HelpSettings {}

/** A bot whose first shard has logged in, and which is therefore getting events. */
interface Listening {
  readonly client: Client<true>;
  readonly context: ChatContext;
  readonly transport: Transport;
  /** This promise resolves once the other shards have logged in too. */
  readonly connection: Promise<Connection>;
}

export async function startBot(
  services: Services,
  login: DiscordLogin,
  resources: Resources,
): Promise<Started> {
  const profile = createProfile(login);
  const { client, context, transport, connection } = await connect(
    services,
    login,
    profile,
    true,
    resources,
  ).catch((error: unknown) => {
    if (!(error instanceof IntentRefused)) throw error;
    return connect(services, login, profile, false, resources);
  });
  const update = resources.add(
    startProfileUpdate(profile, {
      api: openApplicationApi(login),
      definitions: SLASH_COMMANDS,
      // The commands belong to the whole application, so one process registers them.
      mayRegister: client.ws.shards.has(0),
      log: services.log,
    }),
  );
  const queue = deliveryQueue(client.user.id);
  const deliveries = { queue, shards: login.shards, transport };
  const starting = Promise.all([
    connection,
    update.advice,
    startDeliveries(services, context, deliveries, resources),
  ]);
  const [{ disconnected }, advice] = await Promise.race([starting, transport.failure]);
  return {
    announcement: [
      ...(context.canReadMessages ? [] : [INTENT_NOTE]),
      ...advice,
      `Logged in as ${client.user.tag}. To add the bot to a server, open`,
      inviteLink(client.application.id),
    ].join("\n"),
    failure: Promise.race([disconnected, transport.failure]),
    probe: probeRole(services, [queue], () => ({ gateway: isConnected(client), ...transport.readiness() })),
  };
}

async function connect(
  services: Services,
  login: DiscordLogin,
  profile: Profile,
  canReadMessages: boolean,
  resources: Resources,
): Promise<Listening> {
  const { log } = services;
  const client = createClient(login.apiUrl, canReadMessages, login);
  resources.add({ close: () => client.destroy() });
  client.on(Events.Warn, (warning) => log.warn(warning));
  const transport = resources.add(openTransport(client, services, login));
  const context = { ...services, outbox: transport.outbox, canReadMessages, profile };
  resources.add(listen(client, context, log));
  const delayMs = await askLoginDelayMs(client, login.token, login.shards?.count);
  if (delayMs > 0) log.warn({ delayMs }, "over half of today's logins are used, so this one waits");
  await sleep(delayMs);
  const firstShard = once(client, Events.ClientReady).then(([ready]): Client<true> => ready);
  const connection = logIn(client, login.token);
  const ready = await Promise.race([firstShard, connection.then(() => firstShard)]);
  return { client: ready, context, transport, connection };
}
