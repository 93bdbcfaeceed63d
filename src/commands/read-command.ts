import type { Client, Message } from "discord.js";
import { FENCE } from "../discord/markdown.js";
import { Passage } from "../discord/markup/passage.js";
import type { ChatMessage, MessageContent } from "../discord/read-message.js";
import type { TypedCall } from "./command.js";

export interface IncomingMessage extends ChatMessage {
  readonly command: TypedCommand | undefined;
  /** If the command came in `message.txt`, these are that file's text and the other files. */
  readonly pasted?: (Pick<ChatMessage, "content" | "files"> & Pick<MessageContent, "isSpoiler">) | undefined;
  /** A new command is skipped if this resolves to false, because its channel has too many answers waiting. */
  readonly isAdmitted?: Promise<boolean>;
}

export interface TypedCommand {
  /** The name is in lower case. A mention with nothing after it has the empty name. */
  readonly name: string;
  /** The text is everything after the name, untouched. */
  readonly text: string;
}

export type CommandText = Pick<MessageContent, "lead" | "text">;

/** Discord's client can swallow a leading slash, so `./name` and a mention work as well. */
const COMMAND = /^\s*(?:<@[!&]?(\d+)>\s*(?:\.?\/)?|\.?\/)([a-z]*)(?=[\s`]|$)/i;

/** Most music bots have this command, so `play` is ours only after a dot or a mention. */
const MUSIC_COMMAND = /^\s*\/play$/i;

/** Other text may come before `run` or `debug`, if that text has no code block and the command starts a line. */
const LATER_COMMAND = /(?<=\n)[ \t]*(?:<@[!&]?\d+>[ \t]*(?:\.?\/)?|\.?\/)(?:run|debug)\b/gi;

/** A person quotes a command or two before their own. Each one that is looked at costs a pass over the message. */
const MAX_LATER_COMMANDS = 4;

/** Every message is heard, and one with neither of these characters needs no closer look. */
const SIGN_OF_COMMAND = /[/@]/;
/** The marks before a command take fewer characters than this, so most long pastes need no closer look either. */
const MAX_LEAD_LENGTH = 32;

/** A mention may name the bot's user or its role, since both have one name in the mention picker. */
type OwnIds = readonly (string | undefined)[] | "any";

export function readCommand(content: string, ownIds: OwnIds, hasFiles = false): TypedCommand | undefined {
  if (!SIGN_OF_COMMAND.test(content)) return undefined;
  const message = Passage.of(content);
  const leading = commandAt(message, 0, ownIds);
  if (leading !== undefined) return leading;
  const shown = message.shown();
  let count = 0;
  for (const { index } of shown.matchAll(LATER_COMMAND)) {
    if (count++ === MAX_LATER_COMMANDS) return undefined;
    // A command that follows other text and has no program is only talk about the command.
    if (shown.lastIndexOf(FENCE, index) >= 0 || !(hasFiles || shown.includes("`", index))) return undefined;
    if (!isMentionedOnly(message, index)) return commandAt(message, index, ownIds);
  }
  return undefined;
}

/** Reads a command only if nothing comes before it. */
export function readLeadingCommand(content: string, ownIds: OwnIds): TypedCommand | undefined {
  const mayBeCommand = SIGN_OF_COMMAND.test(content.trimStart().slice(0, MAX_LEAD_LENGTH));
  return mayBeCommand ? commandAt(Passage.of(content), 0, ownIds) : undefined;
}

function commandAt(message: Passage, shownIndex: number, ownIds: OwnIds): TypedCommand | undefined {
  const [prefix, mentionedId, name] = COMMAND.exec(message.shown().slice(shownIndex)) ?? [];
  if (prefix === undefined || name === undefined || isMentionedOnly(message, shownIndex)) return undefined;
  if (mentionedId !== undefined && ownIds !== "any" && !ownIds.includes(mentionedId)) return undefined;
  if (MUSIC_COMMAND.test(prefix)) return undefined;
  const rest = message.after(shownIndex + prefix.length);
  const isBareMention = mentionedId !== undefined && rest.isBlank();
  return name !== "" || isBareMention ? { name: name.toLowerCase(), text: rest.raw } : undefined;
}

/** A command that is struck through is withdrawn, and one that is quoted beside other text is being talked about. */
function isMentionedOnly(message: Passage, shownIndex: number): boolean {
  const command = message.after(shownIndex);
  if (command.startsUnder("strike")) return true;
  return command.startsUnder("quoted_line", "quoted_rest") && !message.isAllQuoted();
}

/** Splits a message before `text`, which is its end. */
function splitBefore(content: string, text: string): CommandText {
  return { lead: content.endsWith(text) ? content.slice(0, content.length - text.length) : "", text };
}

/** Gives the part of a command that holds its program. It is undefined for a command that takes no program. */
export function programPartOf(content: string, command: TypedCommand | undefined): CommandText | undefined {
  if (command?.name === "run" || command?.name === "debug") return splitBefore(content, command.text);
  const isEntry = command?.name === "submit" || command?.name === "try";
  return isEntry ? splitFirstWord(splitBefore(content, command.text)).rest : undefined;
}

/** Splits off the first word that is shown, such as a challenge's id. */
export function splitFirstWord({ lead = "", text }: CommandText): { word: string; rest: CommandText } {
  const passage = Passage.of(text, lead);
  const [start = "", word = ""] = /^\s*([^\s`]*)/.exec(passage.shown()) ?? [];
  return { word, rest: splitBefore(lead + text, passage.after(start.length).raw) };
}

export function callOf(message: IncomingMessage): TypedCall {
  const { command, caller, repliedTo, digest } = message;
  const { content, files } = message.pasted ?? message;
  const isSpoiler = message.pasted?.isSpoiler;
  return { ...splitBefore(content, command?.text ?? ""), files, isSpoiler, caller, repliedTo, digest };
}

export function withCommand<Read extends ChatMessage>(client: Client, message: Read): Read & IncomingMessage {
  const { content, files = [], caller } = message;
  return { ...message, command: readCommand(content, ownIdsIn(client, caller.guildId), files.length > 0) };
}

/** Reads the command in the message whose menu was used. */
export function commandIn({ content, attachments, client, guildId }: Message): TypedCommand | undefined {
  return readCommand(content, ownIdsIn(client, guildId), attachments.size > 0);
}

export function ownIdsIn({ user, guilds }: Client, guildId: string | null): OwnIds {
  return user === null ? [] : [user.id, guilds.cache.get(guildId ?? "")?.roles.botRoleFor(user)?.id];
}
