import type { Client, Message } from "discord.js";
import type { ChatMessage } from "../discord/read-message.js";

export interface IncomingMessage extends ChatMessage {
  readonly command: TypedCommand | undefined;
  /** A new command is skipped if this resolves to false, because its channel has too many answers waiting. */
  readonly isAdmitted?: Promise<boolean>;
}

export interface TypedCommand {
  /** The name is in lower case. A mention with nothing after it has the empty name. */
  readonly name: string;
  /** The text is everything after the name, untouched. */
  readonly text: string;
}

/** Discord's client can swallow a leading slash, so `./name` and a mention work as well. */
const COMMAND = /^\s*(?:<@[!&]?(\d+)>\s*(?:\.?\/)?|\.?\/)([a-z]*)(?=[\s`]|$)/i;

/** Other text may come before `run` or `debug`, if that text has no code block and the command starts a line. */
const CHATTER = /^(?:(?!```).)*?\n(?=[ \t]*(?:<@[!&]?\d+>[ \t]*(?:\.?\/)?|\.?\/)(?:run|debug)\b)/is;

/** A mention may name the bot's user or its role, since both have one name in the mention picker. */
type OwnIds = readonly (string | undefined)[];

export function readCommand(content: string, ownIds: OwnIds, hasFiles = false): TypedCommand | undefined {
  const leading = readLeadingCommand(content, ownIds);
  const chatter = leading === undefined ? CHATTER.exec(content)?.[0] : undefined;
  if (chatter === undefined) return leading;
  // A command that follows other text and has no program is only talk about the command.
  const rest = content.slice(chatter.length);
  return hasFiles || rest.includes("`") ? readLeadingCommand(rest, ownIds) : undefined;
}

function readLeadingCommand(content: string, ownIds: OwnIds): TypedCommand | undefined {
  const [prefix, mentionedId, name] = COMMAND.exec(content) ?? [];
  if (prefix === undefined || name === undefined) return undefined;
  const text = content.slice(prefix.length);
  if (mentionedId !== undefined && !ownIds.includes(mentionedId)) return undefined;
  const isBareMention = mentionedId !== undefined && text.trim() === "";
  return name !== "" || isBareMention ? { name: name.toLowerCase(), text } : undefined;
}

export function withCommand<Read extends ChatMessage>(client: Client, message: Read): Read & IncomingMessage {
  const { content, files = [], caller } = message;
  return { ...message, command: readCommand(content, ownIdsIn(client, caller.guildId), files.length > 0) };
}

/** Reads a command only if nothing comes before it. */
export function leadingCommandOf(client: Client, { content, caller }: ChatMessage): TypedCommand | undefined {
  return readLeadingCommand(content, ownIdsIn(client, caller.guildId));
}

/** Reads the command in the message whose menu was used. */
export function commandIn({ content, attachments, client, guildId }: Message): TypedCommand | undefined {
  return readCommand(content, ownIdsIn(client, guildId), attachments.size > 0);
}

function ownIdsIn({ user, guilds }: Client, guildId: string | null): OwnIds {
  return user === null ? [] : [user.id, guilds.cache.get(guildId ?? "")?.roles.botRoleFor(user)?.id];
}
