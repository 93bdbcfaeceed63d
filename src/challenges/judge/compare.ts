import { LINE_BREAK_MARK } from "../../text/blank-lines.js";
import type { Comparison } from "../shapes.js";

/** This much of each output is enough to recognise the place of a difference. */
const SHOWN_COLUMNS = 18;
const SHOWN_ROWS = 6;
/** How much stays visible before the difference. */
const LEAD_COLUMNS = 8;
const LEAD_ROWS = 3;

/** Unless output must be exact, white space at the end of each line and of the whole text is ignored. */
export function comparable(output: string, isExact: boolean): string {
  if (isExact) return output;
  return output
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();
}

export function matching(expected: string, isExact: boolean): (output: string) => boolean {
  return (output) => comparable(output, isExact) === comparable(expected, isExact);
}

export function compareOutputs(expectedOutput: string, actualOutput: string, isExact: boolean): Comparison {
  const expected = Array.from(comparable(expectedOutput, isExact));
  const actual = Array.from(comparable(actualOutput, isExact));
  let index = 0;
  while (index < expected.length && expected[index] === actual[index]) index++;
  if (index === expected.length && index === actual.length) {
    const lines = excerpt(expected, 0, 0, isExact);
    return { expected: lines, actual: lines };
  }
  const same = expected.slice(0, index);
  const row = same.filter((character) => character === "\n").length;
  const column = index - same.lastIndexOf("\n") - 1;
  const firstRow = Math.max(0, row - LEAD_ROWS);
  const firstColumn = column < SHOWN_COLUMNS - 1 ? 0 : column - LEAD_COLUMNS;
  return {
    expected: excerpt(expected, firstRow, firstColumn, isExact),
    actual: excerpt(actual, firstRow, firstColumn, isExact),
    difference: {
      line: row + 1,
      column: column + 1,
      shownRow: row - firstRow,
      shownColumn: column - firstColumn,
      expected: expected[index] ?? "",
      actual: actual[index] ?? "",
    },
  };
}

/** If output must be exact, each line break is drawn as ↵. */
function excerpt(
  characters: readonly string[],
  firstRow: number,
  firstColumn: number,
  isExact: boolean,
): string[] {
  const text = characters.join("");
  const lines = (isExact ? text.replaceAll("\n", `${LINE_BREAK_MARK}\n`).replace(/\n$/, "") : text).split(
    "\n",
  );
  const shown = lines.slice(firstRow, firstRow + SHOWN_ROWS).map((line) => {
    const all = Array.from(line.replaceAll("\t", "⇥"));
    const kept = all.slice(firstColumn, firstColumn + SHOWN_COLUMNS);
    if (firstColumn > 0 && all.length > 0) kept[0] = "…";
    if (all.length > firstColumn + SHOWN_COLUMNS) kept[SHOWN_COLUMNS - 1] = "…";
    return kept.join("");
  });
  return lines.length > firstRow + SHOWN_ROWS ? [...shown, "…"] : shown;
}
