import { type ChatFile, isPicture } from "../../discord/attachments.js";
import type { Closing } from "../../discord/markup/find-code.js";
import type { MessageContent } from "../../discord/read-message.js";
import { examplesOf } from "../../examples.js";
import type { Language } from "../../interpreters/machine.js";
import { askWhich, namedFirst } from "./choose-language.js";
import { partsOfCommand, partsOfQuoted } from "./read-parts.js";
import { type Messages, Search, type SearchResult } from "./search.js";
import { ALL_LANGUAGES, isVersionOfOriginal, languageOfFile, ORIGINAL_LANGUAGES } from "./vocabulary.js";

/** The bot gives a program's file one of these names, unless it is an example. */
const OUR_PROGRAM_NAME = /^(?:SPOILER_)?(?:program|solution|entry-\d+)\./;
const CODEL_SIZE = /^codel=(.*)/i;

/**
 * Finds the program in a command's own message, or in the `quoted` message that the command replies to. `picked` is
 * the language that the person chose when they were asked.
 */
export function findProgram(own: MessageContent, quoted?: MessageContent, picked?: Language): SearchResult {
  const messages = readMessages(own, quoted, "first");
  const original = picked === undefined ? findInOriginalLanguages(messages) : undefined;
  if (original !== undefined) return original;
  const found = new Search(messages, ALL_LANGUAGES, picked).run();
  // Only now is it known where the code of a language that is written with backticks ends.
  if (found.language?.usesBackticks)
    return new Search(readMessages(own, quoted, "apart"), ALL_LANGUAGES, found.language).run();
  return found.kind === "found" ? { ...found, codelSize: codelSizeIn(messages) } : found;
}

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): SearchResult {
  return findProgram({ text, files: [] });
}

/** Returns undefined if the message means nothing without a later language. A first word that loses is offered. */
function findInOriginalLanguages(messages: Messages): SearchResult | undefined {
  const { own, quoted } = messages;
  const commands = own.code === undefined && quoted !== undefined ? [own, quoted] : [own];
  const named = namedFirst({ firstWords: commands.flatMap(({ firstWords }) => firstWords) }, ALL_LANGUAGES);
  if (isVersionOfOriginal(named)) return undefined;
  const found = new Search(messages, ORIGINAL_LANGUAGES).run();
  if (found.kind === "problem")
    return found.candidates && { ...found, ...askWhich([...(named ? [named] : []), ...found.candidates]) };
  const isOverruled = named !== undefined && named !== found.language;
  return isOverruled ? { ...found, notes: { ...found.notes, overruledLanguageId: named.id } } : found;
}

function readMessages(own: MessageContent, quoted: MessageContent | undefined, closing: Closing): Messages {
  const files = quoted?.files.filter((file) => !quoted.isOurs || isOurProgram(file)) ?? [];
  return {
    own: partsOfCommand(own, closing),
    quoted: quoted && partsOfQuoted({ ...quoted, files }, closing),
  };
}

/** The bot also attaches output, charts and animations. */
function isOurProgram(file: ChatFile): boolean {
  const language = languageOfFile(file);
  if (language === undefined) return false;
  if (!isPicture(file) || OUR_PROGRAM_NAME.test(file.name)) return true;
  return examplesOf(language).some(({ fileName }) => fileName === file.name);
}

function codelSizeIn({ own, quoted }: Messages): string | undefined {
  const words = [...own.wordGroups, ...(quoted?.wordGroups ?? [])].flat();
  return words.map((word) => CODEL_SIZE.exec(word)?.[1]).find((size) => size !== undefined);
}
