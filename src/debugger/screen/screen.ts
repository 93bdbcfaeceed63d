import { counted } from "../../interpreters/kit/text.js";
import { LINE_BREAK_MARK } from "../../text/blank-lines.js";
import { CODE_COLUMNS, CODE_LINES, type Frame } from "../frame.js";
import { codeRows } from "./code-rows.js";
import { panelRows } from "./panel-rows.js";
import { piece, type Row } from "./rows.js";

export interface ScreenSize {
  readonly codeLines: number;
  readonly panels: number;
  readonly panelRows: number;
  readonly outputLines: number;
}

export const FULL_SIZE: ScreenSize = { codeLines: CODE_LINES, panels: 5, panelRows: 8, outputLines: 4 };

/** The largest size comes first, so that a display can try each size until one fits. */
export const SCREEN_SIZES: readonly ScreenSize[] = [
  FULL_SIZE,
  { codeLines: 9, panels: 5, panelRows: 4, outputLines: 3 },
  { codeLines: 5, panels: 4, panelRows: 2, outputLines: 2 },
  { codeLines: 3, panels: 2, panelRows: 1, outputLines: 1 },
  { codeLines: 1, panels: 1, panelRows: 1, outputLines: 1 },
  { codeLines: 1, panels: 0, panelRows: 0, outputLines: 1 },
];

/** Lays out a frame of any language as rows of text for a fixed-width font. Whatever is aligned fits `columns`. */
export function screenOf(frame: Frame, size: ScreenSize, columns?: number): Row[] {
  const state = [
    ...frame.panels
      .slice(0, size.panels)
      .flatMap((panel) => panelRows(panel, size.panelRows, columns && columns - 1)),
    ...outputRows(frame.output, size.outputLines),
  ];
  const code = frame.picture === undefined ? codeRows(frame, size.codeLines, columns) : placeRows(frame);
  return [...code, ...(state.length > 0 ? [[], ...state] : [])];
}

/** A picture shows the code but not its numbers, which Go to takes. */
function placeRows({ position }: Frame): Row[] {
  const place = position === undefined ? "the end" : `line ${position.line}, column ${position.column}`;
  return [[piece(`> ${place}`, "current")]];
}

/** Shows the end of the output. `*` marks the lines that the step wrote to, and an empty line shows its line break. */
function outputRows({ earlier, latest, totalBytes }: Frame["output"], maxLines: number): Row[] {
  if (totalBytes === 0) return [];
  const lines = (earlier + latest).replace(/\n$/, "").split("\n");
  const earlierLines = earlier.split("\n");
  const rows = lines.map((line, index): Row => {
    const isWritten = latest !== "" && index >= earlierLines.length - 1;
    const characters = Array.from(line);
    const cut = Math.max(0, characters.length - CODE_COLUMNS);
    const oldCount = Math.max(cut, Array.from(earlierLines[index] ?? "").length);
    return [
      isWritten ? piece("* │ ", "changed") : piece("  │ ", "quiet"),
      piece((cut > 0 ? "…" : "") + characters.slice(cut, oldCount).join("")),
      piece(characters.slice(oldCount).join(""), "changed"),
      piece(line === "" ? LINE_BREAK_MARK : "", isWritten ? "changed" : "quiet"),
    ];
  });
  const isWhole = lines.length <= maxLines && Buffer.byteLength(earlier + latest) >= totalBytes;
  const note = ` (${isWhole ? "" : "the end of "}${counted(totalBytes, "byte")})`;
  return [[piece("Output", "title"), piece(note, "quiet")], ...rows.slice(-maxLines)];
}
