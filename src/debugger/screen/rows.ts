import { characterCount } from "../../interpreters/kit/text.js";
import { showControls } from "../../text/describe.js";

/** Colour only repeats what a mark already says, since phones show no colours. */
export type Tone = "plain" | "quiet" | "title" | "current" | "changed" | "failed";

/** A piece's text has no control characters. */
export interface Piece {
  readonly text: string;
  readonly tone: Tone;
}

export type Row = readonly Piece[];

/** Discord knows only a few of a terminal's codes, and its grey is too dark to read. */
const ANSI_CODES: Readonly<Record<Exclude<Tone, "plain">, string>> = {
  quiet: "34",
  title: "1",
  current: "1;33",
  changed: "1;32",
  failed: "1;31",
};

export function piece(text: string, tone: Tone = "plain"): Piece {
  return { text: showControls(text.replaceAll("\t", " ").replaceAll("\n", "␤")), tone };
}

export function clip(text: string, maxCharacters: number): string {
  const characters = Array.from(text.slice(0, 2 * maxCharacters + 1));
  return characters.length > maxCharacters ? `${characters.slice(0, maxCharacters - 1).join("")}…` : text;
}

export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - characterCount(text)));
}

export function toPlainText(rows: readonly Row[]): string {
  return toText(rows, ({ text }) => text);
}

export function toAnsiText(rows: readonly Row[]): string {
  return toText(rows, ({ text, tone }) =>
    tone === "plain" || text.trim() === "" ? text : `\u001b[${ANSI_CODES[tone]}m${text}\u001b[0m`,
  );
}

function toText(rows: readonly Row[], paint: (piece: Piece) => string): string {
  return rows.map((row) => row.map(paint).join("").trimEnd()).join("\n");
}
