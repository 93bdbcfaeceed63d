import type { CodeLine, Frame, Position } from "../frame.js";
import { piece, type Row, type Tone } from "./rows.js";

/** The program around the position. `>` marks the line that runs next, and `*` one that has just changed. */
export function codeRows(frame: Frame, maxLines: number): Row[] {
  const { code, position, firstColumn, firstLineLabel } = frame;
  const centre = code.findIndex(({ line }) => line === position?.line);
  const start = Math.max(
    0,
    Math.min((centre < 0 ? code.length : centre) - (maxLines >> 1), code.length - maxLines),
  );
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
    return markedRows(
      gutter,
      text,
      { ...position, column: position.column - firstColumn + 1 },
      tone,
      textTone,
    );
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
  const [lead, marked, rest] = [
    characters.slice(0, start),
    characters.slice(start, start + width),
    characters.slice(start + width),
  ];
  const row = [
    piece(gutter, tone),
    piece(lead.join(""), textTone),
    piece(marked.join(""), textTone === "changed" ? textTone : tone),
    piece(rest.join(""), textTone),
  ];
  if ([...lead, ...rest].join("").trim() === "" && marked.join("").trim() !== "") return [row];
  return [
    row,
    [piece(" ".repeat(gutter.length + start)), piece("^".repeat(Math.max(1, marked.length)), tone)],
  ];
}

/** Whether spaces and tabs are what the code is made of, so that they must be drawn. */
function isWrittenInWhiteSpace({ code }: Frame): boolean {
  const text = code.map((line) => line.text).join("");
  return / \t/.test(text) && text.replace(/[^ \t]/g, "").length > text.length / 2;
}
