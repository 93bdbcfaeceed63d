import {
  type Client,
  Events,
  GatewayDispatchEvents,
  type GatewayMessageDeleteBulkDispatchData,
  type GatewayMessageDeleteDispatchData,
  type Interaction,
} from "discord.js";
import type { RawMessage } from "../discord/read-caller.js";
import type { Log } from "../log.js";
import type { Answer } from "./answer.js";
import { trackPermissions } from "./challenges/track-permissions.js";
import type { ChatContext } from "./command.js";
import { APOLOGY, EventOrder } from "./event-order.js";
import { MessageHearer } from "./hear-messages.js";
import { answerInteraction, routeAutocomplete, routeInteraction } from "./route-interaction.js";
import { trackMemberships } from "./servers/track-memberships.js";

/** Answers the client's events until it is closed. */
export function listen(client: Client, context: ChatContext, log: Log): { close(): Promise<void> } {
  const listener = { client, context, log };
  const order: EventOrder = new EventOrder(listener, (wait) => {
    if (wait.isProxied) messages.proxies.noteHabit(wait);
  });
  const messages = new MessageHearer(listener, order);

  async function onInteraction(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete()) {
      const choices = await routeAutocomplete(context, interaction).catch((error: unknown) => {
        log.error({ error }, "could not handle an event");
        return [];
      });
      return context.outbox.suggest(interaction, choices);
    }
    const { id, guildId, channelId, user } = interaction;
    const event = { guildId, channelId: channelId ?? "", authorId: user.id, messageId: id };
    return answerInteraction(context, interaction, (holding) =>
      order.afterEarlier<Answer>(
        event,
        () => routeInteraction(holding, interaction),
        () => APOLOGY,
      ),
    );
  }

  // Messages come straight from the gateway, since discord.js drops some events in a channel that it has not cached.
  const { MessageCreate, MessageUpdate, MessageDelete, MessageDeleteBulk } = GatewayDispatchEvents;
  client.ws.on(MessageCreate, (raw: RawMessage) => messages.onCreated(raw));
  client.ws.on(MessageUpdate, (raw: RawMessage) => messages.onUpdated(raw));
  client.ws.on(MessageDelete, ({ channel_id: channelId, id }: GatewayMessageDeleteDispatchData) =>
    messages.onDeleted(channelId, id),
  );
  client.ws.on(MessageDeleteBulk, ({ channel_id: channelId, ids }: GatewayMessageDeleteBulkDispatchData) =>
    messages.onPurged(channelId, ids),
  );
  client.on(Events.InteractionCreate, (interaction) =>
    order.handle(interaction.id, () => onInteraction(interaction)),
  );
  const memberships = trackMemberships(client, context.db, log);
  const permissions = trackPermissions(client, context, log);
  return {
    close: async () => {
      await Promise.all([order.close(), memberships.close(), permissions.close()]);
    },
  };
}
