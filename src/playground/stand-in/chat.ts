import { EventEmitter } from "node:events";
import { ChannelType, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import { type Channel, checkMayEdit, checkMaySend, checkVisible, INVITED_PERMISSIONS } from "./channel.js";
import { BOT, nextId } from "./ids.js";
import type { Attachment, Message, User } from "./model.js";
import { findPings, PING_EVERYTHING } from "./pings.js";
import { MAX_USER_CONTENT_LENGTH, type MessageBody } from "./schemas.js";

/** Discord says "a few minutes". */
const NONCE_WINDOW_MS = 3 * 60_000;

interface ChatEvents {
  channel: [Channel];
  created: [Message];
  edited: [Message];
}

/** The channels and their messages, under Discord's rules for who may write what. */
export class Chat extends EventEmitter<ChatEvents> {
  readonly channels = new Map<string, Channel>();
  /** Oldest first. */
  readonly messages = new Map<string, Message>();
  private readonly byNonce = new Map<string, Message>();

  addChannel(fields: Partial<Channel>): Channel {
    const channel: Channel = {
      id: nextId(),
      name: "general",
      type: ChannelType.GuildText,
      botPermissions: INVITED_PERMISSIONS,
      blockedWords: [],
      threadState: "open",
      ...fields,
    };
    this.channels.set(channel.id, channel);
    this.emit("channel", channel);
    return channel;
  }

  channel(id: string): Channel {
    const channel = this.channels.get(id);
    if (channel === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownChannel);
    return channel;
  }

  message(channelId: string, id: string): Message {
    const message = this.messages.get(id);
    if (message?.channelId !== channelId) throw new ApiError(404, RESTJSONErrorCodes.UnknownMessage);
    return message;
  }

  /** Puts a message in without telling anyone. */
  keep(message: Message): Message {
    this.messages.set(message.id, message);
    if (message.nonce !== undefined) this.byNonce.set(message.nonce, message);
    return message;
  }

  /** A person writes. */
  say(author: User, channelId: string, content: string, replyToId?: string): Message {
    if (content.length > MAX_USER_CONTENT_LENGTH) {
      throw invalidField(
        ["content"],
        "BASE_TYPE_MAX_LENGTH",
        `At most ${MAX_USER_CONTENT_LENGTH} characters.`,
      );
    }
    const repliedTo = replyToId === undefined ? undefined : this.message(channelId, replyToId);
    return this.create(this.channel(channelId), { content }, { author }, repliedTo);
  }

  /** The bot writes. */
  post(channelId: string, body: MessageBody, attachments: readonly Attachment[]): Message {
    const channel = this.channel(channelId);
    checkVisible(channel);
    const nonce = body.nonce?.toString();
    const earlier = body.enforce_nonce && nonce !== undefined ? this.byNonce.get(nonce) : undefined;
    if (earlier !== undefined && Date.now() - earlier.createdAtMs < NONCE_WINDOW_MS) return earlier;

    const { content = "", embeds = [], message_reference: reference } = body;
    checkMaySend(channel, {
      content,
      isReply: reference !== undefined,
      hasFiles: attachments.length > 0,
      hasEmbeds: embeds.length > 0,
    });
    const target = reference && this.messages.get(reference.message_id);
    const repliedTo = target?.channelId === channelId ? target : undefined;
    if (reference?.fail_if_not_exists && repliedTo === undefined) {
      throw invalidField(["message_reference"], "MESSAGE_REFERENCE_UNKNOWN_MESSAGE", "Unknown message");
    }
    channel.threadState = "open";
    return this.create(channel, body, { attachments, nonce }, repliedTo);
  }

  edit(channelId: string, id: string, body: MessageBody): Message {
    const channel = this.channel(channelId);
    checkVisible(channel);
    const before = this.message(channelId, id);
    if (before.author.id !== BOT.id)
      throw new ApiError(403, RESTJSONErrorCodes.CannotEditMessageAuthoredByAnotherUser);
    const content = body.content?.trim() ?? before.content;
    checkMayEdit(channel, content);
    const edited = requireSomething({
      ...before,
      content,
      rows: body.components ?? before.rows,
      embeds: body.embeds ?? before.embeds,
      pings: findPings(content, body.allowed_mentions ?? PING_EVERYTHING),
      editedAtMs: Date.now(),
    });
    this.emit("edited", this.keep(edited));
    return edited;
  }

  create(channel: Channel, body: MessageBody, fields: Partial<Message>, repliedTo?: Message): Message {
    const content = body.content?.trim() ?? "";
    const message = requireSomething({
      id: nextId(),
      channelId: channel.id,
      author: BOT,
      content,
      createdAtMs: Date.now(),
      replyToId: repliedTo?.id,
      rows: body.components ?? [],
      embeds: body.embeds ?? [],
      attachments: [],
      pings: findPings(content, body.allowed_mentions ?? PING_EVERYTHING, repliedTo?.author.id),
      ...fields,
    });
    this.emit("created", this.keep(message));
    return message;
  }
}

function requireSomething(message: Message): Message {
  const { content, rows, embeds, attachments } = message;
  if (content.length + rows.length + embeds.length + attachments.length > 0) return message;
  throw new ApiError(400, RESTJSONErrorCodes.CannotSendAnEmptyMessage);
}
