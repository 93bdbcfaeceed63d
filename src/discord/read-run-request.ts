import { extname } from "node:path";
import type { Language } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage, LANGUAGE_IDS, LANGUAGES } from "../interpreters/registry.js";
import type { RunRequest } from "../runs/start.js";
import type { Limits } from "../settings/limits.js";
import { type ChatFile, downloadInput, downloadText, isMedia, type Unreadable } from "./attachments.js";
import { FENCE } from "./markdown.js";
import { readBlock, readCode, readInput } from "./read-code.js";

export type { Unreadable };

/** A message, or the part of one that follows a command's name. */
export interface Material {
  readonly text: string;
  readonly files: readonly ChatFile[];
}

/** What could be read of a request that cannot run, with which a form can be filled. */
export interface Incomplete extends Unreadable {
  readonly lacks?: "language" | "code";
  readonly language?: Language | undefined;
  readonly source?: string;
}

/** Where a program and its input are, before any file is fetched. */
export interface Parts {
  readonly language: Language;
  readonly source: string | ChatFile;
  readonly input: string | ChatFile | undefined;
}

const UNCLOSED: Unreadable = { problem: "The code block is not closed: end it with three backticks." };
const NO_CODE =
  "There is no code block: put the program between two sets of three backticks, attach a file, or reply to a message that has code.";

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): (RunRequest & Parts) | Incomplete {
  const code = readCode(text);
  if (code === undefined) return lackOfCode(text);
  const language = chooseLanguage(code.before, findLanguage(code.tag));
  return "problem" in language
    ? { ...language, source: code.body }
    : { language, source: code.body, input: readInput(code.after) };
}

/** The same with files. If the command has no program of its own, it is looked for in `quoted`. */
export function findParts(own: Material, quoted?: Material): Parts | Incomplete {
  const files = own.files.filter((file) => !isMedia(file));
  const code = readCode(own.text);
  if (code === undefined && own.text.includes(FENCE)) return UNCLOSED;
  const sourceFile =
    files.find(languageOfFile) ?? (code === undefined ? (files[0] ?? own.files[0]) : undefined);
  const inputFile = files.find((file) => file !== sourceFile);
  if (sourceFile !== undefined) {
    const language = chooseLanguage(code?.before ?? own.text, languageOfFile(sourceFile));
    const input = inputFile ?? readBlock(own.text)?.body;
    return "problem" in language ? language : { language, source: sourceFile, input };
  }
  if (code === undefined && quoted !== undefined) return findQuotedParts(own.text, quoted);
  const typed = readRunRequest(own.text);
  return "problem" in typed ? typed : { ...typed, input: inputFile ?? typed.input };
}

/** `ownText` may name the language, and its further lines are the input. */
function findQuotedParts(ownText: string, quoted: Material): Parts | Incomplete {
  const [, words = "", rest = ""] = /^(.*)([\s\S]*)/.exec(ownText) ?? [];
  const parts = findParts({ ...quoted, text: wordsOf(words).join(" ") + withoutChatter(quoted.text) });
  if (!("problem" in parts)) return { ...parts, input: readInput(rest) ?? parts.input };
  return parts.lacks === "code" ? { ...parts, problem: "That message has no code block or file." } : parts;
}

/** In a message that was not written for us, only a second block is input, and any word may be the language. */
function withoutChatter(text: string): string {
  const code = readCode(text);
  const named = wordsOf(code?.before ?? text).find(findLanguage);
  const lead = code?.tag && findLanguage(code.tag) ? " " : ` ${named ?? ""} `;
  if (code === undefined) return text.includes(FENCE) ? FENCE : lead;
  const chatterLength = readBlock(code.after) ? 0 : code.after.length;
  return lead + text.slice(code.before.length, text.length - chatterLength);
}

export async function fetchParts(
  { language, source, input }: Parts,
  limits: Limits,
): Promise<RunRequest | Unreadable> {
  const program =
    typeof source === "string" ? { text: source } : await downloadText(source, limits.maxSourceBytes);
  if ("problem" in program) return program;
  const given = typeof input === "object" ? await downloadInput(input, limits.maxInputBytes) : input;
  if (typeof given === "object" && "problem" in given) return given;
  return { language, source: program.text, input: given, isFromFile: typeof source !== "string" };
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
