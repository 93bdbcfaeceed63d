import { bigintBytes } from "./integers.js";
import { characterCount, characterStart, counted } from "./text.js";
import type { Value } from "./values.js";
import { type Cell, MAX_PANEL_CELLS, type Panel } from "./view.js";

/** With a name beside it, a value of this length still fits a line of a chat window. */
const SHOWN_UNITS = 32;
/** Both ends of a longer one are shown, since appending and counting change only the far end. */
const END_UNITS = 10;
/** Writing out a larger integer in decimal takes milliseconds, and a panel may have hundreds. */
const MAX_SPELT_BYTES = 1024;

export function shorten(text: string): string {
  if (text.length <= SHOWN_UNITS) return text;
  const head = text.slice(0, characterStart(text, END_UNITS));
  return `${head}…${text.slice(characterStart(text, text.length - END_UNITS))}`;
}

export function showValue(value: Value): string {
  if (typeof value === "number") return String(value);
  if (typeof value === "string") {
    const length = value.length > SHOWN_UNITS ? ` (${counted(characterCount(value), "character")})` : "";
    return JSON.stringify(shorten(value)) + length;
  }
  const [sign, magnitude] = value < 0n ? ["-", -value] : ["", value];
  if (bigintBytes(value) > MAX_SPELT_BYTES) {
    const lastDigits = String(magnitude % 10n ** BigInt(END_UNITS)).padStart(END_UNITS, "0");
    return `${sign}…${lastDigits} (${counted(magnitude.toString(2).length, "bit")})`;
  }
  const digits = String(magnitude);
  return (
    sign + shorten(digits) + (digits.length > SHOWN_UNITS ? ` (${counted(digits.length, "digit")})` : "")
  );
}

/** A panel of the items around the one at `focus`, which is marked as current if any are left out. */
export function panelAround<Item>(
  title: string,
  layout: Panel["layout"],
  items: readonly Item[],
  focus: number,
  toCell: (item: Item, index: number) => Cell,
): Panel {
  if (items.length <= MAX_PANEL_CELLS) return { title, layout, cells: items.map(toCell) };
  const start = Math.max(0, Math.min(focus - MAX_PANEL_CELLS / 2, items.length - MAX_PANEL_CELLS));
  const cells = items.slice(start, start + MAX_PANEL_CELLS).map((item, offset) => {
    const cell = toCell(item, start + offset);
    return start + offset === focus ? { ...cell, isCurrent: true } : cell;
  });
  return { title, layout, cells, omittedBefore: start, omittedAfter: items.length - start - cells.length };
}
