import { type Fault, type Span, syntaxFault } from "../kit/diagnostic.js";
import { keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { type Comparison, Operator } from "./syntax.js";

export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const NUMBER_END = String.raw`(?![\p{L}\p{N}_-])`;

/** The patterns are tried in order. `letter` is `(a)`, which is a comment unless the function has that parameter. */
const PATTERNS = {
  letter: String.raw`\(\p{L}\)`,
  ignored: String.raw`\s+|\\n|\([^)\n]*\)`,
  string: String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`,
  range: String.raw`-?\d+--?\d+${NUMBER_END}`,
  integer: String.raw`-?\d+${NUMBER_END}`,
  word: NAME,
  bracketed: String.raw`\[${NAME}\]`,
  closer: `;${NAME}`,
  symbol: String.raw`\$\$|[=<>!&+]|-(?!\d)`,
} as const;

export type TokenKind = keyof typeof PATTERNS | "end";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind]})`).join("|"), "guy");

const OPERATOR_WORDS = new Map(Object.entries({ "*": "mul", "/": "div", "%": "mod", "^": "pow" }));

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (const match of source.matchAll(TOKEN)) {
    const kind = KINDS.find((_, index) => match[index + 1] !== undefined) ?? "ignored";
    end = match.index + match[0].length;
    if (kind !== "ignored") tokens.push({ kind, text: match[0], start: match.index, end });
  }
  if (end < source.length) throw unreadable(source, end);
  return tokens;
}

function unreadable(source: string, start: number): Fault {
  const text = /^\S+/.exec(source.slice(start))?.[0] ?? "";
  const first = text.charAt(0);
  const span = { start, end: start + text.length };
  const fault = (message: string, hint?: string): Fault =>
    syntaxFault(message, span, keyboardHint(text) ?? hint);
  if (first === '"') return fault("This string has no closing quote.", keyboardHint(source.slice(start)));
  if (first === "(") return fault("This comment has no closing parenthesis on its line.");
  if (first === ";")
    return fault("A semicolon must have a name after it.", "It closes a block, as in ;loop.");
  const operatorWord = OPERATOR_WORDS.get(first);
  const hint =
    (operatorWord && `AEAV writes ${first} as ${operatorWord}.`) ??
    (first === "'" ? 'A string goes in double quotes (").' : undefined) ??
    (/^-?\d+-/.test(text)
      ? "A random range is two numbers, as in 1-6. To subtract, write 1 - x."
      : undefined);
  return fault(`AEAV cannot read ${quote(text)}.`, hint);
}

/** A position in a list of tokens. Past the last one there is always an `end` token. */
export class TokenCursor {
  private index = 0;
  /** Where the last token taken ends. */
  end = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(): Token {
    return this.tokens[this.index] ?? { kind: "end", text: "", start: this.end, end: this.end };
  }

  take(): Token {
    const token = this.peek();
    this.index++;
    this.end = token.end;
    return token;
  }

  takeIf(...texts: readonly string[]): Token | undefined {
    return texts.includes(this.peek().text) ? this.take() : undefined;
  }
}

export function expected(what: string, found: Token, hint?: string): Fault {
  const instead = found.kind === "end" ? "the program ends here" : `found ${quote(found.text)}`;
  return syntaxFault(`Expected ${what}, but ${instead}.`, found, hint);
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["add", Operator.Add],
  ["+", Operator.Add],
  ["sub", Operator.Subtract],
  ["-", Operator.Subtract],
  ["mul", Operator.Multiply],
  ["div", Operator.Divide],
  ["mod", Operator.Modulo],
  ["pow", Operator.Power],
]);

export const COMPARISONS: readonly Comparison[] = ["=", "<", ">", "!", "&"];
export const ASSIGNMENTS: readonly string[] = ["=", "is"];
export const STATEMENT_WORDS: readonly string[] = ["out", "if", "loop", "loopi", "new", "len", "rev"];

const RESERVED = new Set([...STATEMENT_WORDS, ...OPERATORS.keys(), "is", "none", "_input_"]);

export function isName(token: Token): boolean {
  return token.kind === "word" && !RESERVED.has(token.text);
}
