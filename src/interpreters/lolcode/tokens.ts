import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { type Keyword, keywordsStartingWith } from "./keywords.js";

/** A `break` is a line break or a comma. Every source has one before its `end`. */
export type TokenKind = Keyword | "name" | "numbr" | "numbar" | "yarn" | "break" | "end";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

interface Word extends Span {
  readonly text: string;
}

const SPACE = /[^\S\r\n]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
/** Phones curl the apostrophe of 'Z, which can mean nothing else. */
const WORD = /[\r\n,!…]|\.\.\.|['’]Z\b|(?:(?!\.\.\.|['’]Z\b)[^\s,!…"])+/y;
const NAME = /^[A-Za-z]\w*\??$/;
const NUMBR = /^-?(?:0|[1-9]\d*)$/;
const NUMBAR = /^-?\d+\.\d+$/;

const isBreak = ({ text }: Word): boolean => text === "\n" || text === "\r" || text === ",";

export function tokenize(source: string): Token[] {
  const words = readWords(source);
  const tokens: Token[] = [];
  for (let index = 0; index < words.length; ) {
    const word = words[index] as Word;
    const { text, start } = word;
    const keyword = keywordsStartingWith(text).find((parts) =>
      parts.every((part, offset) => words[index + offset]?.text === part),
    );
    index += keyword?.length ?? 1;
    const end = words[index - 1]?.end ?? start;
    const spelling = keyword?.join(" ");
    tokens.push({
      kind: (spelling as Keyword | undefined) ?? kindOf(word),
      text: spelling ?? text,
      start,
      end,
    });
  }
  const end = source.trimEnd().length;
  tokens.push({ kind: "break", text: "", start: end, end }, { kind: "end", text: "", start: end, end });
  return tokens;
}

function kindOf(word: Word): TokenKind {
  const { text } = word;
  if (isBreak(word)) return "break";
  if (text.startsWith('"')) return "yarn";
  if (NAME.test(text)) return "name";
  if (NUMBR.test(text)) return "numbr";
  if (NUMBAR.test(text)) return "numbar";
  throw syntaxFault(`${quote(text)} is not a word of LOLCODE.`, word, keyboardHint(text) ?? wordHint(text));
}

function wordHint(text: string): string {
  if (/^-?\.?\d/.test(text)) return "Write a number like 12, -12 or 0.5, with no 0 in front.";
  if (text.startsWith("'")) return "Text goes in double quotes (\"), and a slot is written box'Z slot.";
  if (text === "?") return "Write O RLY? and WTF? with no space before the question mark.";
  if (/^(?:#|\/\/)/.test(text)) return "A comment starts with BTW.";
  if (/[-+*/%=<>()]/.test(text)) return "Operators are words: x R SUM OF x AN 1, or BOTH SAEM x AN 1.";
  return "A name has letters, digits and underscores, and text goes in double quotes.";
}

/** Cuts a source into words, texts and breaks, without its comments, continued line ends, and what follows KTHXBYE. */
function readWords(source: string): Word[] {
  const words: Word[] = [];
  for (let start = skip(SPACE, source, 0); start < source.length; ) {
    let end = source[start] === '"' ? endOfYarn(source, start) : skip(WORD, source, start);
    const word = { text: source.slice(start, end), start, end };
    const previous = words.at(-1);
    if (previous?.text === "KTHXBYE") break;
    if (word.text.startsWith("BTW")) end = skip(REST_OF_LINE, source, end);
    else if (word.text.startsWith("OBTW")) end = endOfComment(source, word, previous);
    else if (word.text === "..." || word.text === "…") end = endOfContinuation(source, word);
    else words.push(word.text === "’Z" ? { ...word, text: "'Z" } : word);
    start = skip(SPACE, source, end);
  }
  return words;
}

function skip(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(source) ? pattern.lastIndex : start;
}

const endsLine = (source: string, index: number): boolean => "\r\n".includes(source.charAt(index));

function endOfYarn(source: string, start: number): number {
  let escapedQuoteEnd: number | undefined;
  for (let index = start + 1; !endsLine(source, index); index++) {
    if (source[index] === '"') return index + 1;
    if (source[index] !== ":" || endsLine(source, index + 1)) continue;
    if (source[++index] === '"') escapedQuoteEnd = index + 1;
  }
  // As in lci, a line can end with "Name:" although the colon seems to escape the quote.
  if (escapedQuoteEnd !== undefined && endsLine(source, skip(SPACE, source, escapedQuoteEnd))) {
    return escapedQuoteEnd;
  }
  const hint =
    escapedQuoteEnd === undefined
      ? "Close it on the same line. For a line break inside it, write :)"
      : 'In text, :" stands for a quote. To end the text with a colon, write ::"';
  throw syntaxFault("This text has no closing quote.", { start, end: start + 1 }, hint);
}

function endOfComment(source: string, opener: Word, previous: Word | undefined): number {
  if (previous !== undefined && !isBreak(previous)) {
    throw syntaxFault("OBTW must start a line, or follow a comma.", opener, "After code, use BTW.");
  }
  const start = source.indexOf("TLDR", opener.start);
  if (start < 0) throw syntaxFault("This comment is never closed.", opener, "End it with TLDR.");
  const closer = { start, end: start + "TLDR".length };
  const next = skip(SPACE, source, closer.end);
  if (endsLine(source, next) || source[next] === ",") return next;
  throw syntaxFault("TLDR must end its line, or have a comma after it.", closer);
}

function endOfContinuation(source: string, dots: Word): number {
  const lineEnd = skip(SPACE, source, dots.end);
  if (!endsLine(source, lineEnd)) throw syntaxFault("Three dots continue a line, so they must end it.", dots);
  if (!endsLine(source, skip(SPACE, source, lineEnd + 1))) return lineEnd + 1;
  throw syntaxFault("Three dots continue a line, but the next line is empty.", dots);
}
