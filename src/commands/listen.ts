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
import { readMessage } from "../discord/read-message.js";
import type { Log } from "../log.js";
import { KeyedMutex } from "../mutex.js";
import { say } from "./answer.js";
import type { ChatContext } from "./command.js";
import { commandIn } from "./read-command.js";
import { retry } from "./retry.js";
import { answerInteraction, routeAutocomplete, routeInteraction } from "./route-interaction.js";
import { isAddressedToUs, postAnswer, takeEdit, takeMessage } from "./route-message.js";
import { trackMemberships } from "./servers/track-memberships.js";

const APOLOGY = say`Something failed on my side, and I could not take that. Please try again in a minute.`;

/**
 * A failed event is retried for long enough to outlast a database restart. Handling an event twice is safe, and giving
 * up is costly: a plain message that was meant as input is lost with no apology.
 */
const RETRY_FOR_MS = 10_000;
const RETRY_INTERVAL_MS = 500;

/** Answers the client's events until it is closed. */
export function listen(client: Client, context: ChatContext, log: Log): { close(): Promise<void> } {
  // One person's lines and button presses must reach their run in the order they were made.
  const byPerson = new KeyedMutex();
  // A message's edit or deletion waits until the message itself is handled, so that it finds the stored answer.
  const byEvent = new KeyedMutex();
  let isClosed = false;

  function handle(id: string, action: () => Promise<unknown>): void {
    if (!isClosed)
      byEvent.take(id, action).catch((error: unknown) => log.warn({ error }, "could not answer"));
  }

  function logAndReturn<Fallback>(fallback: Fallback): (error: unknown) => Fallback {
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
      const owed = await byPerson.take(`${channelId}/${authorId}`, taking).catch(logAndReturn(fallback));
      if (owed !== undefined) await retrying(() => postAnswer(context, message, owed))();
    });
  }

  async function onInteraction(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete()) {
      const choices = await routeAutocomplete(context, interaction).catch(logAndReturn([]));
      return context.outbox.suggest(interaction, choices);
    }
    const person = `${interaction.channelId}/${interaction.user.id}`;
    return answerInteraction(context, interaction, (holding) =>
      byPerson.take(person, () => routeInteraction(holding, interaction)).catch(logAndReturn(APOLOGY)),
    );
  }

  function onDeleted(messageId: string): void {
    const discard = retrying(() => discardAnswers(context, [messageId]));
    handle(messageId, discard);
  }

  client.on(Events.MessageCreate, (message) => onMessage(message, takeMessage));
  client.on(Events.MessageUpdate, (_before, message) => {
    if (!message.partial) onMessage(message, takeEdit);
  });
  // Deletions come straight from the gateway, since discord.js drops them for a thread that it has not cached.
  client.ws.on(GatewayDispatchEvents.MessageDelete, ({ id }: GatewayMessageDeleteDispatchData) =>
    onDeleted(id),
  );
  client.ws.on(GatewayDispatchEvents.MessageDeleteBulk, ({ ids }: GatewayMessageDeleteBulkDispatchData) =>
    ids.forEach(onDeleted),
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

/** Wraps an action in retries. Their deadline counts from now, so time spent waiting for a mutex counts too. */
function retrying<Result>(action: () => Promise<Result>): () => Promise<Result> {
  const deadlineMs = Date.now() + RETRY_FOR_MS;
  return () =>
    retry(action, RETRY_INTERVAL_MS, (error) => {
      if (Date.now() >= deadlineMs) throw error;
    });
}
