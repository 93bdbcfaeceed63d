import { setTimeout as sleep } from "node:timers/promises";
import { type Client, Events, type Interaction } from "discord.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { Outbox } from "../discord/outbox.js";
import { type ChatMessage, readMessage } from "../discord/read-message.js";
import { Turns } from "../discord/turns.js";
import type { Log } from "../log.js";
import type { RunContext } from "../runs/context.js";
import { routeInteraction } from "./route-interaction.js";
import { isAddressedToUs, routeMessage } from "./route-message.js";

const APOLOGY: Draft = {
  lines: [markdown`Something failed on my side, and I could not take that. Please try again.`],
};

/** Long enough for the database to restart. A message is safe to handle twice, and plain ones get no apology. */
const RETRY_MESSAGE_FOR_MS = 10_000;
const RETRY_INTERVAL_MS = 500;

/** Answers the client's events until it is closed. */
export function listen(
  client: Client,
  context: RunContext,
  outbox: Outbox,
  log: Log,
): { close(): Promise<void> } {
  // One person's lines and button presses must reach their run in the order they were made.
  const turns = new Turns();
  const inTurn = (
    channelId: string | null,
    userId: string,
    route: () => Promise<Draft | undefined>,
    fallback?: Draft,
  ): Promise<Draft | undefined> =>
    turns.take(`${channelId}/${userId}`, route).catch((error: unknown) => {
      log.error({ error }, "could not handle an event");
      return fallback;
    });
  const logUnanswered = (error: unknown): void => log.warn({ error }, "could not answer");

  async function onMessage(message: ChatMessage): Promise<void> {
    const { channelId, authorId, messageId } = message.origin;
    const fallback = isAddressedToUs(message) ? APOLOGY : undefined;
    const deadlineMs = Date.now() + RETRY_MESSAGE_FOR_MS;
    const route = (): Promise<Draft | undefined> =>
      retryUntil(deadlineMs, () => routeMessage(context, message));
    const answer = await inTurn(channelId, authorId, route, fallback);
    if (answer !== undefined)
      await outbox.post({ channelId, replyToMessageId: messageId, key: messageId }, answer);
  }

  async function onInteraction(interaction: Interaction): Promise<void> {
    const route = (): Promise<Draft | undefined> => routeInteraction(context, interaction);
    await outbox.respond(
      interaction,
      await inTurn(interaction.channelId, interaction.user.id, route, APOLOGY),
    );
  }

  client.on(Events.MessageCreate, (raw) => {
    const message = readMessage(raw);
    if (message !== undefined) onMessage(message).catch(logUnanswered);
  });
  client.on(Events.InteractionCreate, (interaction) => {
    if (interaction.isRepliable()) onInteraction(interaction).catch(logUnanswered);
  });
  return {
    close: () => {
      client.removeAllListeners(Events.MessageCreate).removeAllListeners(Events.InteractionCreate);
      return turns.finishAll();
    },
  };
}

async function retryUntil<Result>(deadlineMs: number, action: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (Date.now() >= deadlineMs) throw error;
      await sleep(RETRY_INTERVAL_MS);
    }
  }
}
