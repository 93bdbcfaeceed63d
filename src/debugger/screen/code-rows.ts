import { CODE_COLUMNS, type CodeLine, type Frame, type Position } from "../frame.js";
import { clip, piece, type Row, type Tone } from "./rows.js";

/** What the rows of one frame's code have in common. */
interface Layout {
  /** This many characters of a line fit beside its gutter, counting an ellipsis. */
  readonly room: number;
  readonly tone: Tone;
  gutterOf(line: CodeLine, firstColumn: number): string;
}

/**
 * Shows the code around the position. `>` marks the line that runs next, and `*` a line that has just changed. No row
 * is wider than `columns`.
 */
export function codeRows(frame: Frame, maxLines: number, columns: number = Number.POSITIVE_INFINITY): Row[] {
  const { code, position, firstLineLabel } = frame;
  const index = code.findIndex(({ line }) => line === position?.line);
  const centre = index < 0 ? code.length : index;
  const start = Math.max(0, Math.min(centre - (maxLines >> 1), code.length - maxLines));
  const shown = code.slice(start, start + maxLines);
  const labelOf = ({ line }: CodeLine): string => String(line - 1 + firstLineLabel);
  const labelWidth = Math.max(0, ...shown.map((line) => labelOf(line).length));
  const layout: Layout = {
    room: Math.min(CODE_COLUMNS + 1, columns - labelWidth - ">* │ ".length),
    tone: frame.obstacle?.kind === "failed" || frame.ending?.kind === "failed" ? "failed" : "current",
    gutterOf(line, firstColumn) {
      const mark = `${line.line === position?.line ? ">" : " "}${line.isChanged ? "*" : " "}`;
      return `${mark}${labelOf(line).padStart(labelWidth)} ${firstColumn > 1 ? "…" : "│"} `;
    },
  };
  return frame.isGrid ? gridRows(frame, shown, layout) : textRows(frame, shown, layout);
}

/** The line that runs next is wrapped, with carets under its step. Any other line is cut. */
function textRows(frame: Frame, shown: readonly CodeLine[], { room, tone, gutterOf }: Layout): Row[] {
  const { position, firstColumn } = frame;
  const isInvisible = isWrittenInWhiteSpace(frame);
  return shown.flatMap((line) => {
    const text = isInvisible ? line.text.replaceAll(" ", "·").replaceAll("\t", "→") : line.text;
    const gutter = gutterOf(line, firstColumn);
    if (line.line !== position?.line) return [plainRow(gutter, clip(text, room), line)];
    const characters = Array.from(text);
    const start = Math.max(0, position.column - firstColumn);
    const end = Math.max(start + 1, Math.min(start + position.width, characters.length));
    const isMarked = (character: string, index: number): boolean =>
      character === " " || (index >= start && index < end);
    // Carets are left out where they would only underline the whole line.
    const hasCarets = text.trim() === "" || !characters.every(isMarked) || start >= characters.length;
    const rows: Row[] = [];
    for (let from = 0; from < Math.max(end, characters.length); from += room) {
      const mark = { column: start - from + 1, width: end - start };
      const lead = from === 0 ? gutter : " ".repeat(gutter.length);
      rows.push(markedRow(lead, characters.slice(from, from + room), mark, tone, line));
      const [first, last] = [Math.max(start, from), Math.min(end, from + room)];
      if (hasCarets && first < last)
        rows.push([piece(" ".repeat(gutter.length + first - from)), piece("^".repeat(last - first), tone)]);
    }
    return rows;
  });
}

/** A row of carets would read as a row of the grid, so the column is marked above it, and the cell is named below. */
function gridRows(frame: Frame, shown: readonly CodeLine[], { room, tone, gutterOf }: Layout): Row[] {
  const { position, firstColumn } = frame;
  const offset = position === undefined ? 0 : position.column - firstColumn;
  // The grid scrolls by half a width at a time, so that it mostly stands still while the pointer crosses it.
  const half = room >> 1;
  const skipped = offset < room - 1 ? 0 : Math.floor((offset - (half >> 1)) / half) * half;
  const rows = shown.map((line) => {
    const gutter = gutterOf(line, firstColumn + skipped);
    const text = clip(Array.from(line.text).slice(skipped).join(""), room);
    if (line.line !== position?.line) return plainRow(gutter, text, line);
    return markedRow(gutter, Array.from(text), { column: offset - skipped + 1, width: 1 }, tone, line);
  });
  const current = shown.find(({ line }) => line === position?.line);
  if (position === undefined || current === undefined) return rows;
  const indent = " ".repeat(gutterOf(current, firstColumn).length + offset - skipped);
  const cell = Array.from(current.text)[offset] ?? " ";
  const name = [piece("▼ is on ", "quiet"), piece(cell === " " ? "a space" : cell, tone)];
  return [
    [piece(indent), piece("▼", tone)],
    ...rows,
    [],
    [...name, piece(` in column ${position.column}`, "quiet")],
  ];
}

function plainRow(gutter: string, text: string, { isChanged }: CodeLine): Row {
  return [piece(gutter, isChanged ? "changed" : "quiet"), piece(text, isChanged ? "changed" : "plain")];
}

/** The mark may begin before the characters, or after them. */
function markedRow(
  gutter: string,
  characters: readonly string[],
  { column, width }: Omit<Position, "line">,
  tone: Tone,
  { isChanged }: CodeLine,
): Row {
  const [start, end] = [Math.max(0, column - 1), Math.max(0, column - 1 + width)];
  const textTone = isChanged ? "changed" : "plain";
  return [
    piece(gutter, tone),
    piece(characters.slice(0, start).join(""), textTone),
    piece(characters.slice(start, end).join(""), isChanged ? textTone : tone),
    piece(characters.slice(end).join(""), textTone),
  ];
}

/** Tells whether the code is made of spaces and tabs, which must then be drawn. */
function isWrittenInWhiteSpace({ code }: Frame): boolean {
  const text = code.map((line) => line.text).join("");
  return / \t/.test(text) && text.replace(/[^ \t]/g, "").length > text.length / 2;
}
