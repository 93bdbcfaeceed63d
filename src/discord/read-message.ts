import { createHash } from "node:crypto";
import { type Message, MessageType } from "discord.js";
import type { Caller } from "../caller.js";
import type { ChatFile } from "./attachments.js";
import { callerOfMessage } from "./read-caller.js";

export interface RepliedTo {
  readonly messageId: string;
  /** Unknown when it has been deleted. */
  readonly isOurs: boolean | undefined;
  /** The message or the interaction that it answered in its turn. */
  readonly itsReplyToId: string | undefined;
  readonly material?: MessageContent | undefined;
}

export interface ChatMessage {
  readonly caller: Caller;
  readonly content: string;
  readonly files?: readonly ChatFile[];
  /** Changes when, and only when, its text or its files do. */
  readonly digest: string;
  readonly editedAtMs: number | null;
  readonly repliedTo: RepliedTo | undefined;
}

/** Nothing for what is not a person's own message: bots, webhooks, pins, joins. */
export function readMessage(message: Message): ChatMessage | undefined {
  if (message.author.bot || message.system) return undefined;
  const { content, attachments } = message;
  return {
    caller: callerOfMessage(message),
    content,
    files: [...attachments.values()],
    digest: createHash("sha256")
      .update(JSON.stringify([content, ...attachments.keys()]))
      .digest("base64url"),
    editedAtMs: message.editedTimestamp,
    repliedTo: readRepliedTo(message),
  };
}

/** A forwarded message has its text and files in a snapshot. */
export function contentOf(message: Message): MessageContent {
  const { content, attachments } = message.messageSnapshots.first() ?? message;
  return {
    text: content,
    files: [...attachments.values()],
    isOurs: message.author.id === message.client.user.id,
  };
}

function readRepliedTo(message: Message): RepliedTo | undefined {
  const messageId = message.type === MessageType.Reply ? message.reference?.messageId : undefined;
  if (messageId === undefined) return undefined;
  // The gateway sends the replied-to message along, and discord.js has just cached it.
  const target = message.channel.messages.cache.get(messageId);
  if (!target?.author) return { messageId, isOurs: undefined, itsReplyToId: undefined };
  return {
    messageId,
    isOurs: target.author.id === message.client.user.id,
    itsReplyToId: target.interactionMetadata?.id ?? target.reference?.messageId,
    material: contentOf(target),
  };
}

/** A message, or the part of one that follows a command's name. */
export interface MessageContent {
  readonly text: string;
  readonly files: readonly ChatFile[];
  /** In a message of the bot's, what follows the program is its output, not its input. */
  readonly isOurs?: boolean;
}
