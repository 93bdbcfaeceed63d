import { createHash } from "node:crypto";
import { type Message, MessageType } from "discord.js";
import type { Caller } from "../caller.js";
import type { ChatFile } from "./attachments.js";
import { callerOfMessage } from "./read-caller.js";

export interface ChatMessage {
  readonly caller: Caller;
  readonly content: string;
  readonly files?: readonly ChatFile[];
  /** The digest changes when, and only when, the message's text or files do. */
  readonly digest: string;
  readonly editedAtMs: number | null;
  readonly repliedTo: RepliedTo | undefined;
}

/** Holds the text and files of a message, or of the part of a message that follows a command's name. */
export interface MessageContent {
  readonly text: string;
  readonly files: readonly ChatFile[];
  /** In a message of the bot's, what follows the program is its output, not its input. */
  readonly isOurs?: boolean;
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
