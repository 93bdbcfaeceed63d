import { isUtf8 } from "node:buffer";
import { characterStart, counted, isLowSurrogate } from "../interpreters/kit/text.js";
import { markBlankEnds } from "../text/blank-lines.js";
import { PHONE_COLUMNS } from "../text/phone.js";
import { CODE_BLOCK_OVERHEAD, codeBlock, forCodeBlock, type Markdown, markdown } from "./markdown.js";

/** This is about one screen. Anything taller would push the conversation out of sight. */
export const MAX_SHOWN_LINES = 30;
/** A brief block takes about a quarter of a phone's screen, and leaves the rest to the answer and the conversation. */
export const BRIEF_ROWS = 11;
const GAP = "\n⋯ (shortened) ⋯\n";

/** Chinese, Japanese and Korean characters and emoji come after this one, and are twice as wide. */
const LAST_NARROW_CHARACTER = "\u2e7f";
const TAB_COLUMNS = 8;

export interface OutputBlock {
  readonly block: Markdown;
  /** It is false when a reader needs the bytes as a file to see what was really written. */
  readonly isExact: boolean;
}

/**
 * How much of the output to show. `most` fills the message, `brief` keeps to `BRIEF_ROWS`, and `whole_or_brief` shows
 * the whole output if the message has room for it.
 */
export type Extent = "most" | "brief" | "whole_or_brief";

/** Shows output in at most `room` characters. When it is shortened, its start and its end are kept. */
export function showOutput(output: Buffer, room: number, extent: Extent = "most"): OutputBlock {
  const text = output.toString().replace(/\n$/, "");
  if (text.trim() === "") {
    return {
      block: markdown`*Only white space (${counted(output.length, "byte")}).*`,
      isExact: /^\n*$/.test(text),
    };
  }
  const whole = markBlankEnds(text.split("\n")).join("\n");
  const shown = shorten(forCodeBlock(whole), room - CODE_BLOCK_OVERHEAD, extent);
  return { block: codeBlock(shown), isExact: shown === whole && isUtf8(output) };
}

function shorten(text: string, room: number, extent: Extent): string {
  const lines = text.split("\n");
  const fits = text.length <= room && lines.length <= MAX_SHOWN_LINES;
  if (fits && (extent !== "brief" || lengthInRows(text, BRIEF_ROWS, "start") === text.length)) return text;
  const halfRoom = Math.floor((room - GAP.length) / 2);
  const head = lines.slice(0, MAX_SHOWN_LINES / 2).join("\n");
  const tail = lines.slice(1 - MAX_SHOWN_LINES / 2).join("\n");
  const roomAt = (side: Side, part: string): number =>
    extent === "most" ? halfRoom : Math.min(halfRoom, lengthInRows(part, (BRIEF_ROWS - 1) / 2, side));
  return keepStart(head, roomAt("start", head)) + GAP + keepEnd(tail, roomAt("end", tail));
}

type Side = "start" | "end";

/** Gives the length of the part at one side of a text that a phone shows in so many rows. */
function lengthInRows(text: string, rowCount: number, side: Side): number {
  const maxLength = 2 * rowCount * (PHONE_COLUMNS + 1);
  const characters =
    side === "start" ? Array.from(text.slice(0, maxLength)) : Array.from(text.slice(-maxLength)).reverse();
  let [length, row, column] = [0, 1, 0];
  for (const character of characters) {
    const width = character === "\t" ? TAB_COLUMNS : character > LAST_NARROW_CHARACTER ? 2 : 1;
    if (character === "\n") [row, column] = [row + 1, 0];
    else if (column + width > PHONE_COLUMNS) [row, column] = [row + 1, width];
    else column += width;
    if (row > rowCount) break;
    length += character.length;
  }
  return length;
}

// `keepStart` and `keepEnd` cut at a line break if one is near, and never inside a character.

function keepStart(text: string, room: number): string {
  if (text.length <= room) return text;
  const lineBreak = text.lastIndexOf("\n", room);
  if (lineBreak > room / 2) return text.slice(0, lineBreak);
  return text.slice(0, characterStart(text, room));
}

function keepEnd(text: string, room: number): string {
  if (text.length <= room) return text;
  const start = text.length - room;
  const lineBreak = text.indexOf("\n", start - 1);
  if (lineBreak >= 0 && lineBreak - start < room / 2) return text.slice(lineBreak + 1);
  return text.slice(isLowSurrogate(text.charCodeAt(start)) ? start + 1 : start);
}
