import { Events, Routes } from "discord.js";
import { SLASH_COMMANDS } from "./commands/index.js";
import { listen } from "./commands/listen.js";
import { createClient, inviteLink, logIn } from "./discord/client.js";
import { deliverReplies } from "./discord/deliver.js";
import { Outbox } from "./discord/outbox.js";
import { Turns } from "./discord/turns.js";
import type { Resources } from "./launch/resources.js";
import type { Started } from "./launch/run-process.js";
import { replyQueue } from "./queue/queues.js";
import type { ReplyJob } from "./runs/context.js";
import type { Services } from "./services.js";

/** A delivery mostly waits on Discord, and a channel that is being rate-limited must not hold up the rest. */
const CONCURRENT_DELIVERIES = 32;

export interface DiscordLogin {
  readonly token: string;
  readonly apiUrl: string | undefined;
}

export async function startBot(
  services: Services,
  login: DiscordLogin,
  resources: Resources,
): Promise<Started> {
  const { log } = services;
  const client = createClient(login.apiUrl);
  resources.add({ close: () => client.destroy() });
  client.on(Events.Error, (error) => log.error({ error }, "Discord client error"));
  const outbox = new Outbox(client.rest, log);
  resources.add(listen(client, services, outbox, log));

  const { ready, disconnected } = await logIn(client, login.token);
  await client.rest
    .put(Routes.applicationCommands(ready.application.id), { body: SLASH_COMMANDS })
    .catch((error: unknown) =>
      log.error({ error }, "could not register the slash commands; typed ones still work"),
    );

  const turns = new Turns();
  const deliver = ({ runId }: ReplyJob): Promise<void> =>
    turns.take(runId, () => deliverReplies(services, outbox, runId));
  resources.add(await services.queues.consume(replyQueue(ready.user.id), CONCURRENT_DELIVERIES, deliver));
  return {
    announcement: `Logged in as ${ready.user.tag}. To add the bot to a server, open\n${inviteLink(ready.application.id)}`,
    failure: disconnected,
  };
}
