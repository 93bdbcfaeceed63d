// A diagnostic counts lines from 1, as an editor does. Chat has no editor, so it counts them as the language does.
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import { renameHotSpot } from "../interpreters/kit/hot-spot.js";
import type { Language } from "../interpreters/machine.js";

interface Numbering {
  readonly noun: string;
  readonly firstNumber: number;
}

const USUAL: Numbering = { noun: "line", firstNumber: 1 };
const NUMBERINGS: Readonly<Record<NonNullable<Language["lineNumbers"]>, Numbering>> = {
  from_zero: { noun: "line", firstNumber: 0 },
  // Two lines may have the same written number, so a place is still counted, under a name that says so.
  written: { noun: "source line", firstNumber: 1 },
};

/** A remark such as "LAIN's line 2, as rewritten" starts with what the place itself now says. */
const OWN_LINE_REMARK = /^\S+'s line \d+(?:, )?/;

function numberingOf(language: Language | undefined): Numbering {
  return language?.lineNumbers === undefined ? USUAL : NUMBERINGS[language.lineNumbers];
}

/** Names the line that is `line` when counted from 1, as in "line 0". */
export function nameLine(line: number, language: Language | undefined): string {
  const { noun, firstNumber } = numberingOf(language);
  return `${noun} ${line - 1 + firstNumber}`;
}

/** The words that follow a title, such as " at line 0, column 5". */
export function describeOwnPlace(
  { line, column, remark }: Diagnostic,
  language: Language | undefined,
): string {
  if (line === undefined) return "";
  const rest = remark?.replace(OWN_LINE_REMARK, "");
  return ` at ${nameLine(line, language)}, column ${column}${rest ? ` (${rest})` : ""}`;
}

export function ownHint({ hint }: Diagnostic, language: Language | undefined): string | undefined {
  const { noun, firstNumber } = numberingOf(language);
  return hint && renameHotSpot(hint, noun, firstNumber);
}
