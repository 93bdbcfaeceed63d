import { bigintBytes } from "./integers.js";
import { characterCount, characterStart, counted } from "./text.js";
import type { Value } from "./values.js";

/** A view is made for every move in the debugger, so its size must not grow with the program's state. */
export const MAX_PANEL_CELLS = 256;

/** One value of a machine's state: a variable, a tape cell, a stack entry. */
export interface Cell {
  /** Names the same place from one step to the next, which is how a change is noticed. */
  readonly key: string;
  /** Shown beside the value, where its position in the panel does not say enough. */
  readonly label?: string;
  /** Already shortened, and quoted if it is text. */
  readonly value: string;
  /** The cell that the machine points at: the tape's head, the top of a stack. */
  readonly isCurrent?: boolean;
}

export interface Panel {
  readonly title: string;
  /** `rows` gives each cell a line; `strip` puts short ones side by side. */
  readonly layout: "rows" | "strip";
  /** At most `MAX_PANEL_CELLS`: those that the last step can have changed, and their neighbours. */
  readonly cells: readonly Cell[];
  readonly omittedBefore?: number;
  readonly omittedAfter?: number;
}

/** Lines of a program, as it now stands. */
export interface Listing {
  /** The number, counted as in a `Location`, of the first of `lines`. */
  readonly firstLine: number;
  /** The column at which each of `lines` begins, if not the first: a line can be millions of characters long. */
  readonly firstColumn?: number;
  readonly lines: readonly string[];
}

/** What a machine shows of itself, in terms that belong to no language. */
export interface View {
  /** For a program that rewrites itself: the part around the next step. Without it, the source is shown. */
  readonly listing?: Listing;
  /** The number by which programs refer to their first line, where that is not 1. */
  readonly firstLineLabel?: number;
  readonly panels: readonly Panel[];
}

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

/** More than a message has room for, yet few enough to describe at every move when each is huge. */
const SHOWN_ENTRIES = 32;

/** The top of a stack. Entries are numbered from the bottom, so that a push or a pop renames none. */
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

/** More than a message shows of a program, in both directions. */
export const LISTING_LINES = 25;
export const LISTING_COLUMNS = 120;
/** Stands for a cell of a grid whose value is no visible character. */
export const UNPRINTABLE = "·";

/** What a grid's listing cannot show of its instruction pointer. */
export function pointerPanel(dx: number, dy: number, isInString: boolean): Panel {
  const heading = dy === 0 ? (dx > 0 ? "right" : "left") : dy > 0 ? "down" : "up";
  const cells = [{ key: "heading", value: isInString ? `${heading}, in a string` : heading }];
  return { title: "Heading", layout: "strip", cells };
}
