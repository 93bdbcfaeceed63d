import { characterCount, characterStart } from "./text.js";

/** A place in a program, with enough of its line to show. Lines and columns count from 1. */
export interface Location {
  readonly line: number;
  readonly column: number;
  /** The source line, and under it a line of carets. */
  readonly excerpt: string;
  /** What the language itself calls this place, where that differs. */
  readonly remark?: string;
}

export interface Diagnostic extends Partial<Location> {
  readonly message: string;
  readonly hint?: string;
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

export function locateInLine(text: string, line: number, span: Span): Location {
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
