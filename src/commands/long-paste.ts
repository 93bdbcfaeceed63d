// Discord's client sends a text that is too long for a message as a file, with or without other text beside it.
import { isUtf8 } from "node:buffer";
import type { Client } from "discord.js";
import {
  type ChatFile,
  downloadBytes,
  downloadStart,
  isSpoilerFile,
  SPOILER_PREFIX,
} from "../discord/attachments.js";
import { Passage } from "../discord/markup/passage.js";
import type { MessageContent } from "../discord/read-message.js";
import { BUILT_IN, type Vocabulary } from "../languages/vocabulary.js";
import type { Limits } from "../settings/limits.js";
import { decodeFile } from "../text/decode.js";
import {
  type IncomingMessage,
  ownIdsIn,
  programPartOf,
  readCommand,
  readLeadingCommand,
} from "./read-command.js";

const LONG_PASTE_NAME = "message.txt";

/** A program that is somewhat too large deserves to be told so. A paste may hold input besides. */
const MAX_PASTE_IN_SOURCES = 2;
/** This holds a mention, a command, a challenge's id and a language, even in UTF-16. */
const FIRST_WORDS_BYTES = 128;
/** Unlambda starts with backticks too, but never with a line that could be a tag alone. */
const OPENING_FENCE = /^\s*(?:([^\s`]+)\s*)?```[\w+#></-]*\n/;

export function isLongPaste({ name }: ChatFile): boolean {
  return name === LONG_PASTE_NAME || name === SPOILER_PREFIX + LONG_PASTE_NAME;
}

/** Finds the command in the paste of a message that has none in its text. The paste stays, as it may be input. */
export async function withPastedCommand<Read extends IncomingMessage>(
  client: Client,
  message: Read,
  limits: Limits,
): Promise<Read> {
  const { files = [], caller } = message;
  const file = files.find(isLongPaste);
  if (file === undefined) return message;
  // Too large a paste stays a file beside its first words, so that the answer can name the limit.
  const isTooLarge = file.size > maxPasteBytes(limits);
  const content = isTooLarge
    ? (await downloadStart(file, FIRST_WORDS_BYTES)).replace(/[\s`]+/g, " ")
    : await downloadPaste(file, limits);
  if (content === undefined) return message;
  const command = readLeadingCommand(content, ownIdsIn(client, caller.guildId));
  if (programPartOf(content, command) === undefined) return message;
  const kept = isTooLarge ? files : files.filter((other) => other !== file);
  return { ...message, command, pasted: { content, files: kept, isSpoiler: isSpoilerFile(file) } };
}

/**
 * Opens a message's paste if that holds a command, or the rest of one from the language or the code block on. Any
 * other paste is left as a file, and so is one beside typed code, whose input it is.
 */
export async function withPasteOpened(
  message: MessageContent,
  limits: Limits,
  vocabulary: Vocabulary = BUILT_IN,
): Promise<MessageContent> {
  const file = message.files.find(isLongPaste);
  if (file === undefined || Passage.of(message.text, message.lead).firstCode() !== undefined) return message;
  const text = await downloadPaste(file, limits);
  const rest =
    text === undefined
      ? undefined
      : (programPartOf(text, readCommand(text, "any")) ?? restOfCommand(text, vocabulary));
  if (rest === undefined) return message;
  const paste = { ...rest, files: [], isSpoiler: isSpoilerFile(file) };
  return { ...message, paste, files: message.files.filter((other) => other !== file) };
}

function restOfCommand(
  text: string,
  vocabulary: Vocabulary,
): Pick<MessageContent, "lead" | "text"> | undefined {
  const passage = Passage.of(text);
  const [opening, word] = OPENING_FENCE.exec(passage.shown()) ?? [];
  const isRest = opening !== undefined && (word === undefined || vocabulary.named(word) !== undefined);
  return isRest || passage.onlyCode()?.kind === "block" ? { lead: "", text } : undefined;
}

async function downloadPaste(file: ChatFile, limits: Limits): Promise<string | undefined> {
  const download = await downloadBytes(file, maxPasteBytes(limits));
  if (download.kind === "problem") return undefined;
  const decoded = decodeFile(download.bytes);
  // A NUL makes other files binary, but a pasted program may hold one.
  if (decoded.kind === "problem" && !isUtf8(download.bytes)) return undefined;
  const text = decoded.kind === "text" ? decoded.text : download.bytes.toString();
  // Discord trims a message and gives it plain line breaks, while a paste from Windows can keep its own.
  return text.replaceAll("\r\n", "\n").trim();
}

function maxPasteBytes({ maxSourceBytes, maxInputBytes }: Limits): number {
  return MAX_PASTE_IN_SOURCES * maxSourceBytes + maxInputBytes;
}
