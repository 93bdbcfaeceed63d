// A vocabulary turns the words that people type into languages. It never takes an own language's id, so that no
// other server can reach one.
import { extname } from "node:path";
import { didYouMean } from "../interpreters/kit/hints.js";
import { compareText, quote } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { isOwnId } from "../interpreters/own/id.js";
import { findLanguage, inListOrder, LANGUAGES } from "../interpreters/registry.js";

/** The languages that can be named in one place, such as a server or a challenge. */
export interface Vocabulary {
  /** The own languages, in the order of their names. */
  readonly own: readonly Language[];
  /** What lists and menus show: the own languages, and then the built-in ones. */
  readonly all: readonly Language[];
  named(word: string): Language | undefined;
  ofFile(file: { readonly name: string }): Language | undefined;
  describeUnknown(word: string): string;
}

/** Gives the word that names a language in a command, a menu or a button's id. */
export function wordFor({ id, name }: Pick<Language, "id" | "name">): string {
  return isOwnId(id) ? wordOfName(name) : id;
}

/** A name may end as "Ook!" does. That mark is no part of its word, since a message's words lose their punctuation. */
export function wordOfName(name: string): string {
  return name.toLowerCase().replace(/[!?]$/, "");
}

export function listWords({ all }: Pick<Vocabulary, "all">): string {
  return all.map(wordFor).join(", ");
}

/** Gives every word that names one of these languages. */
export function namesIn({ all }: Pick<Vocabulary, "all">): string[] {
  return all.flatMap((language) => [wordFor(language), ...language.aliases]);
}

/**
 * An own language comes first, so it keeps its name if a later release builds one in. The `unlisted` ones can be
 * named, but are never shown or suggested.
 */
export function vocabularyOf(listed: readonly Language[], unlisted: readonly Language[] = []): Vocabulary {
  const byWord = new Map([...listed, ...unlisted].map((language) => [wordFor(language), language]));
  const own = listed.toSorted((a, b) => compareText(wordFor(a), wordFor(b)));
  const all = [...own, ...inListOrder(LANGUAGES).filter(({ id }) => !byWord.has(id))];
  return {
    own,
    all,
    named: (word) => byWord.get(wordOfName(word)) ?? findLanguage(word),
    ofFile({ name }) {
      const extension = extname(name).toLowerCase();
      return [...byWord.values(), ...LANGUAGES].find(({ extensions }) => extensions.includes(extension));
    },
    describeUnknown(word) {
      const names = namesIn({ all: [...own, ...LANGUAGES] });
      const advice = didYouMean(word, names) ?? `The languages are ${listWords({ all })}.`;
      return `There is no language called ${quote(word)}. ${advice}`;
    },
  };
}

/** Gives the same vocabulary with no own language. A built-in one whose name is taken stays out of reach. */
export function builtInPartOf(vocabulary: Vocabulary): Vocabulary {
  const builtIn = (language: Language | undefined): Language | undefined =>
    language && isOwnId(language.id) ? undefined : language;
  return {
    ...vocabulary,
    named: (word) => builtIn(vocabulary.named(word)),
    ofFile: (file) => builtIn(vocabulary.ofFile(file)),
  };
}

export const BUILT_IN: Vocabulary = vocabularyOf([]);
