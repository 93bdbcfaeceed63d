import { type Diagnostic, locateByte, locateInSource } from "../../interpreters/kit/diagnostic.js";
import { bytesOfSource, hasRawBytes } from "../../interpreters/kit/source-bytes.js";
import { counted } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { bytesAsItIs } from "../../interpreters/size.js";
import type { SourceRules } from "../shapes.js";
import { nameCharacter } from "./side-by-side.js";

/** Any other dash is itself, so that `+-<>` is four characters. */
export const CHARACTER_RANGE = /[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]/g;

export function charactersOf(list: string): Set<string> {
  return new Set(
    list.replace(CHARACTER_RANGE, (range) => {
      const [first, last] = [range.charCodeAt(0), range.charCodeAt(2)];
      return String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, step) => first + step));
    }),
  );
}

/** Finds the first character of a normalised source that the rules do not let a program have. */
export function findBrokenRule(
  code: string,
  language: Language | undefined,
  { allowed, forbidden = "" }: SourceRules = {},
): Diagnostic | undefined {
  if (allowed === undefined && forbidden === "") return undefined;
  const [only, never] = [allowed === undefined ? undefined : charactersOf(allowed), charactersOf(forbidden)];
  const source = language?.countedSource?.(code) ?? code;
  let start = 0;
  for (const character of source) {
    const end = start + character.length;
    if (never.has(character) || only?.has(character) === false) {
      const name = hasRawBytes(character) ? "a byte that is not text" : nameCharacter(character);
      const message = `This challenge ${never.has(character) ? "forbids" : "does not allow"} ${name}.`;
      if (!language?.isBinary?.(code)) return { message, ...locateInSource(source, { start, end }) };
      return {
        message: `${message} That is byte ${bytesOfSource(source.slice(0, start)).length + 1} of the file.`,
      };
    }
    start = end;
  }
  return undefined;
}

/** Points at the first character of a normalised source that does not fit the limit. */
export function findExcessSize(
  code: string,
  language: Language | undefined,
  maxBytes: number,
): Diagnostic | undefined {
  const bytes = bytesAsItIs(code, language);
  if (bytes <= maxBytes) return undefined;
  const message = `It has ${counted(bytes, "byte")}, and the limit is ${counted(maxBytes, "byte")}.`;
  return language?.isBinary?.(code) ? { message } : { message, ...locateByte(code, maxBytes) };
}
