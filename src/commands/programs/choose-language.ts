import type { Language } from "../../interpreters/machine.js";
import { findLanguage } from "../../interpreters/registry.js";
import { BUILT_IN, listWords, type Vocabulary } from "../../languages/vocabulary.js";
import { type Problem, problem } from "../../text/problem.js";
import { type Parts, wordsOf } from "./read-parts.js";
import { isOriginalName, ORIGINAL_LANGUAGES } from "./vocabulary.js";

export interface UnknownLanguage extends Problem {
  readonly lacks: "language";
  readonly candidates?: readonly Language[];
}

export type LanguageChoice = { readonly kind: "language"; readonly language: Language } | UnknownLanguage;

export type Words = Pick<Parts, "firstWords" | "wordGroups" | "laterChatter">;

const NAME_IN_WORD = /[\p{L}\p{N}]+(?:-\d+|-flak)?|><>/giu;
const NAMES = new Intl.ListFormat("en-GB", { type: "disjunction" });

/** Chooses a language from `lead`, which is a slash command's option or a form's choice, or else takes `fromCode`. */
export function chooseLanguage(
  lead: string,
  fromCode: Language | undefined,
  vocabulary: Vocabulary = BUILT_IN,
): LanguageChoice {
  const words = wordsOf(lead);
  return chooseFromWords({ firstWords: words.slice(0, 1), wordGroups: [words] }, fromCode, vocabulary);
}

/**
 * A command's first word wins. Next comes `fromCode`, the language that the block's tag or the file's extension names,
 * and last any other word before the code.
 */
export function chooseFromWords(
  words: Words,
  fromCode: Language | undefined,
  vocabulary: Vocabulary,
): LanguageChoice {
  const language = namedFirst(words, vocabulary) ?? fromCode;
  if (language !== undefined) return { kind: "language", language };
  for (const group of words.wordGroups) {
    const names = group.filter((word) => vocabulary.named(word) !== undefined);
    const candidates = [...new Set(names.flatMap((name) => vocabulary.named(name) ?? []))];
    const [only] = candidates;
    if (only === undefined) continue;
    const later = group === words.wordGroups.at(-1) ? (words.laterChatter ?? []) : [];
    const all = new Set([...candidates, ...hintedBy([...group, ...later], vocabulary)]);
    return all.size === 1 && names.some(isSureName)
      ? { kind: "language", language: only }
      : askWhich([...all]);
  }
  const [first] = words.firstWords;
  const hinted = hintedBy(words.wordGroups.flat(), vocabulary);
  // A mere hint must not end the search before the later languages have had their turn.
  if (first === undefined && hinted.length > 0 && vocabulary !== ORIGINAL_LANGUAGES) return askWhich(hinted);
  const unnamed = `Which language is this? Name one after the command: ${listWords(vocabulary)}.`;
  return { ...problem(first === undefined ? unnamed : vocabulary.describeUnknown(first)), lacks: "language" };
}

export function askWhich(languages: readonly Language[]): UnknownLanguage {
  const candidates = [...new Set(languages)];
  const names = NAMES.format(candidates.map(({ name }) => name));
  const advice = "To say so in a command, make the language its first word.";
  return { ...problem(`Which language is this: ${names}? ${advice}`), lacks: "language", candidates };
}

export function namedFirst(
  { firstWords }: Pick<Words, "firstWords">,
  vocabulary: Vocabulary,
): Language | undefined {
  return firstWords.map(vocabulary.named).find((language) => language !== undefined);
}

/** A name in a longer word, as in `(fish)` or "brainfuck's", is reason to ask, but never decides. */
function hintedBy(words: readonly string[], vocabulary: Vocabulary): Language[] {
  const names = words.flatMap((word) => word.match(NAME_IN_WORD) ?? []).filter(isSureName);
  return names.flatMap((name) => vocabulary.named(name) ?? []);
}

/** In chatter, a later language's short name, such as "lol" or "lab", is more likely to be just a word. So is an own language's. */
function isSureName(word: string): boolean {
  const { id, name } = findLanguage(word) ?? {};
  return isOriginalName(word) || [id, name?.toLowerCase()].includes(word.toLowerCase());
}
