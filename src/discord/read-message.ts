import { type Message, MessageType } from "discord.js";
import type { Origin } from "../runs/context.js";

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
  /** What that message itself replied to. */
  readonly itsReplyToId: string | undefined;
}

export interface ChatMessage {
  readonly origin: Origin;
  readonly content: string;
  readonly command: TypedCommand | undefined;
  readonly repliedTo: RepliedTo | undefined;
}

/** Discord's client can swallow a leading slash, so `./name` and a mention work as well. */
const COMMAND = /^\s*(?:<@[!&]?(\d+)>\s*(?:\.?\/)?|\.?\/)([a-z]*)(?=[\s`]|$)/i;

/** `ownIds` are the bot's user and its role, which has the same name in the mention picker. */
export function readCommand(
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
  const self = message.client.user;
  return {
    origin: {
      botId: self.id,
      guildId: message.guildId,
      channelId: message.channelId,
      authorId: message.author.id,
      messageId: message.id,
    },
    content: message.content,
    command: readCommand(message.content, [self.id, message.guild?.roles.botRoleFor(self)?.id]),
    repliedTo: readRepliedTo(message),
  };
}

function readRepliedTo(message: Message): RepliedTo | undefined {
  const messageId = message.type === MessageType.Reply ? message.reference?.messageId : undefined;
  if (messageId === undefined) return undefined;
  // The gateway sends the replied-to message along, and discord.js has just cached it.
  const target = message.channel.messages.cache.get(messageId);
  const isOurs = target?.author ? target.author.id === message.client.user.id : undefined;
  return { messageId, isOurs, itsReplyToId: target?.reference?.messageId };
}
