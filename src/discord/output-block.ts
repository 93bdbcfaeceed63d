import { isUtf8 } from "node:buffer";
import { characterStart, counted, isLowSurrogate } from "../interpreters/kit/text.js";
import { CODE_BLOCK_OVERHEAD, codeBlock, forCodeBlock, type Markdown, markdown } from "./markdown.js";

/** About one screen. Anything taller would push the conversation out of sight. */
export const MAX_SHOWN_LINES = 30;
const GAP = "\n⋯ (shortened) ⋯\n";

export interface OutputBlock {
  readonly block: Markdown;
  /** False when a reader needs the bytes as a file to see what was really written. */
  readonly isExact: boolean;
}

/** Shows output in at most `room` characters. When it is shortened, its start and its end are kept. */
export function showOutput(output: Buffer, room: number): OutputBlock {
  const text = output.toString().replace(/\n$/, "");
  if (text.trim() === "") {
    return {
      block: markdown`*Only white space (${counted(output.length, "byte")}).*`,
      isExact: /^\n*$/.test(text),
    };
  }
  const shown = shorten(forCodeBlock(text), room - CODE_BLOCK_OVERHEAD);
  return { block: codeBlock(shown), isExact: shown === text && isUtf8(output) };
}

function shorten(text: string, room: number): string {
  const lines = text.split("\n");
  if (text.length <= room && lines.length <= MAX_SHOWN_LINES) return text;
  const halfRoom = Math.floor((room - GAP.length) / 2);
  const head = lines.slice(0, MAX_SHOWN_LINES / 2).join("\n");
  const tail = lines.slice(1 - MAX_SHOWN_LINES / 2).join("\n");
  return keepStart(head, halfRoom) + GAP + keepEnd(tail, halfRoom);
}

// Both cut at a line break where there is one, and never inside a character.

function keepStart(text: string, room: number): string {
  if (text.length <= room) return text;
  const lineBreak = text.lastIndexOf("\n", room);
  if (lineBreak > room / 2) return text.slice(0, lineBreak);
  return text.slice(0, characterStart(text, room));
}

function keepEnd(text: string, room: number): string {
  if (text.length <= room) return text;
  const start = text.length - room;
  const lineBreak = text.indexOf("\n", start);
  if (lineBreak >= 0 && lineBreak - start < room / 2) return text.slice(lineBreak + 1);
  return text.slice(isLowSurrogate(text.charCodeAt(start)) ? start + 1 : start);
}
