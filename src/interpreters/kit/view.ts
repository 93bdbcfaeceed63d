import { bigintBytes, MAX_INTEGER_BITS } from "./integers.js";
import { characterCount, characterStart, counted } from "./text.js";
import type { Value } from "./values.js";

/** A view is made for every move in the debugger, so its size must not grow with the program's state. */
export const MAX_PANEL_CELLS = 256;

/** One value of a machine's state: a variable, a tape cell, a stack entry. */
export interface Cell {
  /** A place keeps its key from one step to the next, which is how the debugger notices that its value changed. */
  readonly key: string;
  /** The label is shown beside the value, when the cell's position in the panel does not say enough. */
  readonly label?: string;
  /** The value is already shortened, and is quoted if it is text. */
  readonly value: string;
  /** Marks the cell that the machine points at, such as the tape's head or the top of a stack. */
  readonly isCurrent?: boolean;
}

export interface Panel {
  readonly title: string;
  /** `rows` gives each cell a line; `strip` puts short ones side by side. */
  readonly layout: "rows" | "strip";
  /** At most `MAX_PANEL_CELLS` cells, which include those that the last step can have changed. */
  readonly cells: readonly Cell[];
  readonly omittedBefore?: number;
  readonly omittedAfter?: number;
}

/** Lines of a program, as it now stands. */
export interface Listing {
  /** The line number of `lines[0]`, counted from 1 as in a `Location`. */
  readonly firstLine: number;
  /** The column at which each of `lines` begins, 1 by default. A line can be too long to show from its start. */
  readonly firstColumn?: number;
  readonly lines: readonly string[];
}

/** What a machine shows of itself, in terms that belong to no language. */
export interface View {
  /** A program that rewrites itself lists its code around the next step. Without a listing, the source is shown. */
  readonly listing?: Listing;
  /** The number that programs use for their first line, if it is not 1. */
  readonly firstLineLabel?: number;
  readonly panels: readonly Panel[];
}

/** With a name beside it, a value of this length still fits a line of a chat window. */
const SHOWN_UNITS = 32;
/** A longer value shows both of its ends, because appending and counting change only the far end. */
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
    return `${sign}…${lastDigits} (${counted(bitCountOf(magnitude), "bit")})`;
  }
  const digits = String(magnitude);
  return (
    sign + shorten(digits) + (digits.length > SHOWN_UNITS ? ` (${counted(digits.length, "digit")})` : "")
  );
}

/** Halving copies a positive integer about once, which is far quicker than writing out its bits. */
function bitCountOf(magnitude: bigint): number {
  let [rest, count] = [magnitude, 1];
  for (let shift = MAX_INTEGER_BITS; shift >= 1; shift /= 2) {
    const high = rest >> BigInt(shift);
    if (high > 0n) [rest, count] = [high, count + shift];
  }
  return count;
}

/** Makes a panel of the items around index `focus`. If any are left out, that item is marked as current. */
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

/** This is more than a message has room for, yet few enough to describe at every move when each is huge. */
const SHOWN_ENTRIES = 32;

/** Shows the top of a stack. Keys count from the bottom, so a push or a pop changes no other entry's key. */
export function stackPanel(
  title: string,
  length: number,
  show: (index: number) => string,
  layout: Panel["layout"] = "strip",
): Panel {
  const omittedBefore = Math.max(0, length - SHOWN_ENTRIES);
  const cells = Array.from({ length: length - omittedBefore }, (_, offset) => {
    const index = omittedBefore + offset;
    return { key: String(index), value: show(index), isCurrent: index === length - 1 };
  });
  return { title, layout, cells, omittedBefore };
}

/** A listing of this size is taller and wider than a message can show. */
export const LISTING_LINES = 25;
export const LISTING_COLUMNS = 120;
/** A listing shows this for a cell of a grid whose value is not a visible character. */
export const UNPRINTABLE = "·";

/** Shows the direction and the mode of an instruction pointer, which a grid's listing cannot show. */
export function pointerPanel(dx: number, dy: number, isInString: boolean): Panel {
  const heading = dy === 0 ? (dx > 0 ? "right" : "left") : dy > 0 ? "down" : "up";
  const cells = [{ key: "heading", value: isInString ? `${heading}, in a string` : heading }];
  return { title: "Heading", layout: "strip", cells };
}
