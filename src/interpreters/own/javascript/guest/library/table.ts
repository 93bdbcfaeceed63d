// What console.table prints.
import { inspect } from "./inspect.js";

const VALUES = "Values";
const MAX_CELL_ITEMS = 3;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function cell(value: unknown): string {
  const isWide = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
  return inspect(value, { depth: isWide ? -1 : 0, maxArrayLength: MAX_CELL_ITEMS, breakLength: Infinity });
}

/** The first row is the heading. */
function cellsOf(data: object, chosenKeys: string[] | undefined): string[][] {
  if (data instanceof Map || data instanceof Set) {
    const rows = data instanceof Map ? [...data] : [...data].map((value) => [value]);
    const heading = ["(iteration index)", ...(data instanceof Map ? ["Key"] : []), VALUES];
    return [heading, ...rows.map((row, index) => [index, ...row].map(cell))];
  }
  const rows: [string, unknown][] = Object.entries(data);
  const keys = chosenKeys ?? [...new Set(rows.flatMap(([, row]) => (isObject(row) ? Object.keys(row) : [])))];
  const hasValues = chosenKeys === undefined && rows.some(([, row]) => !isObject(row));
  return [
    ["(index)", ...keys, ...(hasValues ? [VALUES] : [])],
    ...rows.map(([index, row]) => [
      index,
      ...keys.map((key) => (isObject(row) && Object.hasOwn(row, key) ? cell(row[key]) : "")),
      ...(hasValues ? [isObject(row) ? "" : cell(row)] : []),
    ]),
  ];
}

export function drawTable(data: object, chosenKeys: string[] | undefined): string {
  const [heading = [], ...rows] = cellsOf(data, chosenKeys);
  const widths = heading.map((title, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), title.length),
  );
  const rule = (left: string, middle: string, right: string): string =>
    left + widths.map((width) => "─".repeat(width + 2)).join(middle) + right;
  const line = (row: string[]): string =>
    `│ ${row.map((text, column) => text.padEnd(widths[column] ?? 0)).join(" │ ")} │`;
  return [
    rule("┌", "┬", "┐"),
    line(heading),
    rule("├", "┼", "┤"),
    ...rows.map(line),
    rule("└", "┴", "┘"),
  ].join("\n");
}
