import { randomUUID } from "node:crypto";
import {
  ApplicationCommandType,
  ChannelType,
  ComponentType,
  InteractionResponseType,
  InteractionType,
  MessageFlags,
  RESTJSONErrorCodes,
} from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import type { Gateway } from "./gateway.js";
import { BOT, GUILD_ID, nextId } from "./ids.js";
import type { Message, User } from "./model.js";
import type { InteractionResponse, SlashCommand } from "./schemas.js";
import { guildIdOf, wireChannel, wireMember, wireMessage, wireUser } from "./wire.js";

/** Discord's deadline for the first response. */
export const RESPONSE_DEADLINE_MS = 3000;

/** The bot's message, or that it only acknowledged, or that it missed the deadline. */
export type InteractionResult = Message | "acknowledged" | "unanswered";

interface Pending {
  readonly token: string;
  readonly user: User;
  readonly channel: Channel;
  readonly commandName: string | undefined;
  /** Unset once it has been answered. */
  settle: ((result: InteractionResult) => void) | undefined;
}

export class Interactions {
  commands: readonly SlashCommand[] = [];
  private readonly pending = new Map<string, Pending>();

  constructor(
    private readonly chat: Chat,
    private readonly gateway: Gateway,
    private readonly responseDeadlineMs: number,
  ) {}

  useCommand(user: User, channelId: string, name: string): Promise<InteractionResult> {
    if (!this.commands.some((command) => command.name === name)) {
      throw new ApiError(404, RESTJSONErrorCodes.UnknownApplicationCommand);
    }
    const data = { id: nextId(), name, type: ApplicationCommandType.ChatInput };
    return this.start(user, channelId, name, { type: InteractionType.ApplicationCommand, data });
  }

  /** It takes the message as the user last saw it, which may be before its buttons were removed. */
  pressButton(user: User, message: Message, customId: string): Promise<InteractionResult> {
    if (!message.rows.some(({ components }) => components.some((button) => button.custom_id === customId))) {
      throw invalidField(["data", "custom_id"], "COMPONENT_VALIDATION_FAILED", "That button is gone.");
    }
    const data = { custom_id: customId, component_type: ComponentType.Button };
    const fields = { type: InteractionType.MessageComponent, data, message: wireMessage(message) };
    return this.start(user, message.channelId, undefined, fields);
  }

  respond(id: string, token: string, response: InteractionResponse): void {
    const pending = this.pending.get(id);
    if (pending?.token !== token) throw new ApiError(404, RESTJSONErrorCodes.UnknownInteraction);
    const { user, channel, commandName, settle } = pending;
    if (settle === undefined)
      throw new ApiError(400, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
    if (response.type === InteractionResponseType.DeferredMessageUpdate) {
      if (commandName !== undefined)
        throw invalidField(["type"], "BASE_TYPE_CHOICES", "Only a button can be deferred so.");
      settle("acknowledged");
    } else {
      const isPrivate = ((response.data.flags ?? 0) & MessageFlags.Ephemeral) !== 0;
      const body = { allowed_mentions: { parse: ["users" as const] }, ...response.data };
      settle(this.chat.create(channel, body, { interaction: { user, commandName, isPrivate } }));
    }
    pending.settle = undefined;
  }

  private start(
    user: User,
    channelId: string,
    commandName: string | undefined,
    fields: object,
  ): Promise<InteractionResult> {
    const [id, token, channel] = [nextId(), randomUUID(), this.chat.channel(channelId)];
    return new Promise((settle) => {
      this.pending.set(id, { token, user, channel, commandName, settle });
      setTimeout(() => {
        this.pending.delete(id);
        settle("unanswered");
      }, this.responseDeadlineMs).unref();
      this.gateway.dispatch("INTERACTION_CREATE", {
        ...fields,
        ...guildIdOf(channel),
        ...(channel.type === ChannelType.DM ? { user: wireUser(user) } : { member: wireMember(user) }),
        id,
        token,
        version: 1,
        application_id: BOT.id,
        channel: wireChannel(channel),
        channel_id: channel.id,
        app_permissions: String(channel.botPermissions),
        authorizing_integration_owners: { 0: GUILD_ID },
        entitlements: [],
      });
    });
  }
}
