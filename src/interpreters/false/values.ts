import { runtimeFault } from "../kit/diagnostic.js";
import type { Int } from "../kit/integers.js";
import { Op } from "./instruction.js";

// Every value is stored as one number. Variables and lambdas are encoded above the 32-bit range of numbers.
const FIRST_VARIABLE = 2 ** 32;
const FIRST_LAMBDA = 2 ** 33;
const MIN_NUMBER = -(2 ** 31);
export const VARIABLE_NAMES = "abcdefghijklmnopqrstuvwxyz";

export function variableReference(name: string): number {
  return FIRST_VARIABLE + VARIABLE_NAMES.indexOf(name);
}

export function lambdaAt(instructionIndex: number): number {
  return FIRST_LAMBDA + instructionIndex;
}

export function kindOf(value: Int): "number" | "variable" | "lambda" {
  if (value < FIRST_VARIABLE) return "number";
  return value < FIRST_LAMBDA ? "variable" : "lambda";
}

export function asNumber(value: Int): number {
  if (value >= FIRST_VARIABLE) throw mismatch("number", value);
  return Number(value) | 0;
}

/** Returns the variable's index in `VARIABLE_NAMES`. */
export function asVariable(value: Int): number {
  if (kindOf(value) !== "variable") throw mismatch("variable", value);
  return (Number(value) - FIRST_VARIABLE) | 0;
}

/** Returns the index of the lambda's first instruction. */
export function asLambda(value: Int): number {
  if (value < FIRST_LAMBDA) throw mismatch("lambda", value);
  return (Number(value) - FIRST_LAMBDA) | 0;
}

/** Computes an instruction that takes two values and leaves one. Only the comparisons accept values of any kind. */
export function calculate(op: Op, left: Int, right: Int): number {
  if (op === Op.Equal) return left === right ? -1 : 0;
  if (op === Op.Greater) return left > right ? -1 : 0;
  const b = asNumber(right);
  const a = asNumber(left);
  if (op === Op.Add) return (a + b) | 0;
  if (op === Op.Subtract) return (a - b) | 0;
  if (op === Op.Multiply) return Math.imul(a, b);
  if (op === Op.And) return a & b;
  if (op === Op.Or) return a | b;
  if (b === 0) throw runtimeFault("This divides by zero.");
  if (a === MIN_NUMBER && b === -1) throw runtimeFault("This quotient does not fit in 32 bits.");
  return (a / b) | 0;
}

function mismatch(expected: string, value: Int): Error {
  const kind = kindOf(value);
  const hint = kind === "variable" ? "A ; after a variable fetches its value." : undefined;
  return runtimeFault(`Expected a ${expected} on the stack, but found a ${kind}.`, undefined, hint);
}
