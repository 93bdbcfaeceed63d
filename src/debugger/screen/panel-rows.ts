import { characterCount } from "../../interpreters/kit/text.js";
import type { ComparedCell, ComparedPanel } from "../compare-panels.js";
import { CODE_COLUMNS } from "../frame.js";
import { clip, padded, piece, type Row, type Tone } from "./rows.js";

const LABEL_CHARACTERS = 20;
const VALUE_CHARACTERS = 48;
/** A cell's earlier value is only a reminder, so it gets less room. */
const WAS_CHARACTERS = 14;
const MAX_REMOVED_CELLS = 3;

/** Shows a panel under its title. `*` marks a cell that has just changed, and `>` or brackets mark the current cell. */
export function panelRows(panel: ComparedPanel, maxRows: number, columns: number = CODE_COLUMNS): Row[] {
  const isStrip = panel.layout === "strip";
  const [start, end] = isStrip ? stripWindow(panel, maxRows, columns) : rowWindow(panel, maxRows);
  const cells = panel.cells.slice(start, end);
  const before = (panel.omittedBefore ?? 0) + start;
  const after = (panel.omittedAfter ?? 0) + panel.cells.length - end;
  // A strip with labels needs no counts: the labels give its place, and a tape has no end to count to.
  const isCounted = !isStrip || cells[0]?.label === undefined;
  const more = (count: number): string => (isCounted ? `${count.toLocaleString("en-US")} more` : "more");
  const notes = [
    ...(panel.cells.length === 0 ? ["empty"] : []),
    ...(before > 0 ? [`${more(before)} before`] : []),
    ...(after > 0 ? [`${more(after)} after`] : []),
  ];
  const title = [
    piece(clip(panel.title, LABEL_CHARACTERS), "title"),
    piece(notes.length > 0 ? ` (${notes.join(", ")})` : "", "quiet"),
    piece(panel.removed.length > 0 ? ` * ${describeRemoved(panel)}` : "", "changed"),
  ];
  return [title, ...(isStrip ? stripRows(cells, columns) : listRows(cells))];
}

export function describeRemoved({ removed }: ComparedPanel): string {
  const values = removed
    .slice(-MAX_REMOVED_CELLS)
    .map(({ label, value }) => clip(label ?? value, WAS_CHARACTERS));
  return `removed ${removed.length > MAX_REMOVED_CELLS ? "…, " : ""}${values.join(", ")}`;
}

function focusOf({ cells }: ComparedPanel): number {
  const current = cells.findIndex(({ isCurrent }) => isCurrent);
  const changed = cells.findIndex(({ isChanged }) => isChanged);
  return current >= 0 ? current : Math.max(0, changed);
}

function rowWindow(panel: ComparedPanel, maxRows: number): [start: number, end: number] {
  const { length } = panel.cells;
  const focus = focusOf(panel);
  const start = focus < maxRows ? 0 : Math.min(focus - (maxRows >> 1), length - maxRows);
  return [start, Math.min(length, start + maxRows)];
}

/** The window starts at the first cell if the focus is then in sight, so that a short strip stands still. */
function stripWindow(panel: ComparedPanel, maxRows: number, columns: number): [start: number, end: number] {
  const { cells } = panel;
  const focus = focusOf(panel);
  const maxLines = Math.ceil(maxRows / 4);
  const endFrom = (start: number): number =>
    start + wrap(cells.slice(start), columns).slice(0, maxLines).flat().length;
  let start = 0;
  const marginOf = (end: number): number => Math.min((end - start) >> 2, cells.length - 1 - focus);
  while (start < focus && endFrom(start) <= focus + marginOf(endFrom(start))) start++;
  return [start, endFrom(start)];
}

function wrap(cells: readonly ComparedCell[], columns: number): ComparedCell[][] {
  const lines: ComparedCell[][] = [];
  let room = 0;
  for (const cell of cells) {
    if (widthOf(cell) > room) {
      lines.push([]);
      room = columns;
    }
    lines.at(-1)?.push(cell);
    room -= widthOf(cell);
  }
  return lines;
}

/** The width always includes room for the marks, so that cells do not shift from step to step. */
function widthOf(cell: ComparedCell): number {
  const minWidth = cell.label === undefined ? 1 : 2;
  return Math.max(minWidth, characterCount(labelOf(cell)), characterCount(shownValue(cell))) + 3;
}

function stripRows(cells: readonly ComparedCell[], columns: number): Row[] {
  return wrap(cells, columns).flatMap((line) => {
    const labels = line.map((cell) => padded(` ${labelOf(cell)}`, widthOf(cell)));
    const values = line.map((cell) => {
      const text = cell.isCurrent ? `[${shownValue(cell)}]` : ` ${shownValue(cell)}`;
      return piece(padded(cell.isChanged ? `${text}*` : text, widthOf(cell)), toneOf(cell));
    });
    const hasLabels = line.some(({ label }) => label !== undefined);
    return [...(hasLabels ? [[piece(` ${labels.join("")}`, "quiet")]] : []), [piece(" "), ...values]];
  });
}

function listRows(cells: readonly ComparedCell[]): Row[] {
  const labelWidth = Math.max(0, ...cells.map((cell) => characterCount(labelOf(cell))));
  return cells.map((cell) => {
    const mark = cell.isChanged ? "*" : cell.isCurrent ? ">" : " ";
    const label = cell.label === undefined ? "" : `${padded(labelOf(cell), labelWidth)}  `;
    const text = `${mark} ${label}${shownValue(cell)}`;
    const was = cell.was === undefined ? "" : `  (was ${clip(cell.was, WAS_CHARACTERS)})`;
    const fits = characterCount(text + was) <= CODE_COLUMNS + WAS_CHARACTERS / 2;
    return [piece(text, toneOf(cell)), piece(fits ? was : "", "quiet")];
  });
}

function toneOf({ isChanged, isCurrent }: ComparedCell): Tone {
  return isChanged ? "changed" : isCurrent ? "current" : "plain";
}

function labelOf({ label = "" }: ComparedCell): string {
  return clip(label, LABEL_CHARACTERS);
}

function shownValue({ value }: ComparedCell): string {
  return clip(value, VALUE_CHARACTERS);
}
