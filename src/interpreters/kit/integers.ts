import { Fault } from "./diagnostic.js";

/** An exact integer. It is a `number` whenever that is safe, so each value has one form and `===` works. */
export type Int = number | bigint;

/** At this size one multiplication, division or printing still takes well under a second. */
export const MAX_INTEGER_BITS = 2 ** 20;
const MAX_INTEGER_DIGITS = Math.ceil(MAX_INTEGER_BITS * Math.log10(2));
/** Every integer of this many digits is a safe `number`. */
const SAFE_DIGITS = 15;
const MAX_SAFE = Number.MAX_SAFE_INTEGER;
/** Comparing two bigints is far quicker than comparing a bigint with a number. */
const [MIN_SAFE_BIGINT, MAX_SAFE_BIGINT] = [BigInt(-MAX_SAFE), BigInt(MAX_SAFE)];
const INTEGER_SPELLING = /^-?[0-9]+$/;

/** A bigint does not tell its own size, but comparing it with these powers of two is cheap. */
const SIZE_CLASSES = Array.from({ length: Math.log2(MAX_INTEGER_BITS / 64) + 1 }, (_, index) => {
  const bits = 64 * 2 ** index;
  const above = 1n << BigInt(bits);
  return { bytes: bits / 8, above, below: -above };
});

function tooLarge(): Fault {
  return new Fault("memory_limit", `An integer grew past ${MAX_INTEGER_BITS.toLocaleString("en-US")} bits.`);
}

/** The size of a bigint, rounded up to a power of two. */
export function bigintBytes(value: bigint): number {
  for (const { bytes, above, below } of SIZE_CLASSES) {
    if (value < above && value > below) return bytes;
  }
  return Number.POSITIVE_INFINITY;
}

export function fromBigint(value: bigint): Int {
  if (value >= MIN_SAFE_BIGINT && value <= MAX_SAFE_BIGINT) return Number(value);
  if (bigintBytes(value) > MAX_INTEGER_BITS / 8) throw tooLarge();
  return value;
}

/** For a language whose integers are signed and have 64 bits. */
export function wrapTo64Bits(value: bigint): Int {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= MIN_SAFE_BIGINT && wrapped <= MAX_SAFE_BIGINT ? Number(wrapped) : wrapped;
}

export function spellsInteger(text: string): boolean {
  return INTEGER_SPELLING.test(text);
}

/** The text must spell an integer. Here and below, adding 0 turns JavaScript's -0 into 0. */
export function parseInteger(text: string): Int {
  if (text.length <= SAFE_DIGITS) return Number(text) + 0;
  const firstDigit = text.search(/[1-9]/);
  if (firstDigit < 0) return 0;
  if (text.length - firstDigit > MAX_INTEGER_DIGITS) throw tooLarge();
  const magnitude = BigInt(text.slice(firstDigit));
  return fromBigint(text.startsWith("-") ? -magnitude : magnitude);
}

/** Gives -1, 0 or 1. Unlike a comparison with 0, it need not be compiled again when the values outgrow 32 bits. */
export function signOf(value: Int): number {
  if (typeof value === "number") return Math.sign(value);
  return value > 0n ? 1 : -1;
}

export function add(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum >= -MAX_SAFE && sum <= MAX_SAFE) return sum;
  }
  return fromBigint(BigInt(left) + BigInt(right));
}

export function subtract(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (difference >= -MAX_SAFE && difference <= MAX_SAFE) return difference;
  }
  return fromBigint(BigInt(left) - BigInt(right));
}

export function multiply(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (product >= -MAX_SAFE && product <= MAX_SAFE) return product + 0;
  }
  return fromBigint(BigInt(left) * BigInt(right));
}

/** Divides and rounds down. The divisor must not be 0. */
export function floorDivide(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") return Math.floor(left / right) + 0;
  const [dividend, divisor] = [BigInt(left), BigInt(right)];
  const quotient = dividend / divisor;
  const wasRoundedUp = dividend < 0n !== divisor < 0n && quotient * divisor !== dividend;
  return fromBigint(wasRoundedUp ? quotient - 1n : quotient);
}

/** The result has the sign of the divisor, which must not be 0. */
export function floorModulo(left: Int, right: Int): Int {
  const remainder =
    typeof left === "number" && typeof right === "number"
      ? (left % right) + 0
      : fromBigint(BigInt(left) % BigInt(right));
  return remainder !== 0 && remainder < 0 !== right < 0 ? add(remainder, right) : remainder;
}

/** Writes a digit after the last one, so that -4 and 2 give -42. */
export function appendDigit(value: Int, digit: number): Int {
  return add(multiply(value, 10), value < 0 ? -digit : digit);
}

/** The bitwise operations see a negative integer in two's complement, with endless ones in front. */
export function bitwiseAnd(left: Int, right: Int): Int {
  return isInt32(left) && isInt32(right) ? left & right : fromBigint(BigInt(left) & BigInt(right));
}

export function bitwiseOr(left: Int, right: Int): Int {
  return isInt32(left) && isInt32(right) ? left | right : fromBigint(BigInt(left) | BigInt(right));
}

export function bitwiseXor(left: Int, right: Int): Int {
  return isInt32(left) && isInt32(right) ? left ^ right : fromBigint(BigInt(left) ^ BigInt(right));
}

export function bitwiseNot(value: Int): Int {
  return subtract(-1, value);
}

export function lowByte(value: Int): number {
  return typeof value === "number" ? value & 0xff : Number(BigInt.asUintN(8, value));
}

function isInt32(value: Int): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** The exponent must not be negative. */
export function power(base: Int, exponent: Int): Int {
  if (exponent === 0) return 1;
  if (base === 0 || base === 1) return base;
  if (base === -1) return floorModulo(exponent, 2) === 0 ? 1 : -1;
  const magnitude = BigInt(base < 0 ? -base : base);
  // This is a lower bound on the result's size, so `9 pow 999999999` is refused without being computed.
  if ((magnitude.toString(2).length - 1) * Number(exponent) >= MAX_INTEGER_BITS) throw tooLarge();
  return fromBigint(BigInt(base) ** BigInt(exponent));
}
