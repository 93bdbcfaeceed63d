import { createHash } from "node:crypto";
import { type Message, MessageType } from "discord.js";
import type { Material } from "../commands/programs/find-program.js";
import type { Origin } from "../queue/context.js";
import type { ChatFile } from "./attachments.js";
import { type Caller, callerOfMessage } from "./read-caller.js";

export interface TypedCommand {
  /** In lower case. A mention with nothing after it has the empty name. */
  readonly name: string;
  /** Everything after the name, untouched. */
  readonly text: string;
}

export interface RepliedTo {
  readonly messageId: string;
  /** Unknown when it has been deleted. */
  readonly isOurs: boolean | undefined;
  /** The message or the interaction that it answered in its turn. */
  readonly itsReplyToId: string | undefined;
  readonly material?: Material | undefined;
}

export interface ChatMessage {
  readonly origin: Origin & Caller;
  readonly content: string;
  readonly files?: readonly ChatFile[];
  /** Changes when, and only when, its text or its files do. */
  readonly digest: string;
  readonly editedAtMs: number | null;
  readonly command: TypedCommand | undefined;
  readonly repliedTo: RepliedTo | undefined;
}

/** Discord's client can swallow a leading slash, so `./name` and a mention work as well. */
const COMMAND = /^\s*(?:<@[!&]?(\d+)>\s*(?:\.?\/)?|\.?\/)([a-z]*)(?=[\s`]|$)/i;
/** Chatter may come first, if it has no code block and the command starts a line. */
const CHATTER = /^(?:(?!```).)*?\n(?=[ \t]*(?:<@[!&]?\d+>[ \t]*(?:\.?\/)?|\.?\/)(?:run|debug)\b)/is;

/** `ownIds` are the bot's user and its role, which has the same name in the mention picker. */
export function readCommand(
  content: string,
  ownIds: readonly (string | undefined)[],
  hasFiles = false,
): TypedCommand | undefined {
  const leading = readLeadingCommand(content, ownIds);
  const chatter = leading === undefined ? CHATTER.exec(content)?.[0] : undefined;
  if (chatter === undefined) return leading;
  // With no program after it, it is only talk about the command.
  const rest = content.slice(chatter.length);
  return hasFiles || rest.includes("`") ? readLeadingCommand(rest, ownIds) : undefined;
}

function readLeadingCommand(
  content: string,
  ownIds: readonly (string | undefined)[],
): TypedCommand | undefined {
  const [prefix, mentionedId, name] = COMMAND.exec(content) ?? [];
  if (prefix === undefined || name === undefined) return undefined;
  const text = content.slice(prefix.length);
  if (mentionedId !== undefined && !ownIds.includes(mentionedId)) return undefined;
  const isBareMention = mentionedId !== undefined && text.trim() === "";
  return name !== "" || isBareMention ? { name: name.toLowerCase(), text } : undefined;
}

/** Nothing for what is not a person's own message: bots, webhooks, pins, joins. */
export function readMessage(message: Message): ChatMessage | undefined {
  if (message.author.bot || message.system) return undefined;
  const { content, attachments } = message;
  return {
    origin: callerOfMessage(message),
    content,
    files: [...attachments.values()],
    digest: createHash("sha256")
      .update(JSON.stringify([content, ...attachments.keys()]))
      .digest("base64url"),
    editedAtMs: message.editedTimestamp,
    command: commandIn(message),
    repliedTo: readRepliedTo(message),
  };
}

/** A forwarded message has its text and files in a snapshot. */
export function materialOf(message: Message): Material {
  const { content, attachments } = message.messageSnapshots.first() ?? message;
  return {
    text: content,
    files: [...attachments.values()],
    isOurs: message.author.id === message.client.user.id,
  };
}

export function commandIn({ content, attachments, client, guild }: Message): TypedCommand | undefined {
  return readCommand(
    content,
    [client.user.id, guild?.roles.botRoleFor(client.user)?.id],
    attachments.size > 0,
  );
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
    material: materialOf(target),
  };
}
