import { Fault, type Span, syntaxFault } from "../../kit/diagnostic.js";
import { counted } from "../../kit/text.js";
import type { Table } from "../interpreter.js";

/** A table can make a program longer. This is twice the default limit on a source, and is still parsed quickly. */
export const MAX_TRANSLATED_LENGTH: number = 2 ** 19;

const WHITE_SPACE = /\s/;
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** The words that start with some text share a node, so that the longest word is found in one pass. */
interface WordNode {
  readonly next: Map<string, WordNode>;
  meaning?: string;
}

export interface Translation {
  readonly text: string;
  /** Gives the word of the source that a character of `text` came from. */
  spanOf(index: number): Span | undefined;
}

/** Returns a function that turns a source into the base language, or throws a `Fault`. */
export function translator(table: Table): (source: string) => Translation {
  const { words, otherText, ignoresCase } = table;
  // In "Ook. Ook?" the space may be a line break too. That would be ambiguous in a table whose words are white space.
  const hasLooseSpaces = [...words.keys()].every((word) => /^\S+(?: \S+)*$/.test(word));
  const fold = (character: string): string => {
    if (hasLooseSpaces && WHITE_SPACE.test(character)) return " ";
    return ignoresCase ? character.toLowerCase() : character;
  };

  const root: WordNode = { next: new Map() };
  for (const [word, meaning] of words) {
    let node = root;
    for (const key of word.split("").map(fold)) {
      const child = node.next.get(key) ?? { next: new Map() };
      node.next.set(key, child);
      node = child;
    }
    node.meaning = meaning;
  }

  /** Where other text is kept, a word must not be replaced inside a longer name. */
  function isEdge(source: string, index: number): boolean {
    return otherText !== "keep" || [index - 1, index].some((at) => !WORD_CHARACTER.test(source.charAt(at)));
  }

  function longestWordAt(source: string, start: number): [meaning: string, end: number] | undefined {
    let found: [string, number] | undefined;
    let node = isEdge(source, start) ? root : undefined;
    for (let end = start; node !== undefined && end < source.length; ) {
      const key = fold(source.charAt(end++));
      node = node.next.get(key);
      if (node !== undefined && hasLooseSpaces && key === " ")
        while (WHITE_SPACE.test(source.charAt(end))) end++;
      if (node?.meaning !== undefined && isEdge(source, end)) found = [node.meaning, end];
    }
    return found;
  }

  return (source) => {
    let text = "";
    const [starts, ends]: [number[], number[]] = [[], []];
    for (let start = 0; start < source.length; ) {
      const [meaning, end] = longestWordAt(source, start) ?? [
        translateOther(source, start, table),
        start + 1,
      ];
      if (text.length + meaning.length > MAX_TRANSLATED_LENGTH) {
        const message = `With its words replaced, the program has more than ${counted(MAX_TRANSLATED_LENGTH, "character")}.`;
        throw new Fault("memory_limit", message, { span: { start, end } });
      }
      text += meaning;
      while (starts.length < text.length) ends[starts.push(start) - 1] = end;
      start = end;
    }
    const [startAt, endAt] = [Int32Array.from(starts), Int32Array.from(ends)];
    return {
      text,
      spanOf(index) {
        const [start, end] = [startAt[index], endAt[index]];
        return start === undefined || end === undefined ? undefined : { start, end };
      },
    };
  };
}

function translateOther(source: string, start: number, { otherText }: Table): string {
  const character = source.charAt(start);
  if (otherText === "keep") return character;
  if (otherText === "ignore" || WHITE_SPACE.test(character)) return "";
  const length = source.slice(start).search(/\s|$/);
  throw syntaxFault("This is no word of the language.", { start, end: start + length });
}
