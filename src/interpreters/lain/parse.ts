import { type Fault, runtimeFault, type Span } from "../kit/diagnostic.js";
import { ValueBox } from "../kit/fast/integer-tier.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { spellsInteger } from "../kit/integers.js";
import { detach, quote } from "../kit/text.js";
import { fromText, type Value } from "../kit/values.js";
import { hintForHabit } from "./habits.js";

/** The values are strings so that the fast tier can compare with literals, which is quicker than with members. */
export enum Op {
  Print = "print",
  Nothing = "nothing",
  Read = "read",
  Copy = "copy",
  Add = "add",
  Subtract = "subtract",
  Min = "min",
  Max = "max",
  Goto = "goto",
  GotoLabel = "goto_label",
  Rewrite = "rewrite",
  Unparsed = "unparsed",
}

/** A variable or a literal. Statements point straight at their cells, so a step looks up no names. */
export class Cell extends ValueBox<Value | undefined> {
  /** How many variables were given a value before this one was. */
  order = 0;
  /** True if the value is known not to spell an integer. Finding that out again would mean reading all of it. */
  isPlainText = false;

  constructor(
    readonly name: string,
    value: Value | undefined,
  ) {
    super(value);
  }
}

/** Every statement has every field, used or not, because V8 is fastest on objects of one shape. */
export interface Statement {
  readonly op: Op;
  readonly target: Cell;
  readonly left: Cell;
  readonly right: Cell;
  readonly leftSpan: Span | undefined;
  readonly rightSpan: Span | undefined;
  /** The line that the statement was parsed from. */
  readonly text: string;
  readonly hasLabel: boolean;
  /** The line that a `goto "label"` last went to. It is valid while `labelsVersion` equals the program's. */
  labelLine: number;
  labelsVersion: number;
  /** The quoted text that a `line` statement writes. It is not parsed until it runs, since it may be malformed. */
  written: Statement | undefined;
  /** An `Unparsed` statement keeps its parsed form here once it has run. */
  parsed: Statement | undefined;
}

interface Token extends Span {
  readonly text: string;
}

const KEYWORDS = ["goto", "line"];
const OPERATORS = new Map([
  ["+", Op.Add],
  ["-", Op.Subtract],
  ["min", Op.Min],
  ["max", Op.Max],
]);
/** The longest statement, `x = a + b`, has five tokens. A sixth is read so that an error can point at it. */
const MAX_TOKENS = 6;
const UNUSED: Cell = new Cell("", undefined);
const PROSE_HINT = "Any line with a semicolon is code, and its parts need spaces between them: x = a + 1;";

export function labelOf(line: string): string | undefined {
  const name = /^\s*:([^;]*)/.exec(line)?.[1]?.trim();
  return name === undefined ? undefined : detach(name);
}

/** LAIN judges a line only when it runs, so a malformed one is a runtime fault. */
export function parseLine(line: string, variable: (name: string) => Cell): Statement {
  if (!line.includes(";")) return statement(line, Op.Print, UNUSED, new Cell("", `${line}\n`));
  if (labelOf(line) !== undefined) return statement(line, Op.Nothing);
  return new LineParser(line, variable).parse();
}

function statement(
  text: string,
  op: Op,
  target: Cell = UNUSED,
  left: Cell = UNUSED,
  right: Cell = UNUSED,
  leftSpan?: Span,
  rightSpan?: Span,
): Statement {
  return {
    op,
    target,
    left,
    right,
    leftSpan,
    rightSpan,
    text,
    hasLabel: labelOf(text) !== undefined,
    labelLine: 0,
    labelsVersion: 0,
    written: undefined,
    parsed: undefined,
  };
}

class LineParser {
  private readonly tokens: Token[] = [];

  constructor(
    private readonly line: string,
    private readonly variable: (name: string) => Cell,
  ) {}

  parse(): Statement {
    this.tokenize();
    const [first, second] = this.tokens;
    if (first === undefined) return statement(this.line, Op.Nothing);
    if (first.text === "goto") return this.goto();
    if (first.text === "line") return this.rewrite();
    if (second === undefined) return statement(this.line, Op.Read, this.target(first));
    if (second.text === "=") return this.assignment(this.target(first));
    const hint = didYouMean(first.text, KEYWORDS) ?? PROSE_HINT;
    throw this.fault(`Expected = after ${quote(first.text)}.`, second, hint);
  }

  private tokenize(): void {
    for (const { 0: text, index: start } of this.line.matchAll(/;|"[^"]*"?|[^\s;"]+/g)) {
      if (text === ";" || this.tokens.length === MAX_TOKENS) return;
      const token = { text: detach(text), start, end: start + text.length };
      if (isString(token) && (text.length === 1 || !text.endsWith('"'))) {
        throw this.fault("This string has no closing quote.", token);
      }
      if (this.tokens.at(-1)?.end === start) {
        throw this.fault("A string needs a space on each side.", token, PROSE_HINT);
      }
      this.tokens.push(token);
    }
  }

  private goto(): Statement {
    const where = this.expect(1, "a line number or a label");
    this.expectEnd(2);
    return this.withOperands(isString(where) ? Op.GotoLabel : Op.Goto, UNUSED, where);
  }

  private rewrite(): Statement {
    const [number, text] = [this.expect(1, "a line number"), this.expect(2, "the line's new text")];
    this.expectEnd(3, "Text with spaces goes in quotes.");
    const rewrite = this.withOperands(Op.Rewrite, UNUSED, number, text);
    if (isString(text)) rewrite.written = statement(text.text.slice(1, -1), Op.Unparsed);
    return rewrite;
  }

  private assignment(target: Cell): Statement {
    const left = this.expect(2, "a value");
    const operator = this.tokens[3];
    if (operator === undefined) return this.withOperands(Op.Copy, target, left);
    const op = OPERATORS.get(operator.text);
    if (op === undefined) {
      throw this.fault(
        `${quote(operator.text)} is not an operator.`,
        operator,
        "LAIN has +, -, min and max.",
      );
    }
    const right = this.expect(4, "a value");
    this.expectEnd(5, "A line does one operation at most.");
    return this.withOperands(op, target, left, right);
  }

  private withOperands(op: Op, target: Cell, left: Token, right?: Token): Statement {
    return statement(this.line, op, target, this.operand(left), right && this.operand(right), left, right);
  }

  private target(token: Token): Cell {
    if (token.text === "#" || isString(token) || spellsInteger(token.text)) {
      throw this.fault("Only a variable can be given a value.", token);
    }
    return this.variable(token.text);
  }

  private operand(token: Token): Cell {
    if (isString(token)) return new Cell("", fromText(token.text.slice(1, -1)));
    if (spellsInteger(token.text)) return new Cell("", fromText(token.text));
    if (KEYWORDS.includes(token.text)) throw this.fault(`${quote(token.text)} is a reserved word.`, token);
    return this.variable(token.text);
  }

  private expect(index: number, what: string): Token {
    const token = this.tokens[index];
    if (token !== undefined) return token;
    const end = this.tokens.at(-1)?.end ?? 0;
    throw this.fault(`Expected ${what} here.`, { start: end, end });
  }

  private expectEnd(index: number, hint?: string): void {
    const extra = this.tokens[index];
    if (extra !== undefined)
      throw this.fault(`Expected a semicolon before ${quote(extra.text)}.`, extra, hint);
  }

  private fault(message: string, span: Span, hint?: string): Fault {
    const habitHint = this.tokens[1]?.text === "=" ? undefined : hintForHabit(this.line);
    return runtimeFault(message, span, keyboardHint(this.line.slice(0, span.end)) ?? habitHint ?? hint);
  }
}

function isString(token: Token): boolean {
  return token.text.startsWith('"');
}
