// What an own language's interpreter writes to standard error travels with a run's warnings, as one of them.
import { stripVTControlCharacters } from "node:util";
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import { characterStart } from "../interpreters/kit/text.js";

/** A reply keeps this much of the end, which leaves most of a message to the program's output. */
export const MAX_STANDARD_ERROR_LENGTH = 500;

export function standardErrorWarnings(bytes: Uint8Array): Diagnostic[] {
  if (bytes.length === 0) return [];
  const message = keepEnd(stripVTControlCharacters(Buffer.from(bytes).toString()));
  return [{ message, isStandardError: true }];
}

/** Joins the pieces of standard error among some warnings into one, which comes last. */
export function joinStandardError(warnings: readonly Diagnostic[]): Diagnostic[] {
  const text = warnings.map(({ message, isStandardError }) => (isStandardError ? message : "")).join("");
  const others = warnings.filter(({ isStandardError }) => !isStandardError);
  return text === "" ? others : [...others, { message: keepEnd(text), isStandardError: true }];
}

function keepEnd(text: string): string {
  if (text.length <= MAX_STANDARD_ERROR_LENGTH) return text;
  return `…${text.slice(characterStart(text, text.length - MAX_STANDARD_ERROR_LENGTH))}`;
}
