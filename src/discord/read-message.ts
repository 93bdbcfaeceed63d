// Messages are read as Discord sends them, live or from a channel's history, so that none needs to be cached.
import { createHash } from "node:crypto";
import {
  type APIAttachment,
  type APIMessage,
  AttachmentFlags,
  type Client,
  type Message,
  MessageType,
} from "discord.js";
import type { Caller } from "../caller.js";
import type { ChatFile } from "./attachments.js";
import { callerOfAuthor, type RawMessage } from "./read-caller.js";

export interface ChatMessage {
  readonly caller: Caller;
  readonly content: string;
  readonly files?: readonly ChatFile[];
  /** The digest changes when, and only when, the message's text or files do. */
  readonly digest: string;
  readonly sentAtMs?: number;
  readonly editedAtMs: number | null;
  readonly repliedTo: RepliedTo | undefined;
}

/** Holds the text and files of a message, or of the part of a message that follows a command's name. */
export interface MessageContent {
  readonly text: string;
  readonly files: readonly ChatFile[];
  /** If the text follows a command's name, this is the message up to there. Markup that opens in it reaches the text. */
  readonly lead?: string | undefined;
  /** What the message's `message.txt` holds, if that is a command or the rest of one. */
  readonly paste?: MessageContent | undefined;
  /** Whether the text came in a file that was marked as a spoiler. */
  readonly isSpoiler?: boolean | undefined;
  /** In a message of the bot's, what follows the program is its output, not its input. */
  readonly isOurs?: boolean;
}

/** A webhook's message has no author that Discord vouches for. */
export interface WebhookMessage extends Pick<ChatMessage, "content" | "files" | "digest"> {
  readonly id: string;
  readonly channelId: string;
}

/** Describes the message that a reply refers to. */
export interface RepliedTo {
  readonly messageId: string;
  /** Whether the bot sent that message. It is undefined if the message has been deleted. */
  readonly isOurs: boolean | undefined;
  /** The id of the message or the interaction which that message itself answered. */
  readonly itsReplyToId: string | undefined;
  /** That message's text and files, unless it has been deleted. */
  readonly material?: MessageContent | undefined;
}

/** Returns undefined for anything that a person did not write: messages of bots and webhooks, pins and joins. */
export function readMessage(client: Client, raw: RawMessage): ChatMessage | undefined {
  const { author, type, edited_timestamp: editedAt } = raw;
  if (type !== MessageType.Default && type !== MessageType.Reply) return undefined;
  if (author.bot || author.system || raw.webhook_id) return undefined;
  const caller = callerOfAuthor(client, raw);
  return {
    caller,
    ...bodyOf(raw),
    sentAtMs: Date.parse(raw.timestamp),
    editedAtMs: editedAt ? Date.parse(editedAt) : null,
    repliedTo: readRepliedTo(raw, caller.botId),
  };
}

/**
 * Reads a message from a webhook that an application owns, as a proxy bot's is. Whoever has the address of any other
 * webhook can post through it. An answer to an interaction comes from a webhook too, but is not counted here.
 */
export function readWebhookMessage(raw: APIMessage): WebhookMessage | undefined {
  if (!raw.webhook_id || !raw.application_id || raw.interaction_metadata) return undefined;
  return { id: raw.id, channelId: raw.channel_id, ...bodyOf(raw) };
}

/** Reads a message that Discord sent as plain data. A forwarded message has its text and files in a snapshot. */
export function contentOfRaw(raw: APIMessage, botId: string): MessageContent {
  const { content, attachments } = raw.message_snapshots?.[0]?.message ?? raw;
  return { text: content, files: attachments.map(fileOf), isOurs: raw.author.id === botId };
}

/** Reads the message whose menu was used. A forwarded message has its text and files in a snapshot. */
export function contentOf(message: Message): MessageContent {
  const { content, attachments } = message.messageSnapshots.first() ?? message;
  return {
    text: content,
    files: [...attachments.values()],
    isOurs: message.author.id === message.client.user.id,
  };
}

export function digestOf(content: string, fileIds: readonly string[]): string {
  return createHash("sha256")
    .update(JSON.stringify([content, ...fileIds]))
    .digest("base64url");
}

function bodyOf({ content, attachments }: APIMessage): Pick<ChatMessage, "content" | "files" | "digest"> {
  const fileIds = attachments.map(({ id }) => id);
  return { content, files: attachments.map(fileOf), digest: digestOf(content, fileIds) };
}

function fileOf({ filename, size, url, content_type: contentType, flags }: APIAttachment): ChatFile {
  const spoiler = ((flags ?? 0) & AttachmentFlags.IsSpoiler) !== 0;
  return { name: filename, size, url, contentType: contentType ?? null, spoiler };
}

function readRepliedTo(raw: APIMessage, botId: string): RepliedTo | undefined {
  const messageId = raw.type === MessageType.Reply ? raw.message_reference?.message_id : undefined;
  if (messageId === undefined) return undefined;
  const target = raw.referenced_message;
  if (!target) return { messageId, isOurs: undefined, itsReplyToId: undefined };
  const material = contentOfRaw(target, botId);
  return {
    messageId,
    isOurs: material.isOurs,
    itsReplyToId: target.interaction_metadata?.id ?? target.message_reference?.message_id,
    material,
  };
}
