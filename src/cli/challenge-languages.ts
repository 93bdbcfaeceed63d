// In a terminal, a challenge file may name an own language by the path of its interpreter, relative to that file.
import { dirname, parse, resolve } from "node:path";
import { type ParsedChallenge, type Problems, readChallengeFile } from "../challenges/format/file.js";
import type { Naming } from "../challenges/format/schema.js";
import { boardOf } from "../challenges/own/names.js";
import { UserError } from "../errors.js";
import type { Language } from "../interpreters/machine.js";
import type { UploadSettings } from "../interpreters/own/interpreter.js";
import { describeUnknownLanguage, findLanguage } from "../interpreters/registry.js";
import { wordOfName } from "../languages/vocabulary.js";
import type { Limits } from "../settings/limits.js";
import { languageOfArgument, namesInterpreter } from "./language-argument.js";

export interface InterpreterFlags extends UploadSettings {
  /** Each of these files stands for the word that is its name, so that a file written for chat can be checked. */
  readonly language?: readonly string[];
}

export interface ReadInTerminal {
  readonly read: ParsedChallenge | Problems;
  /** Gives back what the file wrote for a language's id or board. */
  wordOf(boardOrId: string): string;
}

/** An interpreter is read asynchronously, so the file is read twice: once to learn which ones it names. */
export async function readWithInterpreters(
  text: string,
  path: string,
  limits: Limits,
  { language: givenPaths = [], entry, arguments: commandLine, programFile }: InterpreterFlags,
): Promise<ReadInTerminal> {
  const byWord = new Map<string, Language | string>();
  const byPath = new Map<string, Language | string>();
  const unknown = new Set<string>();
  const naming: Naming = {
    named(word) {
      const language = findLanguage(word) ?? byWord.get(word);
      if (language === undefined) unknown.add(word);
      return typeof language === "string" ? undefined : language;
    },
    describeUnknown(word) {
      const problem = byWord.get(word);
      if (typeof problem === "string") return problem;
      return `${describeUnknownLanguage(word)} For an own language, write its interpreter's file, or give that to --language.`;
    },
  };
  const first = readChallengeFile(text, limits, {}, naming);
  for (const word of unknown) {
    const given = givenPaths.find((each) => wordOfName(parse(each).name) === wordOfName(word));
    const file = namesInterpreter(word) ? resolve(dirname(path), word) : given && resolve(given);
    if (file === undefined) continue;
    const language =
      byPath.get(file) ?? (await loadInterpreter(file, { entry, arguments: commandLine, programFile }));
    byPath.set(file, language);
    byWord.set(word, language);
  }
  const wordOf = (boardOrId: string): string =>
    [...byWord].find(
      ([, each]) => typeof each !== "string" && [each.id, boardOf(each.id)].includes(boardOrId),
    )?.[0] ?? boardOrId;
  return { read: byWord.size === 0 ? first : readChallengeFile(text, limits, {}, naming), wordOf };
}

/** Gives the reason as text if the file cannot be used, so that the error can name its line in the challenge. */
async function loadInterpreter(file: string, settings: UploadSettings): Promise<Language | string> {
  try {
    const language = await languageOfArgument(file, settings);
    return "diagnostic" in language ? language.diagnostic.message : language;
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}
