import { randomUUID } from "node:crypto";
import {
  InteractionType,
  MessageFlags,
  RESTJSONErrorCodes,
  InteractionResponseType as Response,
} from "discord-api-types/v10";
import { mustAnswerPrivately } from "./access.js";
import { ApiError, invalidField } from "./api-error.js";
import { type Channel, checkAutoMod } from "./channel.js";
import type { Chat } from "./chat.js";
import { type Upload, withoutSlot, wordsOf } from "./compose.js";
import { nextId } from "./ids.js";
import type { Cause, Choice, Message, Modal } from "./model.js";
import type { InteractionResponse, MessageBody } from "./schemas.js";

/** Both are Discord's. */
const TOKEN_LIFETIME_MS = 15 * 60_000;
const MAX_GUEST_FOLLOW_UPS = 5;

/**
 * What the person gets: the bot's new or updated message, a modal, autocomplete's choices,
 * a bare acknowledgement, or nothing before the deadline.
 */
export type InteractionResult = Message | Modal | readonly Choice[] | "acknowledged" | "unanswered";

export interface Origin extends Omit<Cause, "id" | "isPrivate"> {
  readonly type: InteractionType;
  readonly channel: Channel;
  /** The message whose component was used, directly or by way of a modal. */
  readonly message?: Message;
}

/** One interaction, from its first response to the end of its token. */
export class Exchange {
  readonly id = nextId();
  readonly token = randomUUID();
  expiresAtMs = Date.now() + TOKEN_LIFETIME_MS;
  isAcknowledged = false;
  originalId: string | undefined;
  private readonly followUpIds: string[] = [];

  constructor(
    private readonly chat: Chat,
    readonly origin: Origin,
  ) {}

  respond(response: InteractionResponse, uploads: readonly Upload[]): InteractionResult {
    if (this.isAcknowledged)
      throw new ApiError(400, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);
    if (!this.allows(response.type)) {
      throw invalidField(["type"], "BASE_TYPE_CHOICES", "This interaction cannot be answered so.");
    }
    const result = this.carryOut(response, uploads);
    this.isAcknowledged = true;
    return result;
  }

  followUp(body: MessageBody, uploads: readonly Upload[]): Message {
    const original = this.chat.messages.get(this.originalId ?? "");
    if (original?.isLoading) return this.edit(original.id, body, uploads);
    if (!this.chat.hasBot(this.origin.channel) && this.followUpIds.length >= MAX_GUEST_FOLLOW_UPS) {
      throw new ApiError(400, RESTJSONErrorCodes.ThisInteractionHasHitTheMaximumNumberOfFollowUpMessages);
    }
    const message = this.create(body, { attachments: uploads.map(withoutSlot), replyToId: original?.id });
    this.followUpIds.push(message.id);
    return message;
  }

  /** A token reaches `@original` and its own follow-ups. */
  message(id: string): Message {
    const wanted = id === "@original" ? this.originalId : id;
    if (wanted === undefined || (wanted !== this.originalId && !this.followUpIds.includes(wanted))) {
      throw new ApiError(404, RESTJSONErrorCodes.UnknownMessage);
    }
    return this.chat.message(this.origin.channel.id, wanted);
  }

  edit(id: string, body: MessageBody, uploads: readonly Upload[]): Message {
    return this.chat.revise(this.message(id), withDefaultMentions(body), uploads);
  }

  private allows(response: Response): boolean {
    const { type, message } = this.origin;
    const isAutocomplete = type === InteractionType.ApplicationCommandAutocomplete;
    if (isAutocomplete !== (response === Response.ApplicationCommandAutocompleteResult)) return false;
    if (response === Response.Modal) return type !== InteractionType.ModalSubmit;
    const updates = response === Response.DeferredMessageUpdate || response === Response.UpdateMessage;
    return !updates || message !== undefined;
  }

  private carryOut(response: InteractionResponse, uploads: readonly Upload[]): InteractionResult {
    const { channel, message, commandName } = this.origin;
    switch (response.type) {
      case Response.ChannelMessageWithSource:
        return this.createOriginal(response.data, { attachments: uploads.map(withoutSlot) });
      case Response.DeferredChannelMessageWithSource:
        return this.createOriginal(response.data ?? {}, { isLoading: true });
      case Response.DeferredMessageUpdate:
        this.originalId = message?.id;
        return "acknowledged";
      case Response.UpdateMessage:
        this.originalId = message?.id;
        return this.edit("@original", response.data, uploads);
      case Response.ApplicationCommandAutocompleteResult:
        return response.data.choices;
      default:
        return { ...response.data, channelId: channel.id, message, commandName };
    }
  }

  private createOriginal(body: MessageBody, fields: Partial<Message>): Message {
    const message = this.create(body, { ...fields, replyToId: this.origin.message?.id });
    this.originalId = message.id;
    return message;
  }

  /** The bot's permissions in the channel do not bind a webhook. */
  private create(body: MessageBody, fields: Partial<Message>): Message {
    const { channel, user, commandName, type, isFromMenu, owners } = this.origin;
    const isPrivate =
      ((body.flags ?? 0) & MessageFlags.Ephemeral) !== 0 || mustAnswerPrivately(this.chat, channel, user);
    if (!isPrivate) checkAutoMod(channel, wordsOf(body));
    const interaction = { id: this.id, type, user, commandName, isFromMenu, owners, isPrivate };
    return this.chat.create(channel, withDefaultMentions(body), { ...fields, interaction });
  }
}

function withDefaultMentions(body: MessageBody): MessageBody {
  return { ...body, allowed_mentions: body.allowed_mentions ?? { parse: ["users"] } };
}
