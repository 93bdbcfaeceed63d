// A line whose => is mistyped is still a valid test: `abc -> cba` is one input, whose output the reference supplies.
import type { FormFields } from "../shapes.js";
import { ARROW } from "./case-lines.js";

const CASE_FIELDS = ["examples", "tests"] as const;

/** These are the characters that Unicode has for an arrow to the right, and the emoji's optional selector. */
const DRAWN_ARROW = "[→↠↣↦↪⇀⇉⇒⇛⇝⇢⇥⇨⇾⟶⟹⟼⤇⭢⮕➔-➾🠂🠆🠊🡆🡒🡪▶►»]\ufe0f?";
const SHAFT = "[-=~＝－‐-―−]";
const HEAD = "(?:[>＞›]|&gt;)";
/** Each of these is an arrow wherever it stands: `->`, `= >`, `==>`, `=>>`, `<=>` and `→`. */
const ANY_ARROW = String.raw`<?(?:${SHAFT}\s{0,3}){1,4}${HEAD}{1,3}=?|${DRAWN_ARROW}|:arrow_right:`;
/** Each of these is a slip of one key, or the gap between a spreadsheet's columns. It counts only between two values. */
const SLIP = String.raw`(?<=\S\s{1,3})(?:==?|>>?|>=|<=|=[<.?])(?=\s{1,3}\S)|(?<=\S)\t(?=\S)`;
/** An arrow with a space on both sides is more likely to be the separator than one inside a value. */
const LOOKALIKES = [String.raw`(?<=\s)(?:${ANY_ARROW})(?=\s)`, ANY_ARROW, SLIP].map(
  (pattern) => new RegExp(pattern, "u"),
);
/** With one of these characters too many, the => is read, and the character joins the input or the output. */
const OVERGROWN_ARROW = /[-=<]{1,4}=>[>=]{0,4}|=>[>=]{1,4}/;

export interface DoubtfulLine {
  readonly field: (typeof CASE_FIELDS)[number];
  /** Lines count from 1. */
  readonly number: number;
  readonly typed: string;
  readonly mended: string;
}

/** Gives the line as it was probably meant, or undefined if nothing in it looks like a mistyped =>. */
export function mendArrow(line: string): string | undefined {
  const patterns = line.includes(ARROW) ? [OVERGROWN_ARROW] : LOOKALIKES;
  const match = patterns.map((pattern) => pattern.exec(line)).find((each) => each !== null);
  if (match === undefined) return undefined;
  const [input, output] = [line.slice(0, match.index), line.slice(match.index + match[0].length)];
  return `${input.trimEnd()} ${ARROW} ${output.trimStart()}`.trim();
}

/** Passes over the lines that the host has kept before, and those that the `earlier` form of an edit already had. */
export function findDoubtfulLines(fields: FormFields, earlier: FormFields = {}): DoubtfulLine[] {
  const meant = new Set([...(fields.keptLines ?? []), ...caseLinesOf(earlier)]);
  return CASE_FIELDS.flatMap((field) =>
    linesOf(fields[field]).flatMap((typed, index) => {
      const mended = meant.has(typed) ? undefined : mendArrow(typed);
      return mended === undefined ? [] : [{ field, number: index + 1, typed, mended }];
    }),
  );
}

export function mendLines(fields: FormFields, doubtful: readonly DoubtfulLine[]): FormFields {
  const mended = new Map(doubtful.map((line) => [line.typed, line.mended]));
  const mend = (text: string | undefined): string =>
    linesOf(text)
      .map((line) => mended.get(line) ?? line)
      .join("\n");
  return { ...fields, examples: mend(fields.examples), tests: mend(fields.tests) };
}

/** Notes that the lines are meant as they are. Lines that have left the form are forgotten, so the note stays small. */
export function keepLines(fields: FormFields, doubtful: readonly DoubtfulLine[]): FormFields {
  const kept = new Set([...(fields.keptLines ?? []), ...doubtful.map(({ typed }) => typed)]);
  return { ...fields, keptLines: caseLinesOf(fields).filter((line) => kept.has(line)) };
}

function caseLinesOf(fields: FormFields): string[] {
  return CASE_FIELDS.flatMap((field) => linesOf(fields[field]));
}

function linesOf(text = ""): string[] {
  return text.split("\n").map((line) => line.trim());
}
