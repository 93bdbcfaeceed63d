import type { Input } from "../host/input.js";
import { runtimeFault } from "../kit/diagnostic.js";
import { type Calculation, Operator } from "./play.js";

/** From here on, a factorial has 32 factors of 2, so in 32 bits it is 0. */
const FIRST_ZERO_FACTORIAL = 34;
const LINE_FEED = 0x0a;
/** A number that C's `strtol` would find at the start of a line. */
const LEADING_INTEGER = /^[ \t-\r]*([+-]?\d+)/;

/** Values have 32 bits, and wrap. */
export function calculate({ operator, span }: Calculation, left: number, right: number): number {
  switch (operator) {
    case Operator.Sum:
      return (left + right) | 0;
    case Operator.Difference:
      return (left - right) | 0;
    case Operator.Product:
      return Math.imul(left, right);
    case Operator.Quotient:
    case Operator.Remainder:
      if (right === 0) throw runtimeFault("This divides by zero.", span);
      return operator === Operator.Quotient ? (left / right) | 0 : (left % right) | 0;
    case Operator.Cube:
      return Math.imul(Math.imul(left, left), left);
    case Operator.Root:
      if (left < 0) throw runtimeFault(`${left} has no square root.`, span);
      return Math.sqrt(left) | 0;
    case Operator.Factorial:
      if (left < 0) throw runtimeFault(`${left} has no factorial.`, span);
      return factorial(left);
  }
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
  let length = 0;
  while ((input.peekByte(length) ?? LINE_FEED) !== LINE_FEED) length++;
  const line = Uint8Array.from({ length }, () => input.readByte() ?? 0);
  input.readByte();
  const value = Number(LEADING_INTEGER.exec(new TextDecoder().decode(line))?.[1] ?? 0);
  if (value === (value | 0)) return value | 0;
  const hint = "Values go from -2147483648 to 2147483647.";
  throw runtimeFault("The number in the input does not fit 32 bits.", undefined, hint);
}
