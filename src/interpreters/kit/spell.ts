import { characterStart } from "./text.js";

/** A text of this length fits a line of the debugger on a phone. */
const SPELT_UNITS = 28;
/** Parts can nest deeply before they give any text, so spelling gives up after this many. */
const MAX_PARTS = 512;

/** A piece is text, or a part that is still to be spelt. */
export type Piece<Part> = Part | string;

/** Spells the start of a tree for a view. Sharing can make the whole of it far larger than memory. */
export function spellPieces<Part extends object | number>(
  whole: Part,
  expand: (part: Part) => readonly Piece<Part>[],
): string {
  const rest: Piece<Part>[] = [whole];
  let text = "";
  let partCount = 0;
  for (let piece = rest.pop(); piece !== undefined; piece = rest.pop()) {
    if (typeof piece === "string") text += piece;
    else rest.push(...expand(piece).toReversed());
    if (text.length > SPELT_UNITS || ++partCount > MAX_PARTS)
      return `${text.slice(0, characterStart(text, SPELT_UNITS - 1))}…`;
  }
  return text;
}
