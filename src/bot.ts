import { setTimeout as sleep } from "node:timers/promises";
import { Routes } from "discord.js";
import type { ChatContext } from "./commands/command.js";
import { SLASH_COMMANDS } from "./commands/index.js";
import { listen } from "./commands/listen.js";
import { startDeliveries } from "./deliveries.js";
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
import { deliveryQueue } from "./queue/dispatch.js";
import type { Resources, Started } from "./resources.js";
import { probeRole, type Services } from "./services.js";
import { WITHOUT_INTENT } from "./text/without-intent.js";
import { openTransport, type Transport } from "./transport.js";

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
  const { ready, disconnected, context, transport } = await connect(services, login, true, resources).catch(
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

  const queue = deliveryQueue(ready.user.id);
  await startDeliveries(services, context, { queue, shards: login.shards }, resources);
  const invitation = `To add the bot to a server, open\n${inviteLink(ready.application.id)}`;
  return {
    announcement: `${context.canReadMessages ? "" : INTENT_NOTE}Logged in as ${ready.user.tag}. ${invitation}`,
    failure: Promise.race([disconnected, transport.failure]),
    probe: probeRole(services, [queue], () => ({ gateway: isConnected(ready), ...transport.readiness() })),
  };
}

async function connect(
  services: Services,
  login: DiscordLogin,
  canReadMessages: boolean,
  resources: Resources,
): Promise<Connection & { readonly context: ChatContext; readonly transport: Transport }> {
  const { log } = services;
  const client = createClient(login.apiUrl, canReadMessages, login);
  resources.add({ close: () => client.destroy() });
  const transport = resources.add(openTransport(client, services, login));
  const context = { ...services, outbox: transport.outbox, canReadMessages };
  resources.add(listen(client, context, log));
  const delayMs = await askLoginDelayMs(client, login.token, login.shards?.count);
  if (delayMs > 0) log.warn({ delayMs }, "over half of today's logins are used, so this one waits");
  await sleep(delayMs);
  return { ...(await logIn(client, login.token)), context, transport };
}
