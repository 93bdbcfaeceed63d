import { type Fault, type Span, syntaxFault } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";
import { isInCapitals, keywordHint, respelling, similarKeyword } from "./keywords.js";
import { type Token, type TokenKind, tokenize } from "./tokens.js";

/** No keyword has more words than this. */
const MAX_KEYWORD_WORDS = 4;
/** A misspelt keyword is looked for among this many tokens on each side of an error. */
const SEARCHED_TOKENS = 8;

/** The tokens of a source, and the parser's place in them. */
export class Reader {
  private readonly tokens: readonly Token[];
  private index = 0;

  constructor(source: string) {
    this.tokens = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  sees(...kinds: readonly TokenKind[]): boolean {
    return kinds.includes(this.peek().kind);
  }

  accept(...kinds: readonly TokenKind[]): Token | undefined {
    return this.sees(...kinds) ? this.next() : undefined;
  }

  expect(kind: TokenKind, description: string = kind, hint?: string): Token {
    if (this.sees(kind)) return this.next();
    throw this.unexpected(description, hint);
  }

  /** Takes the end of a statement, and any empty lines after it. */
  expectBreak(hint = "Each statement goes on its own line, or after a comma."): void {
    this.expect("break", "the end of the statement", hint);
    this.skipBreaks();
  }

  skipBreaks(): void {
    while (this.accept("break"));
  }

  /** The span from a token to the last one that was taken. */
  spanFrom({ start }: Span): Span {
    return { start, end: this.peek(-1).end };
  }

  /** The span from the next token to the end of its statement. */
  restOfStatement(): Span {
    let ahead = 0;
    while (this.peek(ahead + 1).kind !== "break" && this.peek(ahead + 1).kind !== "end") ahead++;
    return { start: this.peek().start, end: this.peek(ahead).end };
  }

  unexpected(expected: string, hint?: string): Fault {
    const token = this.peek();
    const found = { break: "the statement ends", end: "the program ends" }[token.kind as string];
    const shown = token.kind === "yarn" ? "text" : quote(token.text);
    const message = `Expected ${expected}, but ${found ?? `found ${shown}`}.`;
    return syntaxFault(message, token, this.findMisspelling() ?? hint);
  }

  /** A misspelt keyword reads as names, so the parser may stumble some words away from it. */
  private findMisspelling(): string | undefined {
    let [first, last] = [this.index, this.index];
    const isInStatement = (index: number): boolean =>
      Math.abs(index - this.index) <= SEARCHED_TOKENS && (this.tokens[index]?.kind ?? "break") !== "break";
    while (isInStatement(first - 1)) first--;
    while (isInStatement(last)) last++;
    return misspellingIn(this.tokens.slice(first, last));
  }
}

/** Tries the surest signs first. Only words in capitals are guessed at, since the others are mostly real names. */
function misspellingIn(tokens: readonly Token[]): string | undefined {
  const runs: string[] = [];
  for (let count = MAX_KEYWORD_WORDS; count > 0; count--) {
    for (let start = 0; start + count <= tokens.length; start++) {
      const run = tokens.slice(start, start + count);
      if (run.some(({ kind }) => kind === "name")) runs.push(run.map(({ text }) => text).join(" "));
    }
  }
  const suspects = runs.filter((words) => words.length > 1);
  const inCapitals = suspects.filter(isInCapitals);
  const hints = [
    ...suspects.map(respelling),
    ...inCapitals.map((words) => (words.includes(" ") ? similarKeyword(words) : keywordHint(words))),
  ];
  return hints.find((hint) => hint !== undefined);
}
