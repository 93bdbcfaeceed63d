import type { Span } from "../kit/diagnostic.js";
import * as vocabulary from "./vocabulary.js";

const PHRASES = {
  character: vocabulary.CHARACTERS,
  noun: vocabulary.NOUNS,
  insult: vocabulary.INSULTS,
  praising: vocabulary.PRAISING_ADJECTIVES,
  neutral: vocabulary.NEUTRAL_ADJECTIVES,
  insulting: vocabulary.INSULTING_ADJECTIVES,
  article: "a, an, the",
  possessive: "my, mine, your, thy, thine, his, her, its, their",
  me: "I, me, myself",
  you: "you, thou, thee, yourself, thyself",
  nothing: "nothing, zero",
  be: "am, are, art, be, is",
  better: "better, bigger, fresher, friendlier, jollier, nicer",
  worse: "worse, smaller, punier",
  binary: "sum of, difference between, product of, quotient between, remainder of the quotient between",
  unary: "twice, square of, cube of, square root of, factorial of",
  /** Each of these is a kind of its own. */
  fixed: `act, scene, enter, exit, exeunt, pause, and, as, than, more, less, not, if so, if not, let us, we shall,
    we must, proceed to, return to, open, speak, listen to, heart, mind, remember, recall`,
} as const;

export type WordKind = keyof typeof PHRASES | "unknown" | "mark" | "end";

/** A word, a phrase of the language such as "stone wall", or a punctuation mark. */
export interface Word extends Span {
  readonly kind: WordKind;
  /** As the vocabulary spells it, or else in lower case. */
  readonly text: string;
}

interface Phrase {
  readonly kind: WordKind;
  readonly text: string;
  readonly parts: readonly string[];
}

interface Lexicon {
  /** The longest phrase comes first, so that King Lear is not a king. */
  readonly byFirstPart: ReadonlyMap<string, readonly Phrase[]>;
  readonly parts: ReadonlySet<string>;
}

const WORD_OR_MARK = /(\p{L}+(?:['’\-‐‑]\p{L}+)*)|\S/gu;
export const ROMAN_NUMERAL = /^(?=.)m{0,4}(?:cm|cd|d?c{0,3})(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})$/;
/** Nobody runs more letters than this together, and cutting up a longer word would be slow. */
const MAX_RUN_TOGETHER = 32;

let lexicon: Lexicon | undefined;

export function phrasesOf(...kinds: readonly (keyof typeof PHRASES)[]): string[] {
  return kinds.flatMap((kind) => PHRASES[kind].split(",").map((phrase) => phrase.trim()));
}

function buildLexicon(): Lexicon {
  const phrases = (Object.keys(PHRASES) as (keyof typeof PHRASES)[])
    .flatMap((kind) => phrasesOf(kind).map((text) => ({ kind, text, parts: text.toLowerCase().split(" ") })))
    .sort((one, other) => other.parts.length - one.parts.length);
  const byFirstPart = new Map<string, Phrase[]>();
  for (const phrase of phrases) {
    const [first = ""] = phrase.parts;
    byFirstPart.set(first, [...(byFirstPart.get(first) ?? []), phrase]);
  }
  return { byFirstPart, parts: new Set(phrases.flatMap(({ parts }) => parts)) };
}

/** Any text can be cut into words, since titles and descriptions are free. The last word is an `end`. */
export function readWords(source: string): Word[] {
  lexicon ??= buildLexicon();
  const parts = readParts(source, lexicon.parts);
  const words: Word[] = [];
  for (let index = 0; index < parts.length; ) {
    const first = parts[index] as Word;
    const phrase = lexicon.byFirstPart
      .get(first.text)
      ?.find((each) => each.parts.every((part, offset) => parts[index + offset]?.text === part));
    index += phrase?.parts.length ?? 1;
    const end = parts[index - 1]?.end ?? first.end;
    words.push(phrase ? { kind: phrase.kind, text: phrase.text, start: first.start, end } : first);
  }
  const end = source.trimEnd().length;
  words.push({ kind: "end", text: "", start: end, end });
  return words;
}

function readParts(source: string, known: ReadonlySet<string>): Word[] {
  const parts: Word[] = [];
  for (const { 0: raw, 1: letters, index: start } of source.matchAll(WORD_OR_MARK)) {
    const end = start + raw.length;
    if (letters === undefined) {
      parts.push({ kind: "mark", text: raw, start, end });
      continue;
    }
    const word = raw.toLowerCase().replaceAll("’", "'").replace(/[‐‑]/g, "-");
    for (const text of cutApart(word, known) ?? [word]) parts.push({ kind: "unknown", text, start, end });
  }
  return parts;
}

/** The original translator needs no spaces between words, so golfed plays say "the sum ofa cat". */
function cutApart(word: string, known: ReadonlySet<string>): string[] | undefined {
  if (known.has(word) || word.length > MAX_RUN_TOGETHER || ROMAN_NUMERAL.test(word)) return undefined;
  const pieces: string[] = [];
  for (let start = 0, end = word.length; start < word.length; end--) {
    if (end === start) return undefined;
    if (!known.has(word.slice(start, end))) continue;
    pieces.push(word.slice(start, end));
    [start, end] = [end, word.length + 1];
  }
  return pieces;
}
