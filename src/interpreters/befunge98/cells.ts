// A cell is an integer that wraps at 64 bits. Like any `Int`, it is a `number` whenever that is safe.
import { type Int, wrapTo64Bits } from "../kit/integers.js";

export const CELL_BYTES = 8;
const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export function sum(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const result = left + right;
    if (result <= MAX_SAFE && result >= -MAX_SAFE) return result;
  }
  return wrapTo64Bits(BigInt(left) + BigInt(right));
}

export function difference(left: Int, right: Int): Int {
  return sum(left, typeof right === "number" ? 0 - right : -right);
}

export function product(left: Int, right: Int): Int {
  if (typeof left === "number" && typeof right === "number") {
    const result = left * right;
    if (result <= MAX_SAFE && result >= -MAX_SAFE) return result + 0;
  }
  return wrapTo64Bits(BigInt(left) * BigInt(right));
}

export function negated(value: Int): Int {
  return typeof value === "number" ? 0 - value : wrapTo64Bits(-value);
}

/** Rounds towards 0, and gives 0 for a divisor of 0. */
export function quotient(left: Int, right: Int): Int {
  if (right === 0) return 0;
  if (typeof left === "number" && typeof right === "number") return Math.trunc(left / right) + 0;
  return wrapTo64Bits(BigInt(left) / BigInt(right));
}

/** Has the sign of the dividend, and is 0 for a divisor of 0. */
export function remainder(left: Int, right: Int): Int {
  if (right === 0) return 0;
  // JavaScript's own % is slow once it has met a large or a negative number.
  if (typeof left === "number" && typeof right === "number") return left - Math.trunc(left / right) * right;
  return wrapTo64Bits(BigInt(left) % BigInt(right));
}
