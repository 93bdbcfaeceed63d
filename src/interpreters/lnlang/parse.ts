import type { Host } from "../host/host.js";
import { locateInSource, type Span, syntaxFault } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { counted, quote } from "../kit/text.js";

export enum Op {
  Nop,
  Get,
  Print,
  Input,
  Write,
  Read,
  Assert,
  Call,
  Equal,
  Less,
  Greater,
  Stop,
  Debug,
}

export enum Modifier {
  None,
  LogicalNot,
  BitwiseNot,
}

export interface Call {
  readonly op: Op;
  readonly modifier: Modifier;
  readonly args: readonly number[];
  readonly span: Span;
}

export interface SourceLine {
  readonly number: number;
  /** There is at least one call: a line with none takes one step, exactly as if it held `nop()`. */
  readonly calls: readonly Call[];
}

interface Signature {
  readonly op: Op;
  readonly minArgs: number;
  readonly maxArgs: number;
}

function signature(op: Op, minArgs: number, maxArgs: number = minArgs): Signature {
  return { op, minArgs, maxArgs };
}

const FUNCTIONS = new Map([
  ["nop", signature(Op.Nop, 0)],
  ["get", signature(Op.Get, 1)],
  ["print", signature(Op.Print, 1)],
  ["input", signature(Op.Input, 0, 1)],
  ["write", signature(Op.Write, 1)],
  ["read", signature(Op.Read, 0, 1)],
  ["assert", signature(Op.Assert, 1)],
  ["call", signature(Op.Call, 1)],
  ["eq", signature(Op.Equal, 2)],
  ["lt", signature(Op.Less, 2)],
  ["gt", signature(Op.Greater, 2)],
  ["stop", signature(Op.Stop, 0)],
  ["debug", signature(Op.Debug, 0, Number.POSITIVE_INFINITY)],
]);

const NUMBERED_LINE = /^(\s*)(\d+)(?:\s|$)/;
const CALL = /([~!]?)\b(\w+)\((-?\d+(?:,\s*-?\d+)*)?\)(?=\s|$)/g;
const LOOKS_LIKE_CALL = new RegExp(`\\b(?:${[...FUNCTIONS.keys()].join("|")})\\s?\\(`, "g");
const CALL_HINT = "A call has only numbers between its parentheses, and a space after them: eq(1, 2) nop()";

export function parse(source: string, host: Host): SourceLine[] {
  const lines: SourceLine[] = [];
  let offset = 0;
  for (const text of source.split("\n")) {
    const [, indent, digits] = NUMBERED_LINE.exec(text) ?? [];
    if (indent !== undefined && digits !== undefined) {
      const span = { start: offset + indent.length, end: offset + indent.length + digits.length };
      const calls = [...text.matchAll(CALL)].map((match) => parseCall(match, offset));
      warnOfIgnoredCall(source, text, offset, calls, host);
      const emptyLine: Call = { op: Op.Nop, modifier: Modifier.None, args: [], span };
      lines.push({ number: parseNumber(digits, span), calls: calls.length > 0 ? calls : [emptyLine] });
    }
    offset += text.length + 1;
  }
  if (lines.length === 0) {
    const hint = "A line counts when it starts with a number and a space: 01 print(1)";
    throw syntaxFault("The program has no numbered lines.", { start: 0, end: source.length }, hint);
  }
  warnOfConstant(source, lines, host);
  return lines;
}

/** `print(42)` looks as if it printed 42. Where there is no line 42, that is surely what was meant. */
function warnOfConstant(source: string, lines: readonly SourceLine[], host: Host): void {
  const numbers = new Set(lines.map(({ number }) => number));
  for (const { calls } of lines) {
    for (const { op, args, span } of calls) {
      const [number = 0] = args;
      // `print(0)` is a fair way to print 0.
      if ((op !== Op.Print && op !== Op.Write) || number === 0 || numbers.has(number)) continue;
      host.warn(() => ({
        message: `This writes the value of line ${number}, which is 0 because there is no such line.`,
        hint: "An argument is a line's number, not a constant. Each !nop() adds 1 to its own line's value.",
        ...locateInSource(source, span),
      }));
      return;
    }
  }
}

/** Finds the first call of a function outside comments, even in a program that does not parse. */
export function findCall(source: string, name: string): Span | undefined {
  let offset = 0;
  for (const text of source.split("\n")) {
    const call = NUMBERED_LINE.test(text) && [...text.matchAll(CALL)].find((match) => match[2] === name);
    if (call) return { start: offset + call.index, end: offset + call.index + call[0].length };
    offset += text.length + 1;
  }
  return undefined;
}

function parseCall(match: RegExpExecArray, offset: number): Call {
  const [text, prefix, name = "", argumentList] = match;
  const span = { start: offset + match.index, end: offset + match.index + text.length };
  const found = FUNCTIONS.get(name);
  if (found === undefined) {
    throw syntaxFault(
      `There is no function called ${quote(name)}.`,
      span,
      didYouMean(name, FUNCTIONS.keys()),
    );
  }
  const args = argumentList?.split(",").map((digits) => parseNumber(digits, span)) ?? [];
  if (args.length < found.minArgs || args.length > found.maxArgs) {
    const wanted = `${found.minArgs < found.maxArgs ? "at most " : ""}${counted(found.maxArgs, "argument")}`;
    throw syntaxFault(`${name} takes ${wanted}, not ${args.length}.`, span);
  }
  const modifier =
    prefix === "!" ? Modifier.LogicalNot : prefix === "~" ? Modifier.BitwiseNot : Modifier.None;
  return { op: found.op, modifier, args, span };
}

function parseNumber(digits: string, span: Span): number {
  const number = Number(digits);
  if (!Number.isSafeInteger(number)) throw syntaxFault("This number is too large to be a line number.", span);
  return number;
}

function warnOfIgnoredCall(
  source: string,
  text: string,
  offset: number,
  calls: readonly Call[],
  host: Host,
): void {
  const callStarts = new Set(
    calls.map(({ span, modifier }) => span.start + (modifier === Modifier.None ? 0 : 1)),
  );
  const ignored = [...text.matchAll(LOOKS_LIKE_CALL)].find(({ index }) => !callStarts.has(offset + index));
  if (ignored === undefined) return;
  const start = offset + ignored.index;
  host.warn(() => ({
    message: "This looks like a call, but it is ignored.",
    hint: keyboardHint(text) ?? CALL_HINT,
    ...locateInSource(source, { start, end: start + ignored[0].length }),
  }));
}
