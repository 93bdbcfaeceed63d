import {
  type Client,
  Events,
  GatewayDispatchEvents,
  type GatewayMessageDeleteBulkDispatchData,
  type GatewayMessageDeleteDispatchData,
  type Interaction,
  PermissionFlagsBits,
} from "discord.js";
import { discardAnswers, recordCopy } from "../all-features/answers.js";
import { botLacks } from "../discord/permissions.js";
import type { RawMessage } from "../discord/read-caller.js";
import { type ChatMessage, readMessage, readWebhookMessage } from "../discord/read-message.js";
import type { Log } from "../log.js";
import { KeyedMutex } from "../mutex.js";
import { say } from "./answer.js";
import type { ChatContext } from "./command.js";
import { trackSessions } from "./missed/track-sessions.js";
import { type ProxiedMessage, ProxyWatch } from "./proxies.js";
import { type IncomingMessage, withCommand } from "./read-command.js";
import { retry } from "./retry.js";
import { answerInteraction, routeAutocomplete, routeInteraction } from "./route-interaction.js";
import {
  commandOf,
  isAddressedToUs,
  postAnswer,
  takeEdit,
  takeMessage,
  takeUntagged,
} from "./route-message.js";
import { trackMemberships } from "./servers/track-memberships.js";

const APOLOGY = say`Something failed on my side, and I could not take that. Please try again in a minute.`;

/**
 * A failed event is retried for long enough to outlast a database restart. Handling an event twice is safe, and giving
 * up is costly: a plain message that was meant as input is lost with no apology.
 */
const RETRY_FOR_MS = 10_000;
const RETRY_INTERVAL_MS = 500;

type Heard = IncomingMessage & ProxiedMessage;

/** Answers the client's events until it is closed. */
export function listen(client: Client, context: ChatContext, log: Log): { close(): Promise<void> } {
  // One person's lines and button presses must reach their run in the order they were made.
  const byPerson = new KeyedMutex();
  // A message's edit or deletion waits until the message itself is handled, so that it finds the stored answer.
  const byEvent = new KeyedMutex();
  const proxies = new ProxyWatch(onReplaced);
  const sessions = trackSessions({ client, context, log }, (wait) => {
    if (wait.isProxied) proxies.noteHabit(wait);
  });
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

  /** Takes a message in its person's turn. `version` is that message, or the copy that has replaced it. */
  function answer({ caller }: ChatMessage, version: Heard | Promise<Heard>, take: typeof takeMessage): void {
    const { channelId, authorId, messageId } = caller;
    const awaitTurn = sessions.turnOf(caller);
    const taking = retrying(async () => {
      await awaitTurn();
      return take(context, await version);
    });
    handle(messageId, async () => {
      const taken = await byPerson
        .take(`${channelId}/${authorId}`, taking)
        .catch(logAndReturn("failed" as const));
      const message = await version;
      const apology = isAddressedToUs(message) ? { draft: APOLOGY } : undefined;
      const owed = taken === "failed" ? apology : taken;
      if (owed !== undefined) await retrying(() => postAnswer(context, message, owed))();
      const { copyId } = message;
      if (copyId !== undefined && commandOf(message)?.followsEdits)
        await retrying(() => recordCopy(context.db, message.caller.messageId, copyId))();
    });
  }

  /** Where the bot may not post, it does not listen. A run there would be wasted, and its prompt never seen. */
  function hear(raw: RawMessage): Heard | undefined {
    const message = readMessage(client, raw);
    if (message === undefined || botLacks(client, raw.channel_id, PermissionFlagsBits.SendMessages))
      return undefined;
    return withCommand(client, message);
  }

  function onMessage(raw: RawMessage): void {
    const post = readWebhookMessage(raw);
    if (post !== undefined) proxies.offer(post);
    const heard = hear(raw);
    if (heard === undefined) return;
    const message = admitted(heard);
    proxies.watch(message);
    // A command is run at once, since its copy can still correct it.
    answer(message, commandOf(message) ? message : proxies.untagged(message).then(asNewMessage), takeMessage);
  }

  function onUpdate(raw: RawMessage): void {
    // A message that was never edited has only been pinned, or given a link preview.
    const message = raw.edited_timestamp ? hear(raw) : undefined;
    if (message === undefined) return;
    proxies.watch(message);
    answer(message, message, takeEdit);
  }

  /** A command is counted as it arrives, or a flood would pile up unseen behind its person's earlier commands. */
  function admitted(message: Heard): Heard {
    if (commandOf(message) === undefined) return message;
    return { ...message, isAdmitted: context.outbox.admitCommand(message.caller.channelId) };
  }

  /** A command's copy counts as an edit of the command, which changes nothing unless tags were left out. */
  function onReplaced(original: ChatMessage, copy: ProxiedMessage): void {
    if (commandOf(withCommand(client, original)) === undefined)
      answer(original, asNewMessage(copy), (_context, message) => takeUntagged(context, original, message));
    else answer(original, withCommand(client, { ...copy, editedAtMs: Date.now() }), takeEdit);
  }

  /** The answer to a copy replies to that copy, since the person's own message is gone. */
  function asNewMessage(message: ProxiedMessage): Heard {
    const { caller, copyId = caller.messageId } = message;
    return admitted(withCommand(client, { ...message, caller: { ...caller, messageId: copyId } }));
  }

  function onDeleted(channelId: string, messageId: string, isGone: boolean | Promise<boolean>): void {
    handle(proxies.originalIdOf(channelId, messageId), async () => {
      if (await isGone) await retrying(() => discardAnswers(context, [messageId]))();
    });
  }

  async function onInteraction(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete()) {
      const choices = await routeAutocomplete(context, interaction).catch(logAndReturn([]));
      return context.outbox.suggest(interaction, choices);
    }
    const { id: messageId, guildId, user } = interaction;
    const channelId = interaction.channelId ?? "";
    const awaitTurn = sessions.turnOf({ guildId, channelId, authorId: user.id, messageId });
    return answerInteraction(context, interaction, (holding) =>
      byPerson
        .take(`${channelId}/${user.id}`, () => awaitTurn().then(() => routeInteraction(holding, interaction)))
        .catch(logAndReturn(APOLOGY)),
    );
  }

  // Messages come straight from the gateway, since discord.js drops some events in a channel that it has not cached.
  const { MessageCreate, MessageUpdate, MessageDelete, MessageDeleteBulk } = GatewayDispatchEvents;
  client.ws.on(MessageCreate, onMessage);
  client.ws.on(MessageUpdate, onUpdate);
  client.ws.on(MessageDelete, ({ channel_id: channelId, id }: GatewayMessageDeleteDispatchData) =>
    onDeleted(channelId, id, proxies.isGone(channelId, id)),
  );
  client.ws.on(MessageDeleteBulk, ({ channel_id: channelId, ids }: GatewayMessageDeleteBulkDispatchData) => {
    // Only moderators delete in bulk, so no copy is to be waited for.
    for (const id of ids) onDeleted(channelId, id, true);
  });
  client.on(Events.InteractionCreate, (interaction) =>
    handle(interaction.id, () => onInteraction(interaction)),
  );
  const memberships = trackMemberships(client, context.db, log);
  return {
    close: async () => {
      isClosed = true;
      await Promise.all([byEvent.finishAll(), sessions.close(), memberships.close()]);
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
