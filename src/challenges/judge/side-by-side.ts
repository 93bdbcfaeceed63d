import { characterCount, quote } from "../../interpreters/kit/text.js";
import { markBlankEnds } from "../../text/blank-lines.js";
import { PHONE_COLUMNS } from "../../text/phone.js";
import type { Comparison } from "../shapes.js";

type Row = readonly [left: string, right: string];
export type Pair = readonly [leftLines: readonly string[], rightLines: readonly string[]];

/** These take more than one column, and would push a table's rule out of line. */
const WIDE_CHARACTER = /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]/u;

export function zipLines(left: readonly string[], right: readonly string[]): Row[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) => [
    left[row] ?? "",
    right[row] ?? "",
  ]);
}

/** Draws two columns for a fixed-width font, with a rule under the heading and between groups of rows. */
export function table(heading: Row, groups: readonly (readonly Row[])[]): string {
  const widthOf = (side: 0 | 1): number =>
    Math.max(...[heading, ...groups.flat()].map((row) => characterCount(row[side])));
  const [leftWidth, rightWidth] = [widthOf(0), widthOf(1)];
  const draw = ([left, right]: Row): string =>
    `${left}${" ".repeat(leftWidth - characterCount(left))} │ ${right}`.trimEnd();
  const rule = `${"─".repeat(leftWidth)}─┼─${"─".repeat(rightWidth)}`;
  return [[heading], ...groups].map((rows) => rows.map(draw).join("\n")).join(`\n${rule}\n`);
}

/** Draws each pair's sides next to each other if that fits a phone, and otherwise one above the other. */
export function drawPairs(heading: Row, pairs: readonly Pair[]): string {
  const groups = pairs.map(([left, right]) => zipLines(left, right));
  const drawn = table(heading, groups.some((rows) => rows.length > 1) ? groups : [groups.flat()]);
  const isAligned = !pairs.some(([left]) => left.some((line) => WIDE_CHARACTER.test(line)));
  if (isAligned && drawn.split("\n").every((line) => characterCount(line) <= PHONE_COLUMNS)) return drawn;
  const stack = (pair: Pair): string =>
    pair.flatMap((lines, side) => [`── ${heading[side]} ──`, ...lines]).join("\n");
  return pairs.map(stack).join("\n\n");
}

/** Draws both outputs, with a caret under the first difference on each side. */
export function sideBySide({ expected, actual, difference, isChecked }: Comparison): string {
  function sideOf(excerpt: readonly string[]): string[] {
    // The last line has no line break after it, so it is blank only where the output is empty.
    const lines = [...markBlankEnds(excerpt).slice(0, -1), ...excerpt.slice(-1)];
    if (difference === undefined) return lines;
    const { shownRow, shownColumn } = difference;
    const above = Array.from({ length: shownRow + 1 }, (_, row) => lines[row] ?? "");
    return [...above, `${" ".repeat(shownColumn)}^`, ...lines.slice(shownRow + 1)];
  }
  if (isChecked && expected.join("") === "") return ["── Actual ──", ...sideOf(actual)].join("\n");
  return drawPairs([isChecked ? "One answer" : "Expected", "Actual"], [[sideOf(expected), sideOf(actual)]]);
}

export function describeDifference(difference: NonNullable<Comparison["difference"]>): string {
  const { line, column, expected, actual } = difference;
  return `The first difference is at line ${line}, column ${column}: expected ${nameCharacter(expected)}, got ${nameCharacter(actual)}.`;
}

export function nameCharacter(character: string): string {
  const name = { "": "the end of the output", "\n": "a line break", " ": "a space", "\t": "a tab" }[
    character
  ];
  if (name !== undefined) return name;
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[\p{C}\p{Z}\p{M}]/u.test(character) ? `U+${code}` : quote(character);
}
