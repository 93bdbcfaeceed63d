import { indexOfByte, withoutRawBytes } from "./source-bytes.js";
import { characterCount, characterStart } from "./text.js";

/** A place in a program, with enough of its line to show. Lines and columns count from 1. */
export interface Location {
  readonly line: number;
  readonly column: number;
  /** The source line, and under it a line of carets. */
  readonly excerpt: string;
  /** The language's own name for this place, if it has one. LAIN, for example, counts its lines from 0. */
  readonly remark?: string;
}

export interface Diagnostic extends Partial<Location> {
  readonly message: string;
  readonly hint?: string;
  /** Where an own language's interpreter crashed, in its engine's words. It names only the interpreter's files. */
  readonly traceback?: string;
  /** The message of such a warning is what an interpreter wrote to standard error. */
  readonly isStandardError?: boolean;
}

export type FailureStatus =
  "syntax_error" | "runtime_error" | "step_limit" | "output_limit" | "memory_limit" | "time_limit";

export interface Failure {
  readonly kind: "failed";
  readonly status: FailureStatus;
  readonly diagnostic: Diagnostic;
}

/** Part of a text, in UTF-16 units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An excerpt wider than this wraps in a chat window, which would move its carets. */
const EXCERPT_CHARACTERS = 64;
/** How much of a long line stays visible before the carets. */
const LEAD_CHARACTERS = 24;

export function failure(status: FailureStatus, diagnostic: Diagnostic): Failure {
  return { kind: "failed", status, diagnostic };
}

export function locateInLine(lineText: string, line: number, span: Span): Location {
  const text = withoutRawBytes(lineText);
  const isLong = text.length > EXCERPT_CHARACTERS;
  const from = characterStart(text, isLong ? Math.max(0, span.start - LEAD_CHARACTERS) : 0);
  const to = characterStart(text, from + EXCERPT_CHARACTERS);
  const lead = (from > 0 ? "…" : "") + text.slice(from, span.start);
  const shown = lead + text.slice(span.start, to) + (to < text.length ? "…" : "");
  const caretCount = Math.max(1, characterCount(text.slice(span.start, Math.min(span.end, to))));
  const carets = " ".repeat(characterCount(lead)) + "^".repeat(caretCount);
  return {
    line,
    column: characterCount(text.slice(0, span.start)) + 1,
    excerpt: `${shown.replaceAll("\t", " ")}\n${carets}`,
  };
}

export function locateInSource(source: string, span: Span): Location {
  let [line, lineStart, lineEnd] = [1, 0, source.indexOf("\n")];
  for (; lineEnd >= 0 && lineEnd < span.start; line++) {
    lineStart = lineEnd + 1;
    lineEnd = source.indexOf("\n", lineStart);
  }
  const text = source.slice(lineStart, lineEnd < 0 ? undefined : lineEnd);
  return locateInLine(text, line, { start: span.start - lineStart, end: span.end - lineStart });
}

/** Locates a command of one character. An index at the end of the source has no location. */
export function locateCharacter(source: string, index: number): Location | undefined {
  return index < source.length ? locateInSource(source, { start: index, end: index + 1 }) : undefined;
}

/** Locates the character that holds a byte of `bytesOfSource(source)`. An offset at the end has no location. */
export function locateByte(source: string, byteOffset: number): Location | undefined {
  return locateCharacter(source, indexOfByte(source, byteOffset));
}

interface FaultDetails {
  readonly hint?: string | undefined;
  /** The text that the error points at, if that is narrower than the whole step. */
  readonly span?: Span | undefined;
}

/**
 * A fault is thrown to leave a parser or a step, so that hot paths need not check a result after every operation. A
 * fault never leaves its language: `catchFault` turns it into a `Failure` value.
 */
export class Fault extends Error {
  constructor(
    readonly status: FailureStatus,
    message: string,
    readonly details: FaultDetails = {},
  ) {
    super(message);
  }
}

export function syntaxFault(message: string, span?: Span, hint?: string): Fault {
  return new Fault("syntax_error", message, { span, hint });
}

/** Points at the character that holds a byte of `bytesOfSource(source)`. */
export function syntaxFaultAtByte(source: string, byteOffset: number, message: string, hint?: string): Fault {
  const start = indexOfByte(source, byteOffset);
  return syntaxFault(message, { start, end: start + 1 }, hint);
}

export function runtimeFault(message: string, span?: Span, hint?: string): Fault {
  return new Fault("runtime_error", message, { span, hint });
}

/** Throws a syntax fault at a bracket that has no partner, in a language where every bracket counts. */
export function checkBrackets(source: string, opener: string, closer: string, hint?: string): void {
  const open: number[] = [];
  for (let start = 0; start < source.length; start++) {
    if (source[start] === opener) open.push(start);
    if (source[start] === closer && open.pop() === undefined) {
      throw syntaxFault(`This ${closer} has no ${opener} before it.`, { start, end: start + 1 }, hint);
    }
  }
  const start = open.at(-1);
  if (start === undefined) return;
  throw syntaxFault(`This ${opener} is never closed.`, { start, end: start + 1 }, hint);
}

export function catchFault<Result>(
  action: () => Result,
  locate: (span: Span | undefined) => Location | undefined,
): Result | Failure {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { hint, span } = error.details;
    return failure(error.status, { message: error.message, ...locate(span), ...(hint && { hint }) });
  }
}

/** Wraps the `load` of a language that parses all of its source before it runs. */
export function catchLoadFault<Result>(source: string, load: () => Result): Result | Failure {
  return catchFault(load, (span) => span && locateInSource(source, span));
}
