import { type ChatFile, isPicture } from "../../discord/attachments.js";
import type { Closing } from "../../discord/markup/find-code.js";
import type { MessageContent } from "../../discord/read-message.js";
import { examplesOf } from "../../examples.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { BUILT_IN, builtInPartOf, type Vocabulary } from "../../languages/vocabulary.js";
import { askWhich, namedFirst } from "./choose-language.js";
import { partsOfCommand, partsOfQuoted } from "./read-parts.js";
import { type Messages, Search, type SearchResult } from "./search.js";
import { isVersionOfOriginal, ORIGINAL_LANGUAGES } from "./vocabulary.js";

/** The bot gives a program's file one of these names, unless it is an example. */
const OUR_PROGRAM_NAME = /^(?:SPOILER_)?(?:program|example|solution|entry-\d+)\./;
const CODEL_SIZE = /^codel=(.*)/i;

/**
 * Finds the program in a command's own message, or in the `quoted` message that the command replies to. `picked` is
 * the language that the person chose when they were asked.
 */
export function findProgram(
  own: MessageContent,
  quoted?: MessageContent,
  picked?: Language,
  vocabulary: Vocabulary = BUILT_IN,
): SearchResult {
  const messages = readMessages(own, quoted, "first", vocabulary);
  const named = namedInCommand(messages, vocabulary);
  const isDecided = picked !== undefined || (named !== undefined && isOwnId(named.id));
  const original = isDecided ? undefined : findInOriginalLanguages(messages, named);
  if (original !== undefined) return original;
  // Unless it is the first word, an own language counts only if no built-in one would run.
  const builtIn =
    isDecided || vocabulary === BUILT_IN ? undefined : new Search(messages, builtInPartOf(vocabulary)).run();
  const found = builtIn?.kind === "found" ? builtIn : new Search(messages, vocabulary, picked).run();
  // Only now is it known where the code of a language that is written with backticks ends.
  if (found.language?.usesBackticks)
    return new Search(readMessages(own, quoted, "apart", vocabulary), vocabulary, found.language).run();
  return found.kind === "found" ? { ...found, codelSize: codelSizeIn(messages) } : found;
}

/** Reads what follows `run` in a message: a language, code, and perhaps input. */
export function readRunRequest(text: string): SearchResult {
  return findProgram({ text, files: [] });
}

function namedInCommand({ own, quoted }: Messages, vocabulary: Vocabulary): Language | undefined {
  const commands = own.code === undefined && quoted !== undefined ? [own, quoted] : [own];
  return namedFirst({ firstWords: commands.flatMap(({ firstWords }) => firstWords) }, vocabulary);
}

/** Returns undefined if the message means nothing without a later language. A first word that loses is offered. */
function findInOriginalLanguages(messages: Messages, named: Language | undefined): SearchResult | undefined {
  if (isVersionOfOriginal(named)) return undefined;
  const found = new Search(messages, ORIGINAL_LANGUAGES).run();
  if (found.kind === "problem")
    return found.candidates && { ...found, ...askWhich([...(named ? [named] : []), ...found.candidates]) };
  const isOverruled = named !== undefined && named !== found.language;
  return isOverruled ? { ...found, notes: { ...found.notes, overruledLanguageId: named.id } } : found;
}

function readMessages(
  own: MessageContent,
  quoted: MessageContent | undefined,
  closing: Closing,
  vocabulary: Vocabulary,
): Messages {
  const files = quoted?.files.filter((file) => !quoted.isOurs || isOurProgram(file, vocabulary)) ?? [];
  return {
    own: partsOfCommand(own, closing, vocabulary),
    quoted: quoted && partsOfQuoted({ ...quoted, files }, closing, vocabulary),
  };
}

/** The bot also attaches output, charts and animations. */
function isOurProgram(file: ChatFile, vocabulary: Vocabulary): boolean {
  const language = vocabulary.ofFile(file);
  // A program in an own language may have no extension to go by.
  if (language === undefined) return OUR_PROGRAM_NAME.test(file.name) && file.name.endsWith(".txt");
  if (!isPicture(file) || OUR_PROGRAM_NAME.test(file.name)) return true;
  return examplesOf(language).some(({ fileName }) => fileName === file.name);
}

function codelSizeIn({ own, quoted }: Messages): string | undefined {
  const words = [...own.wordGroups, ...(quoted?.wordGroups ?? [])].flat();
  return words.map((word) => CODEL_SIZE.exec(word)?.[1]).find((size) => size !== undefined);
}
