import { withoutRawBytes } from "./source-bytes.js";

/** This many characters are enough to recognise a name or a value, and keep a message on one line. */
const QUOTED_CHARACTERS = 40;
/** A call's arguments go on JavaScript's stack, so long text is built in pieces of this size. */
const UNITS_PER_CALL = 8192;
const SURROGATE = /[\ud800-\udfff]/;

export function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit <= 0xdfff;
}

/** Moves an index that falls inside a surrogate pair back to the start of the pair. */
export function characterStart(text: string, index: number): number {
  return isLowSurrogate(text.charCodeAt(index)) ? index - 1 : index;
}

export function isCharacter(codePoint: number): boolean {
  return codePoint >= 0 && codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
}

export function characterCount(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    if (!isLowSurrogate(text.charCodeAt(index))) count++;
  }
  return count;
}

export function reverseText(text: string): string {
  const units = new Uint16Array(text.length);
  for (let from = text.length - 1, to = 0; from >= 0; from--) {
    const unit = text.charCodeAt(from);
    if (isLowSurrogate(unit)) units[to++] = text.charCodeAt(--from);
    units[to++] = unit;
  }
  return textOfUnits(units);
}

/** Makes a text of UTF-16 units. Given bytes, it makes one character of each. */
export function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let start = 0; start < units.length; start += UNITS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + UNITS_PER_CALL));
  }
  return text;
}

/** Compares by code point. JavaScript's own comparison goes by UTF-16 unit, which gives another order. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  let index = 0;
  while (left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Copies a slice of text. Otherwise V8 keeps the whole original alive behind the slice, unseen by the meter. */
export function detach(part: string): string {
  return ` ${part}`.slice(1);
}

/** Quotes a program's or a user's text, shortened to fit inside a message. */
export function quote(text: string): string {
  const characters = Array.from(withoutRawBytes(text.slice(0, 2 * QUOTED_CHARACTERS + 1)));
  const kept = characters.slice(0, QUOTED_CHARACTERS).join("").replaceAll("\n", "\\n");
  return `"${kept}${characters.length > QUOTED_CHARACTERS ? "…" : ""}"`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeBytes(bytes: number): string {
  if (bytes > 0 && bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  if (bytes > 0 && bytes % 2 ** 10 === 0) return `${bytes / 2 ** 10} KiB`;
  return counted(bytes, "byte");
}
