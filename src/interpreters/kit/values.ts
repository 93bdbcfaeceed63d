import type { Meter } from "../host/meter.js";
import type { Span } from "./diagnostic.js";
import { type Fault, runtimeFault } from "./fault.js";
import { keyboardHint } from "./hints.js";
import { bigintBytes, type Int, parseInteger, spellsInteger } from "./integers.js";
import { quote } from "./text.js";

/** What a variable holds in a language with integers and text. */
export type Value = Int | string;

const BYTES_PER_TEXT_UNIT = 2;
const PLAIN_SMALL_INTEGER = /^(?:0|-?[1-9][0-9]{0,14})$/;
/** Joined text shorter than this has too few pieces to matter. */
const MIN_FLATTENED_LENGTH = 64;

/** The memory a value takes beyond the variable that holds it. */
export function sizeOf(value: Value | undefined): number {
  if (typeof value === "string") return value.length * BYTES_PER_TEXT_UNIT;
  return typeof value === "bigint" ? bigintBytes(value) : 0;
}

/** Text becomes a number only where no program can tell: `7` does, `007` does not. */
export function fromText(text: string): Value {
  return PLAIN_SMALL_INTEGER.test(text) ? Number(text) : text;
}

export function toText(value: Value, meter: Meter): string {
  if (typeof value === "bigint") meter.work(sizeOf(value));
  return typeof value === "string" ? value : String(value);
}

function isInteger(value: Value, meter: Meter): boolean {
  if (typeof value !== "string") return true;
  meter.work(sizeOf(value));
  return spellsInteger(value);
}

/** Tries the smaller value first, so that appending to a long text does not read all of it. */
export function areIntegers(left: Value, right: Value, meter: Meter): boolean {
  const isLeftSmaller = sizeOf(left) < sizeOf(right);
  return isInteger(isLeftSmaller ? left : right, meter) && isInteger(isLeftSmaller ? right : left, meter);
}

/** The integer that a value is or spells. */
export function toInteger(value: Value, meter: Meter): Int | undefined {
  if (typeof value === "number") return value;
  meter.work(sizeOf(value));
  if (typeof value === "bigint") return value;
  return spellsInteger(value) ? parseInteger(value) : undefined;
}

export function notAnInteger(value: Value, span: Span | undefined, hint?: string): Fault {
  const text = String(value);
  const slip = spellsInteger(text.slice(1)) ? keyboardHint(text.charAt(0)) : undefined;
  return runtimeFault(`Expected an integer, but this is the text ${quote(text)}.`, span, slip ?? hint);
}

export function unsetVariable(name: string, span: Span | undefined, hint: string | undefined): Fault {
  return runtimeFault(`The variable ${quote(name)} has no value yet.`, span, hint);
}

export function join(left: Value, right: Value, meter: Meter): string {
  const [head, tail] = [toText(left, meter), toText(right, meter)];
  meter.checkFits((head.length + tail.length) * BYTES_PER_TEXT_UNIT);
  const joined = head + tail;
  // V8 keeps a join as a node that points at both parts, so text built one character at a time would
  // take many times its metered size. Matching a pattern flattens it; do so each time it grows by 1/16.
  const shift = 27 - Math.clz32(joined.length);
  const longerLength = Math.max(head.length, tail.length);
  if (joined.length >= MIN_FLATTENED_LENGTH && joined.length >> shift !== longerLength >> shift) {
    isInteger(joined, meter);
  }
  return joined;
}
