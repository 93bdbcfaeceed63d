import { extname } from "node:path";
import {
  type ChatFile,
  downloadInput,
  downloadText,
  isMedia,
  type Unreadable,
} from "../../discord/attachments.js";
import { FENCE } from "../../discord/markdown.js";
import type { Language } from "../../interpreters/machine.js";
import {
  describeUnknownLanguage,
  findLanguage,
  LANGUAGE_IDS,
  LANGUAGES,
} from "../../interpreters/registry.js";
import type { RunRequest } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import { readBlock, readCode, readInput, withoutFences } from "./read-code.js";

export type { Unreadable };

/** A message, or the part of one that follows a command's name. */
export interface Material {
  readonly text: string;
  readonly files: readonly ChatFile[];
  /** In a message of the bot's, what follows the program is its output, not its input. */
  readonly isOurs?: boolean;
}

/** What could be read of a request that cannot run, with which a form can be filled. */
export interface Incomplete extends Unreadable {
  readonly lacks?: "language" | "code";
  readonly language?: Language | undefined;
  readonly source?: string;
  readonly input?: string | undefined;
}

/** Where a program and its input are, before any file is fetched. */
export interface Parts {
  readonly language: Language;
  readonly source: string | ChatFile;
  readonly input: string | ChatFile | undefined;
}

const UNCLOSED: Incomplete = { problem: "The code block is not closed: end it with three backticks." };
const NO_CODE =
  "There is no code block: put the program between two sets of three backticks, attach a file, or reply to a message that has code.";
/** What Discord's client makes of a paste that is too long for a message. */
const LONG_PASTE_NAME = "message.txt";

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): (RunRequest & Parts) | Incomplete {
  const code = readCode(text);
  if (code === undefined) return lackOfCode(text);
  const language = chooseLanguage(code.before, findLanguage(code.tag));
  const typed = { source: code.body, input: readInput(code.after) };
  return "problem" in language ? { ...language, ...typed } : { language, ...typed };
}

/** The program is the first of: a file in the language, typed code, what `quoted` holds, any other file. */
export function findParts(own: Material, quoted?: Material): Parts | Incomplete {
  const files = own.files.filter((file) => !isMedia(file));
  const typed = readRunRequest(own.text);
  if (typed === UNCLOSED) return typed;
  const hasCode = typed.source !== undefined;
  const programFile = files.find((file) => {
    const language = languageOfFile(file);
    return language !== undefined && (!hasCode || language === (typed.language ?? language));
  });
  if (programFile !== undefined) return fromFile(programFile, own.text, files);
  if (hasCode) return withInputFile(typed, files);
  const found = quoted && findQuotedParts(own.text, quoted);
  const lacksCode = found === undefined || ("problem" in found && found.lacks === "code");
  const anyFile = files[0] ?? (quoted === undefined ? own.files[0] : undefined);
  if (lacksCode && anyFile !== undefined) return fromFile(anyFile, own.text, files);
  return found === undefined ? typed : withInputFile(found, files);
}

function fromFile(source: ChatFile, text: string, files: readonly ChatFile[]): Parts | Incomplete {
  const language = chooseLanguage(readCode(text)?.before ?? text, languageOfFile(source));
  if ("problem" in language) return language;
  return { language, source, input: readBlock(text)?.body ?? files.find((file) => file !== source) };
}

function withInputFile(parts: Parts | Incomplete, [file]: readonly ChatFile[]): Parts | Incomplete {
  return "problem" in parts ? parts : { ...parts, input: parts.input ?? file };
}

/** `ownText` may name the language, and its further lines are the input. */
function findQuotedParts(ownText: string, quoted: Material): Parts | Incomplete {
  const [, words = "", rest = ""] = /^(.*)([\s\S]*)/.exec(ownText) ?? [];
  const files = quoted.files.filter((file) => !isMedia(file) && (!quoted.isOurs || languageOfFile(file)));
  const parts = findParts({ files, text: wordsOf(words).join(" ") + withoutChatter(quoted) });
  if ("problem" in parts)
    return parts.lacks === "code" ? { ...parts, problem: "That message has no code block or file." } : parts;
  return { ...parts, input: readInput(rest) ?? (quoted.isOurs ? undefined : parts.input) };
}

/** In a message that was not written for us, only a second block is input, and any word may be the language. */
function withoutChatter({ text, files }: Material): string {
  const code = readCode(text);
  const namesItself = files.some(languageOfFile) || findLanguage(code?.tag ?? "") !== undefined;
  const lead = ` ${namesItself ? "" : (wordsOf(code?.before ?? text).find(findLanguage) ?? "")} `;
  if (code === undefined) return text.includes(FENCE) ? FENCE : lead;
  const chatterLength = readBlock(code.after) ? 0 : code.after.length;
  return lead + text.slice(code.before.length, text.length - chatterLength);
}

export async function fetchParts(
  { language, source, input }: Parts,
  limits: Limits,
): Promise<RunRequest | Unreadable> {
  const isTyped = typeof source === "string";
  const program = isTyped
    ? { text: source }
    : await downloadText(source, limits.maxSourceBytes, language.latin1Characters);
  if ("problem" in program) return program;
  const given = typeof input === "object" ? await downloadInput(input, limits.maxInputBytes) : input;
  if (typeof given === "object" && "problem" in given) return given;
  const text = !isTyped && source.name === LONG_PASTE_NAME ? withoutFences(program.text) : program.text;
  return { language, source: text, input: given, isFromFile: !isTyped };
}

export function languageOfFile({ name }: ChatFile): Language | undefined {
  const extension = extname(name).toLowerCase();
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension));
}

/** The first word wins, then what the code says of itself, then a name anywhere in the chatter. */
export function chooseLanguage(lead: string, fromCode: Language | undefined): Language | Incomplete {
  const [first, ...others] = wordsOf(lead);
  const language = findLanguage(first ?? "") ?? fromCode ?? findLanguage(others.find(findLanguage) ?? "");
  if (language !== undefined) return language;
  const unnamed = `Which language is this? Name one after the command: ${LANGUAGE_IDS}.`;
  return { problem: first === undefined ? unnamed : describeUnknownLanguage(first), lacks: "language" };
}

function wordsOf(text: string): string[] {
  return (text.match(/[^\s`]+/g) ?? []).map((word) => word.replace(/(?<=\w)[:,.!?]$/, ""));
}

function lackOfCode(text: string): Incomplete {
  if (text.includes(FENCE)) return UNCLOSED;
  return { problem: NO_CODE, lacks: "code", language: findLanguage(wordsOf(text)[0] ?? "") };
}
