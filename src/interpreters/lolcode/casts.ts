import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault } from "../kit/diagnostic.js";
import { fromBigint, type Int } from "../kit/integers.js";
import { fromText } from "../kit/values.js";
import {
  describeType,
  isNumbar,
  type Key,
  type Numbar,
  numbar,
  type TypeName,
  textBytes,
  type Value,
} from "./values.js";

/** NUMBARs that are closer than this are equal. It is the gap between 1 and the next 32-bit float. */
export const EPSILON = 2 ** -23;
const MAX_NUMBR = 2n ** 63n - 1n;
const MIN_NUMBR = -(2n ** 63n);
/** Even in octal, a NUMBR has fewer digits than this. */
const MAX_DIGITS = 24;
/** Every integer of this many digits is exact as a `number`. */
const SAFE_DIGITS = 15;
/** From here on, `toFixed` writes an exponent. */
const MAX_FIXED = 1e21;

/** These follow C's `strtoll` with base 0, and its `strtof`. */
const INTEGER = /^[ \t-\r]*([+-]?)(?:0x([\da-f]+)|(0[0-7]*)|(\d+))/i;
const FLOAT = /^[ \t-\r]*([+-]?)(?:0x([\da-f]+)|((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?))/i;

/** Reads the integer that a text starts with, or 0. One that is too large becomes the nearest NUMBR. */
export function parseNumbr(text: string): Int {
  const [, sign, hexadecimal, octal, decimal = "0"] = INTEGER.exec(text) ?? [];
  const prefix = hexadecimal ? "0x" : octal ? "0o" : "";
  const digits = hexadecimal ?? octal ?? decimal;
  if (prefix === "" && digits.length <= SAFE_DIGITS) return Number((sign ?? "") + digits) + 0;
  const magnitude = BigInt(`${prefix}0${digits.replace(/^0+/, "").slice(0, MAX_DIGITS)}`);
  const value = sign === "-" ? -magnitude : magnitude;
  return fromBigint(value > MAX_NUMBR ? MAX_NUMBR : value < MIN_NUMBR ? MIN_NUMBR : value);
}

function parseNumbar(text: string): Numbar {
  const [, sign, hexadecimal, decimal = "0"] = FLOAT.exec(text) ?? [];
  const magnitude = Number(hexadecimal ? `0x${hexadecimal}` : decimal);
  return numbar(sign === "-" ? -magnitude : magnitude);
}

/** Rounds to six decimals, and then cuts off all but two. */
function formatNumbar(value: number): string {
  if (Number.isNaN(value)) return "nan";
  const [sign, magnitude] = [value < 0 || Object.is(value, -0) ? "-" : "", Math.abs(value)];
  if (magnitude === Number.POSITIVE_INFINITY) return `${sign}inf`;
  return sign + (magnitude < MAX_FIXED ? magnitude.toFixed(6).slice(0, -4) : `${BigInt(magnitude)}.00`);
}

function cannotCast(value: Value, type: string): Fault {
  const hints: Partial<Record<string, string>> = {
    NOOB: "A variable is NOOB until it is given a value, and each block starts with its own IT as NOOB.",
    "a TROOF": "Choose the words with O RLY?, or get 1 or 0 with MAEK … A NUMBR.",
    "a BUKKIT": "Use one of its slots, as in box'Z slot.",
    "a FUNKSHUN": "To call it, write I IZ name MKAY.",
  };
  const described = describeType(value);
  return runtimeFault(`This is ${described}, which cannot be used as ${type}.`, undefined, hints[described]);
}

export function toTroof(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (value.type === "NUMBAR") return Math.abs(value.value) > EPSILON;
  throw cannotCast(value, "a TROOF");
}

export function toYarn(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (isNumbar(value)) return formatNumbar(value.value);
  throw cannotCast(value, "text");
}

/** The cast of arithmetic, in which a YARN is a NUMBAR if it holds a full stop. */
export function toNumber(value: Value, meter: Meter): Int | Numbar {
  if (typeof value === "number" || typeof value === "bigint" || isNumbar(value)) return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "string") throw cannotCast(value, "a number");
  meter.work(textBytes(value));
  return value.includes(".") ? parseNumbar(value) : parseNumbr(value);
}

export function toFloat(number: Int | Numbar): number {
  return typeof number === "object" ? number.value : Math.fround(Number(number));
}

export function toKey(value: Value, meter: Meter): Key {
  if (typeof value === "number" && Math.abs(value) < 10 ** SAFE_DIGITS) return value;
  meter.work(textBytes(value));
  return fromText(toYarn(value)) as Key;
}

/** The cast of MAEK, which also takes NOOB. */
export function cast(value: Value, type: TypeName, meter: Meter): Value {
  if (type === "NOOB") return null;
  if (type === "TROOF") return toTroof(value);
  if (type === "YARN") return toYarn(value ?? "");
  if (typeof value === "string") {
    meter.work(textBytes(value));
    return type === "NUMBR" ? parseNumbr(value) : parseNumbar(value);
  }
  const number = toNumber(value ?? 0, meter);
  if (type === "NUMBAR") return numbar(toFloat(number));
  if (typeof number !== "object") return number;
  // A NUMBAR that no NUMBR can hold gives the smallest one, as it does in lci on x86.
  return fromBigint(Math.abs(number.value) <= MAX_NUMBR ? BigInt(Math.trunc(number.value)) : MIN_NUMBR);
}
