// What an own language's interpreter writes to standard error travels with a run's warnings, as one of them.
import type { Diagnostic, Failure } from "../interpreters/kit/diagnostic.js";
import { characterStart } from "../interpreters/kit/text.js";
import { textWithoutTerminalCodes } from "../text/terminal-codes.js";

/** A reply keeps this much of the end, which leaves most of a message to the program's output. */
export const MAX_STANDARD_ERROR_LENGTH = 500;

export function standardErrorWarnings(bytes: Uint8Array): Diagnostic[] {
  if (bytes.length === 0) return [];
  return [{ message: readEnd(bytes), isStandardError: true }];
}

/** A verdict has no warnings. There, standard error comes before the traceback, as it would in a terminal. */
export function withStandardError(failure: Failure, bytes: Uint8Array): Failure {
  const text = readEnd(bytes).trimEnd();
  if (text === "") return failure;
  const traceback = [text, failure.diagnostic.traceback].filter(Boolean).join("\n");
  return { ...failure, diagnostic: { ...failure.diagnostic, traceback } };
}

/** Joins the pieces of standard error among some warnings into one, which comes last. */
export function joinStandardError(warnings: readonly Diagnostic[]): Diagnostic[] {
  const text = warnings.map(({ message, isStandardError }) => (isStandardError ? message : "")).join("");
  const others = warnings.filter(({ isStandardError }) => !isStandardError);
  return text === "" ? others : [...others, { message: keepEnd(text), isStandardError: true }];
}

function readEnd(bytes: Uint8Array): string {
  return keepEnd(textWithoutTerminalCodes(Buffer.from(bytes).toString()));
}

function keepEnd(text: string): string {
  if (text.length <= MAX_STANDARD_ERROR_LENGTH) return text;
  return `…${text.slice(characterStart(text, text.length - MAX_STANDARD_ERROR_LENGTH))}`;
}
