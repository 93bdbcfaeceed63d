import type { Message } from "discord.js";
import type { ChatMessage } from "../discord/read-message.js";

export interface IncomingMessage extends ChatMessage {
  readonly command: TypedCommand | undefined;
}

export interface TypedCommand {
  /** In lower case. A mention with nothing after it has the empty name. */
  readonly name: string;
  /** Everything after the name, untouched. */
  readonly text: string;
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

export function commandIn({ content, attachments, client, guild }: Message): TypedCommand | undefined {
  return readCommand(
    content,
    [client.user.id, guild?.roles.botRoleFor(client.user)?.id],
    attachments.size > 0,
  );
}
