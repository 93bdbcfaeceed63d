import { extname } from "node:path";
import { type ChatFile, downloadInput, downloadSource, isMedia } from "../../discord/attachments.js";
import { FENCE } from "../../discord/markdown.js";
import type { MessageContent } from "../../discord/read-message.js";
import type { Language } from "../../interpreters/machine.js";
import {
  describeUnknownLanguage,
  findLanguage,
  LANGUAGE_IDS,
  LANGUAGES,
} from "../../interpreters/registry.js";
import type { RunRequest } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import type { Decoded } from "../../text/decode.js";
import { type Problem, problem } from "../../text/problem.js";
import { readBlock, readCode, readInput, withoutFences } from "./read-code.js";

/** Says why a request cannot run, and holds the parts that could be read, so that a form can be filled with them. */
export interface IncompleteProgram extends Problem {
  readonly lacks?: "language" | "code";
  readonly language?: Language | undefined;
  readonly source?: string;
  readonly input?: string | undefined;
}

/** Says where a program and its input are, before any file is downloaded. */
export interface FoundProgram {
  readonly kind: "found";
  readonly language: Language;
  readonly source: string | ChatFile;
  readonly input: string | ChatFile | undefined;
}

type SearchResult = FoundProgram | IncompleteProgram;

const UNCLOSED: IncompleteProgram = problem("The code block is not closed: end it with three backticks.");
const NO_CODE =
  "There is no code block: put the program between two sets of three backticks, attach a file, or reply to a message that has code.";
/** Discord's client turns a paste that is too long for a message into a file of this name. */
export const LONG_PASTE_NAME = "message.txt";

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): (RunRequest & FoundProgram) | IncompleteProgram {
  const code = readCode(text);
  if (code === undefined) return lackOfCode(text);
  const chosen = chooseLanguage(code.before, findLanguage(code.tag));
  const typed = { source: code.body, input: readInput(code.after) };
  return chosen.kind === "problem" ? { ...chosen, ...typed } : { ...chosen, ...typed, kind: "found" };
}

/**
 * Finds the program in a command's own message, or in the `quoted` message that the command replies to. The order of
 * preference is: a file with a language's extension, typed code, the quoted message's program, and any other file.
 * Beside typed code that names its language, a file is the program only if the file is in that language too.
 */
export function findProgram(own: MessageContent, quoted?: MessageContent): SearchResult {
  const files = own.files.filter((file) => !isMedia(file));
  const typed = readRunRequest(own.text);
  if (typed === UNCLOSED) return typed;
  const hasCode = typed.source !== undefined;
  const programFile = files.find((file) => {
    const language = languageOfFile(file);
    return language !== undefined && (!hasCode || language === (typed.language ?? language));
  });
  if (programFile !== undefined) return programInFile(programFile, own.text, files);
  if (hasCode) return withInputFile(typed, files);
  const found = quoted && findQuotedProgram(own.text, quoted);
  const lacksCode = found === undefined || (found.kind === "problem" && found.lacks === "code");
  const anyFile = files[0] ?? (quoted === undefined ? own.files[0] : undefined);
  if (lacksCode && anyFile !== undefined) return programInFile(anyFile, own.text, files);
  return found === undefined ? typed : withInputFile(found, files);
}

function programInFile(source: ChatFile, text: string, files: readonly ChatFile[]): SearchResult {
  const chosen = chooseLanguage(readCode(text)?.before ?? text, languageOfFile(source));
  if (chosen.kind === "problem") return chosen;
  const input = readBlock(text)?.body ?? files.find((file) => file !== source);
  return { kind: "found", language: chosen.language, source, input };
}

function withInputFile(found: SearchResult, [file]: readonly ChatFile[]): SearchResult {
  return found.kind === "problem" ? found : { ...found, input: found.input ?? file };
}

/** The first line of `ownText` may name the language of the quoted program, and any further lines are its input. */
function findQuotedProgram(ownText: string, quoted: MessageContent): SearchResult {
  const [, words = "", rest = ""] = /^(.*)([\s\S]*)/.exec(ownText) ?? [];
  const files = quoted.files.filter((file) => !isMedia(file) && (!quoted.isOurs || languageOfFile(file)));
  const found = findProgram({ files, text: wordsOf(words).join(" ") + withoutChatter(quoted) });
  if (found.kind === "problem")
    return found.lacks === "code" ? { ...found, problem: "That message has no code block or file." } : found;
  return { ...found, input: readInput(rest) ?? (quoted.isOurs ? undefined : found.input) };
}

/**
 * Cuts a quoted message down to a language's name and the code. Such a message was not written as a command, so any
 * word before the code may name the language, and only a second code block counts as input.
 */
function withoutChatter({ text, files }: MessageContent): string {
  const code = readCode(text);
  const namesItself = files.some(languageOfFile) || findLanguage(code?.tag ?? "") !== undefined;
  const lead = ` ${namesItself ? "" : (wordsOf(code?.before ?? text).find(findLanguage) ?? "")} `;
  if (code === undefined) return text.includes(FENCE) ? FENCE : lead;
  const chatterLength = readBlock(code.after) ? 0 : code.after.length;
  return lead + text.slice(code.before.length, text.length - chatterLength);
}

export async function fetchProgram(
  { language, source, input }: Omit<FoundProgram, "kind">,
  limits: Limits,
): Promise<(RunRequest & { readonly kind: "fetched" }) | Problem> {
  const isTyped = typeof source === "string";
  const program: Decoded = isTyped
    ? { kind: "text", text: source }
    : await downloadSource(source, limits.maxSourceBytes, language);
  if (program.kind === "problem") return program;
  const text = !isTyped && source.name === LONG_PASTE_NAME ? withoutFences(program.text) : program.text;
  const request = { kind: "fetched", language, source: text, isFromFile: !isTyped } as const;
  if (typeof input !== "object") return { ...request, input };
  const download = await downloadInput(input, limits.maxInputBytes);
  return download.kind === "problem" ? download : { ...request, input: download.bytes };
}

export function languageOfFile({ name }: ChatFile): Language | undefined {
  const extension = extname(name).toLowerCase();
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension));
}

/**
 * Chooses a language from `lead`, the words before the code. The first word wins. Next comes `fromCode`, the language
 * that the block's tag or the file's extension names, and last any other word of `lead`.
 */
export function chooseLanguage(
  lead: string,
  fromCode: Language | undefined,
): { readonly kind: "language"; readonly language: Language } | IncompleteProgram {
  const [first, ...others] = wordsOf(lead);
  const language = findLanguage(first ?? "") ?? fromCode ?? findLanguage(others.find(findLanguage) ?? "");
  if (language !== undefined) return { kind: "language", language };
  const unnamed = `Which language is this? Name one after the command: ${LANGUAGE_IDS}.`;
  return { ...problem(first === undefined ? unnamed : describeUnknownLanguage(first)), lacks: "language" };
}

function wordsOf(text: string): string[] {
  return (text.match(/[^\s`]+/g) ?? []).map((word) => word.replace(/(?<=\w)[:,.!?]$/, ""));
}

function lackOfCode(text: string): IncompleteProgram {
  if (text.includes(FENCE)) return UNCLOSED;
  return { ...problem(NO_CODE), lacks: "code", language: findLanguage(wordsOf(text)[0] ?? "") };
}
