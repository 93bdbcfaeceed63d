import { type Location, locateInLine } from "./diagnostic.js";
import { add, type Int, subtract } from "./integers.js";
import { isCharacter } from "./text.js";
import { LISTING_COLUMNS, LISTING_LINES, type Listing, UNPRINTABLE } from "./view.js";

/** Gives the one character that stands for a cell. */
export type ShowCell = (x: Int, y: Int) => string;

/** `placeInGrid` numbers rows this far apart, which is wider than any grid that a person could follow. */
const PLACES_PER_ROW = 2 ** 26;

export function showCharacter(code: Int): string {
  if (typeof code !== "number" || !Number.isInteger(code) || !isCharacter(code)) return UNPRINTABLE;
  const isControl = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const isLineBreak = code === 0x2028 || code === 0x2029;
  return isControl || isLineBreak ? UNPRINTABLE : String.fromCodePoint(code);
}

export function placeInGrid(x: Int, y: Int): number {
  return Number(y) * PLACES_PER_ROW + Number(x);
}

/** `firstLine` is the line of the source that is row 0. */
export function locateInGrid(show: ShowCell, x: Int, y: Int, firstLine = 1): Location {
  const firstX = windowStart(x, LISTING_COLUMNS);
  const start = rowText(show, y, firstX, Number(subtract(x, firstX))).length;
  const text = rowText(show, y, firstX, LISTING_COLUMNS)
    .trimEnd()
    .padEnd(start + 1);
  return { ...locateInLine(text, Number(y) + firstLine, { start, end: start + 1 }), column: Number(x) + 1 };
}

/** Lists the part of a grid around a cell, down to row `lastY` at most. */
export function listGrid(show: ShowCell, x: Int, y: Int, lastY: Int, firstLine = 1): Listing {
  const [firstX, firstY] = [windowStart(x, LISTING_COLUMNS), windowStart(y, LISTING_LINES)];
  const length = Math.min(LISTING_LINES, Number(subtract(lastY > y ? lastY : y, firstY)) + 1);
  const lines = Array.from({ length }, (_, offset) =>
    rowText(show, add(firstY, offset), firstX, LISTING_COLUMNS).trimEnd(),
  );
  return { firstLine: Number(firstY) + firstLine, firstColumn: Number(firstX) + 1, lines };
}

export function rowText(show: ShowCell, y: Int, firstX: Int, length: number): string {
  let text = "";
  for (let offset = 0; offset < length; offset++) text += show(add(firstX, offset), y);
  return text;
}

/** A window starts at the origin for as long as the pointer is visible from there. */
function windowStart(coordinate: Int, size: number): Int {
  return coordinate >= 0 && coordinate < size - 1 ? 0 : subtract(coordinate, size >> 1);
}
