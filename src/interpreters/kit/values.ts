import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault, type Span } from "./diagnostic.js";
import { keyboardHint } from "./hints.js";
import { bigintBytes, type Int, parseInteger, spellsInteger } from "./integers.js";
import { quote } from "./text.js";

/** What a variable holds in a language with integers and text. */
export type Value = Int | string;

const BYTES_PER_TEXT_UNIT = 2;
const PLAIN_SMALL_INTEGER = /^(?:0|-?[1-9][0-9]{0,14})$/;
/** `join` does not flatten text shorter than this, which has too few pieces to waste much memory. */
const MIN_FLATTENED_LENGTH = 64;

/** The memory a value takes beyond the variable that holds it. */
export function sizeOf(value: Value | undefined): number {
  if (typeof value === "string") return value.length * BYTES_PER_TEXT_UNIT;
  return typeof value === "bigint" ? bigintBytes(value) : 0;
}

/** Stores text as a number when no program could tell the difference: `7` becomes one, and `007` does not. */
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

/** Tests the smaller value first, so that appending a letter to a long text does not read the whole text. */
export function areIntegers(left: Value, right: Value, meter: Meter): boolean {
  const isLeftSmaller = sizeOf(left) < sizeOf(right);
  return isInteger(isLeftSmaller ? left : right, meter) && isInteger(isLeftSmaller ? right : left, meter);
}

/** Returns the integer that a value is or spells, or `undefined` for other text. */
export function toInteger(value: Value, meter: Meter): Int | undefined {
  if (typeof value === "number") return value;
  meter.work(sizeOf(value));
  if (typeof value === "bigint") return value;
  return spellsInteger(value) ? parseInteger(value) : undefined;
}

export function notAnInteger(value: Value, span: Span | undefined, hint?: string): Fault {
  const text = String(value);
  const signHint = spellsInteger(text.slice(1)) ? keyboardHint(text.charAt(0)) : undefined;
  return runtimeFault(`Expected an integer, but this is the text ${quote(text)}.`, span, signHint ?? hint);
}

export function unsetVariable(name: string, span: Span | undefined, hint: string | undefined): Fault {
  return runtimeFault(`The variable ${quote(name)} has no value yet.`, span, hint);
}

export function join(left: Value, right: Value, meter: Meter): string {
  const [head, tail] = [toText(left, meter), toText(right, meter)];
  meter.checkFits((head.length + tail.length) * BYTES_PER_TEXT_UNIT);
  const joined = head + tail;
  // V8 keeps a join as a node that points at both parts, so text built one character at a time would take many
  // times its metered size. Matching a pattern flattens the text, so do that each time it grows by 1/16.
  const shift = 27 - Math.clz32(joined.length);
  const longerLength = Math.max(head.length, tail.length);
  if (joined.length >= MIN_FLATTENED_LENGTH && joined.length >> shift !== longerLength >> shift) {
    isInteger(joined, meter);
  }
  return joined;
}
