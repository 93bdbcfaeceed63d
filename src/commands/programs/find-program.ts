import { extname } from "node:path";
import { type ChatFile, downloadInput, downloadText, isMedia } from "../../discord/attachments.js";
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
import type { Problem } from "../../text/problem.js";
import { problem } from "../../text/problem.js";
import { readBlock, readCode, readInput, withoutFences } from "./read-code.js";

/** What could be read of a request that cannot run, with which a form can be filled. */
export interface IncompleteProgram extends Problem {
  readonly lacks?: "language" | "code";
  readonly language?: Language | undefined;
  readonly source?: string;
  readonly input?: string | undefined;
}

/** Where a program and its input are, before any file is fetched. */
export interface FoundProgram {
  readonly kind: "found";
  readonly language: Language;
  readonly source: string | ChatFile;
  readonly input: string | ChatFile | undefined;
}

const UNCLOSED: IncompleteProgram = problem("The code block is not closed: end it with three backticks.");
const NO_CODE =
  "There is no code block: put the program between two sets of three backticks, attach a file, or reply to a message that has code.";
/** What Discord's client makes of a paste that is too long for a message. */
const LONG_PASTE_NAME = "message.txt";

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): (RunRequest & FoundProgram) | IncompleteProgram {
  const code = readCode(text);
  if (code === undefined) return lackOfCode(text);
  const chosen = chooseLanguage(code.before, findLanguage(code.tag));
  const typed = { source: code.body, input: readInput(code.after) };
  return chosen.kind === "problem" ? { ...chosen, ...typed } : { ...chosen, ...typed, kind: "found" };
}

/** The program is the first of: a file in the language, typed code, what `quoted` holds, any other file. */
export function findProgram(own: MessageContent, quoted?: MessageContent): FoundProgram | IncompleteProgram {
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
  const found = quoted && findQuotedProgram(own.text, quoted);
  const lacksCode = found === undefined || (found.kind === "problem" && found.lacks === "code");
  const anyFile = files[0] ?? (quoted === undefined ? own.files[0] : undefined);
  if (lacksCode && anyFile !== undefined) return fromFile(anyFile, own.text, files);
  return found === undefined ? typed : withInputFile(found, files);
}

function fromFile(
  source: ChatFile,
  text: string,
  files: readonly ChatFile[],
): FoundProgram | IncompleteProgram {
  const chosen = chooseLanguage(readCode(text)?.before ?? text, languageOfFile(source));
  if (chosen.kind === "problem") return chosen;
  const input = readBlock(text)?.body ?? files.find((file) => file !== source);
  return { kind: "found", language: chosen.language, source, input };
}

function withInputFile(
  found: FoundProgram | IncompleteProgram,
  [file]: readonly ChatFile[],
): FoundProgram | IncompleteProgram {
  return found.kind === "problem" ? found : { ...found, input: found.input ?? file };
}

/** `ownText` may name the language, and its further lines are the input. */
function findQuotedProgram(ownText: string, quoted: MessageContent): FoundProgram | IncompleteProgram {
  const [, words = "", rest = ""] = /^(.*)([\s\S]*)/.exec(ownText) ?? [];
  const files = quoted.files.filter((file) => !isMedia(file) && (!quoted.isOurs || languageOfFile(file)));
  const found = findProgram({ files, text: wordsOf(words).join(" ") + withoutChatter(quoted) });
  if (found.kind === "problem")
    return found.lacks === "code" ? { ...found, problem: "That message has no code block or file." } : found;
  return { ...found, input: readInput(rest) ?? (quoted.isOurs ? undefined : found.input) };
}

/** In a message that was not written for us, only a second block is input, and any word may be the language. */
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
    : await downloadText(source, limits.maxSourceBytes, language.latin1Characters);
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

/** The first word wins, then what the code says of itself, then a name anywhere in the chatter. */
export function chooseLanguage(
  lead: string,
  fromCode: Language | undefined,
): { readonly kind: "language"; readonly language: Language } | IncompleteProgram {
  const [first, ...others] = wordsOf(lead);
  const language = findLanguage(first ?? "") ?? fromCode ?? findLanguage(others.find(findLanguage) ?? "");
  if (language !== undefined) return { kind: "language", language };
  const unnamed = `Which language is this? Name one after the command: ${LANGUAGE_IDS}.`;
  return {
    kind: "problem",
    problem: first === undefined ? unnamed : describeUnknownLanguage(first),
    lacks: "language",
  };
}

function wordsOf(text: string): string[] {
  return (text.match(/[^\s`]+/g) ?? []).map((word) => word.replace(/(?<=\w)[:,.!?]$/, ""));
}

function lackOfCode(text: string): IncompleteProgram {
  if (text.includes(FENCE)) return UNCLOSED;
  return { kind: "problem", problem: NO_CODE, lacks: "code", language: findLanguage(wordsOf(text)[0] ?? "") };
}
