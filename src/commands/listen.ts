import { setTimeout as sleep } from "node:timers/promises";
import {
  type Client,
  Events,
  GatewayDispatchEvents,
  type GatewayMessageDeleteBulkDispatchData,
  type GatewayMessageDeleteDispatchData,
  type Interaction,
  type Message,
} from "discord.js";
import { discardAnswers } from "../all-features/answers.js";
import { markdown } from "../discord/markdown.js";
import { readMessage } from "../discord/read-message.js";
import type { Log } from "../log.js";
import { KeyedMutex } from "../mutex.js";
import { say } from "./answer.js";
import type { ChatContext } from "./command.js";
import { commandIn } from "./read-command.js";
import { answerInteraction, routeAutocomplete, routeInteraction } from "./route-interaction.js";
import { isAddressedToUs, postAnswer, takeEdit, takeMessage } from "./route-message.js";
import { trackMemberships } from "./servers/track-memberships.js";

const APOLOGY = say(
  markdown`Something failed on my side, and I could not take that. Please try again in a minute.`,
);

/** Long enough for the database to restart. An event is safe to handle twice, and plain messages get no apology. */
const RETRY_FOR_MS = 10_000;
const RETRY_INTERVAL_MS = 500;

/** Answers the client's events until it is closed. */
export function listen(client: Client, context: ChatContext, log: Log): { close(): Promise<void> } {
  // One person's lines and button presses must reach their run in the order they were made.
  const byPerson = new KeyedMutex();
  // An edit or a deletion must find what the message before it has stored.
  const byEvent = new KeyedMutex();
  let isClosed = false;

  function handle(id: string, action: () => Promise<unknown>): void {
    if (!isClosed)
      byEvent.take(id, action).catch((error: unknown) => log.warn({ error }, "could not answer"));
  }

  function orElse<Fallback>(fallback: Fallback): (error: unknown) => Fallback {
    return (error) => {
      log.error({ error }, "could not handle an event");
      return fallback;
    };
  }

  function onMessage(raw: Message, take: typeof takeMessage): void {
    const read = readMessage(raw);
    if (read === undefined) return;
    const message = { ...read, command: commandIn(raw) };
    const { channelId, authorId, messageId } = message.caller;
    const taking = retrying(() => take(context, message));
    handle(messageId, async () => {
      const fallback = isAddressedToUs(message) ? { draft: APOLOGY } : undefined;
      const owed = await byPerson.take(`${channelId}/${authorId}`, taking).catch(orElse(fallback));
      if (owed !== undefined) await retrying(() => postAnswer(context, message, owed))();
    });
  }

  async function onInteraction(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete())
      return context.outbox.suggest(
        interaction,
        await routeAutocomplete(context, interaction).catch(orElse([])),
      );
    return answerInteraction(context, interaction, (held) =>
      byPerson
        .take(`${interaction.channelId}/${interaction.user.id}`, () => routeInteraction(held, interaction))
        .catch(orElse(APOLOGY)),
    );
  }

  function onDeleted(messageIds: readonly string[]): void {
    for (const id of messageIds)
      handle(
        id,
        retrying(() => discardAnswers(context, [id])),
      );
  }

  client.on(Events.MessageCreate, (message) => onMessage(message, takeMessage));
  client.on(Events.MessageUpdate, (_before, message) => {
    if (!message.partial) onMessage(message, takeEdit);
  });
  // Straight from the gateway, since discord.js drops these for a thread that it has not cached.
  client.ws.on(GatewayDispatchEvents.MessageDelete, ({ id }: GatewayMessageDeleteDispatchData) =>
    onDeleted([id]),
  );
  client.ws.on(GatewayDispatchEvents.MessageDeleteBulk, ({ ids }: GatewayMessageDeleteBulkDispatchData) =>
    onDeleted(ids),
  );
  client.on(Events.InteractionCreate, (interaction) =>
    handle(interaction.id, () => onInteraction(interaction)),
  );
  const memberships = trackMemberships(client, context.db, log);
  return {
    close: async () => {
      isClosed = true;
      await Promise.all([byEvent.finishAll(), memberships.close()]);
    },
  };
}

/** The time to keep trying counts from now, not from when the action gets its turn. */
function retrying<Result>(action: () => Promise<Result>): () => Promise<Result> {
  const deadlineMs = Date.now() + RETRY_FOR_MS;
  return async () => {
    for (;;) {
      try {
        return await action();
      } catch (error) {
        if (Date.now() >= deadlineMs) throw error;
        await sleep(RETRY_INTERVAL_MS);
      }
    }
  };
}
