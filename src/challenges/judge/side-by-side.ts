import { characterCount, quote } from "../../interpreters/kit/text.js";
import type { Comparison } from "../shapes.js";

type Row = readonly [left: string, right: string];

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

/** Draws both outputs, with a caret under the first difference on each side. */
export function sideBySide({ expected, actual, difference }: Comparison): string {
  const rows = zipLines(expected, actual);
  if (difference !== undefined) {
    const caret = `${" ".repeat(difference.shownColumn)}^`;
    rows.splice(difference.shownRow + 1, 0, [caret, caret]);
  }
  return table(["Expected", "Actual"], [rows]);
}

export function describeDifference(difference: NonNullable<Comparison["difference"]>): string {
  const { line, column, expected, actual } = difference;
  return `The first difference is at line ${line}, column ${column}: expected ${nameOf(expected)}, got ${nameOf(actual)}.`;
}

function nameOf(character: string): string {
  const name = { "": "the end of the output", "\n": "a line break", " ": "a space", "\t": "a tab" }[
    character
  ];
  if (name !== undefined) return name;
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[\p{C}\p{Z}\p{M}]/u.test(character) ? `U+${code}` : quote(character);
}
