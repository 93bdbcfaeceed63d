import { counted } from "../../interpreters/kit/text.js";
import { LINE_BREAK_MARK } from "../../text/blank-lines.js";
import { CODE_COLUMNS, CODE_LINES, type CodeLine, type Frame, type Position } from "../frame.js";
import { panelRows } from "./panel-rows.js";
import { piece, type Row, type Tone } from "./rows.js";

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

/** Lays out a frame of any language as rows of text for a fixed-width font. */
export function screenOf(frame: Frame, size: ScreenSize): Row[] {
  const state = [
    ...frame.panels.slice(0, size.panels).flatMap((panel) => panelRows(panel, size.panelRows)),
    ...outputRows(frame.output, size.outputLines),
  ];
  return [...codeRows(frame, size.codeLines), ...(state.length > 0 ? [[], ...state] : [])];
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

/** Shows the code around the position. `>` marks the line that runs next, and `*` a line that has just changed. */
export function codeRows(frame: Frame, maxLines: number): Row[] {
  const { code, position, firstColumn, firstLineLabel } = frame;
  const index = code.findIndex(({ line }) => line === position?.line);
  const centre = index < 0 ? code.length : index;
  const start = Math.max(0, Math.min(centre - (maxLines >> 1), code.length - maxLines));
  const shown = code.slice(start, start + maxLines);
  const labelOf = ({ line }: CodeLine): string => String(line - 1 + firstLineLabel);
  const labelWidth = Math.max(...shown.map((line) => labelOf(line).length));
  const rule = firstColumn > 1 ? "…" : "│";
  const isInvisible = isWrittenInWhiteSpace(frame);
  const tone = frame.obstacle?.kind === "failed" || frame.ending?.kind === "failed" ? "failed" : "current";

  return shown.flatMap((line) => {
    const text = isInvisible ? line.text.replaceAll(" ", "·").replaceAll("\t", "→") : line.text;
    const textTone = line.isChanged ? "changed" : "plain";
    const mark = `${line.line === position?.line ? ">" : " "}${line.isChanged ? "*" : " "}`;
    const gutter = `${mark}${labelOf(line).padStart(labelWidth)} ${rule} `;
    if (line.line !== position?.line)
      return [[piece(gutter, line.isChanged ? "changed" : "quiet"), piece(text, textTone)]];
    const inFrame = { ...position, column: position.column - firstColumn + 1 };
    return markedRows(gutter, text, inFrame, tone, textTone);
  });
}

/** Carets are left out where they would only underline the whole line. */
function markedRows(
  gutter: string,
  text: string,
  { column, width }: Position,
  tone: Tone,
  textTone: Tone,
): Row[] {
  const characters = Array.from(text);
  const start = Math.max(0, column - 1);
  const lead = characters.slice(0, start);
  const marked = characters.slice(start, start + width);
  const rest = characters.slice(start + width);
  const row = [
    piece(gutter, tone),
    piece(lead.join(""), textTone),
    piece(marked.join(""), textTone === "changed" ? textTone : tone),
    piece(rest.join(""), textTone),
  ];
  if ([...lead, ...rest].join("").trim() === "" && marked.join("").trim() !== "") return [row];
  const carets = piece("^".repeat(Math.max(1, marked.length)), tone);
  return [row, [piece(" ".repeat(gutter.length + start)), carets]];
}

/** Tells whether the code is made of spaces and tabs, which must then be drawn. */
function isWrittenInWhiteSpace({ code }: Frame): boolean {
  const text = code.map((line) => line.text).join("");
  return / \t/.test(text) && text.replace(/[^ \t]/g, "").length > text.length / 2;
}
