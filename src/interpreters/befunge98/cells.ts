import { add, fromBigint, type Int, multiply, subtract } from "../kit/integers.js";

export const CELL_BYTES = 8;

/** A cell is an integer that wraps at 64 bits. Any `number` fits, so only a `bigint` has to be cut. */
export function wrapped(value: Int): Int {
  return typeof value === "number" ? value : fromBigint(BigInt.asIntN(8 * CELL_BYTES, value));
}

export function sum(left: Int, right: Int): Int {
  return wrapped(add(left, right));
}

export function difference(left: Int, right: Int): Int {
  return wrapped(subtract(left, right));
}

export function product(left: Int, right: Int): Int {
  return wrapped(multiply(left, right));
}

export function negated(value: Int): Int {
  return wrapped(subtract(0, value));
}

/** Rounds towards 0, and gives 0 for a divisor of 0. */
export function quotient(left: Int, right: Int): Int {
  if (right === 0) return 0;
  if (typeof left === "number" && typeof right === "number") return Math.trunc(left / right) + 0;
  return wrapped(BigInt(left) / BigInt(right));
}

/** Has the sign of the dividend, and is 0 for a divisor of 0. */
export function remainder(left: Int, right: Int): Int {
  if (right === 0) return 0;
  // JavaScript's own % is slow once it has met a large or a negative number.
  if (typeof left === "number" && typeof right === "number") return left - Math.trunc(left / right) * right;
  return fromBigint(BigInt(left) % BigInt(right));
}
