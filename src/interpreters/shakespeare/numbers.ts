import type { Input } from "../host/input.js";
import { runtimeFault } from "../kit/diagnostic.js";
import type { Calculation } from "./play.js";

/** From here on, a factorial has 32 factors of 2, so in 32 bits it is 0. */
const FIRST_ZERO_FACTORIAL = 34;
const LINE_FEED = 0x0a;
/** A number is looked for in this much of a line, and the rest is dropped. */
const MAX_LINE_BYTES = 1024;
/** A number that C's `strtol` would find at the start of a line. */
const LEADING_INTEGER = /^[ \t-\r]*([+-]?\d+)/;

/** Values have 32 bits, so a result wraps, and is rounded towards 0. */
export function calculate(calculation: Calculation, left: number, right: number): number {
  const { operator } = calculation;
  if (operator === "sum") return (left + right) | 0;
  if (operator === "difference") return (left - right) | 0;
  if (operator === "product") return Math.imul(left, right);
  if (operator === "remainder" && right !== 0) return (left % right) | 0;
  if (operator === "quotient" && right !== 0) return (left / right) | 0;
  return calculateRare(calculation, left) | 0;
}

function calculateRare({ operator, span }: Calculation, value: number): number {
  if (operator === "cube") return Math.imul(Math.imul(value, value), value);
  if (operator !== "root" && operator !== "factorial") throw runtimeFault("This divides by zero.", span);
  if (value < 0)
    throw runtimeFault(`${value} has no ${operator === "root" ? "square root" : operator}.`, span);
  return operator === "root" ? Math.sqrt(value) : factorial(value);
}

function factorial(value: number): number {
  let product = 1;
  for (let factor = Math.min(value, FIRST_ZERO_FACTORIAL); factor > 1; factor--) {
    product = Math.imul(product, factor);
  }
  return product;
}

/** Reads a line, which must be ready, and returns the integer that it starts with, or 0. */
export function readNumber(input: Input): number {
  if (input.peekByte(0) === undefined) {
    throw runtimeFault("There is no number to listen to, because the input has ended.");
  }
  let line = "";
  for (let byte = input.readByte(); byte !== undefined && byte !== LINE_FEED; byte = input.readByte()) {
    if (line.length < MAX_LINE_BYTES) line += String.fromCharCode(byte);
  }
  const value = Number(LEADING_INTEGER.exec(line)?.[1] ?? 0);
  if (value === (value | 0)) return value | 0;
  const hint = "Values go from -2147483648 to 2147483647.";
  throw runtimeFault("The number in the input does not fit 32 bits.", undefined, hint);
}
