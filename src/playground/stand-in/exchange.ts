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
import type { Choice } from "./command-schemas.js";
import { newFiles, type Upload, wordsOf } from "./compose.js";
import { nextId } from "./ids.js";
import type { AnsweredInteraction, Message, Modal } from "./model.js";
import type { InteractionResponse, MessageBody } from "./schemas.js";

/** Discord sets both limits. The second applies where the bot is not a member. */
const TOKEN_LIFETIME_MS = 15 * 60_000;
const MAX_GUEST_FOLLOW_UPS = 5;

/**
 * The person who started an interaction gets one of these: the bot's new or updated message, a modal,
 * autocomplete's choices, a bare acknowledgement, or no answer before the deadline.
 */
export type InteractionResult = Message | Modal | Choice[] | "acknowledged" | "unanswered";

export interface InteractionOrigin extends Omit<AnsweredInteraction, "id" | "isPrivate"> {
  readonly type: InteractionType;
  readonly channel: Channel;
  /** The person used a component of this message, either directly or to open the modal that is now submitted. */
  readonly message?: Message;
}

/** An exchange follows one interaction from its first response until its token expires. */
export class Exchange {
  readonly id = nextId();
  readonly token = randomUUID();
  expiresAtMs = Date.now() + TOKEN_LIFETIME_MS;
  isAcknowledged = false;
  originalId: string | undefined;
  private readonly followUpIds: string[] = [];

  constructor(
    private readonly chat: Chat,
    readonly origin: InteractionOrigin,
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
    const message = this.create(body, { attachments: newFiles(body, uploads), replyToId: original?.id });
    this.followUpIds.push(message.id);
    return message;
  }

  /** An interaction's token reaches only `@original` and the interaction's own follow-ups. */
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
        return this.createOriginal(response.data, { attachments: newFiles(response.data, uploads) });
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
        return { kind: "modal", ...response.data, channelId: channel.id, message, commandName };
    }
  }

  private createOriginal(body: MessageBody, fields: Partial<Message>): Message {
    const message = this.create(body, { ...fields, replyToId: this.origin.message?.id });
    this.originalId = message.id;
    return message;
  }

  /** An answer to an interaction comes from a webhook, so the bot's permissions in the channel do not apply. */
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
