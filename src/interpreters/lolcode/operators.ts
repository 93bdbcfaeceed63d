import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault } from "../kit/diagnostic.js";
import { type Int, wrapTo64Bits } from "../kit/integers.js";
import { EPSILON, toFloat, toNumber } from "./casts.js";
import { isFunkshun, isNumbar, type Numbar, numbar, textBytes, type Value } from "./values.js";

export type Operator = "sum" | "difference" | "product" | "quotient" | "remainder" | "bigger" | "smaller";

const toDouble = (number: Int | Numbar): number =>
  typeof number === "object" ? number.value : Number(number);
const divisionByZero = (): Fault => runtimeFault("This divides by zero.");
const divides = (operator: Operator): boolean => operator === "quotient" || operator === "remainder";

export function calculate(operator: Operator, left: Value, right: Value, meter: Meter): Value {
  if (typeof left === "number" && typeof right === "number") return withNumbrs(operator, left, right);
  const [one, other] = [toNumber(left, meter), toNumber(right, meter)];
  if (typeof one === "number" && typeof other === "number") return withNumbrs(operator, one, other);
  if (typeof one !== "object" && typeof other !== "object") {
    return wrapTo64Bits(withBigints(operator, BigInt(one), BigInt(other)));
  }
  if (divides(operator) && Math.abs(toFloat(other)) < EPSILON) throw divisionByZero();
  // As in C, a remainder is taken of doubles, so a large NUMBR is not first rounded to 32 bits.
  if (operator === "remainder") return numbar(toDouble(one) % toDouble(other));
  return numbar(withDoubles(operator, toFloat(one), toFloat(other)));
}

function withNumbrs(operator: Operator, left: number, right: number): Int {
  if (right === 0 && divides(operator)) throw divisionByZero();
  // Adding 0 turns JavaScript's -0 into 0.
  const result = Math.trunc(withDoubles(operator, left, right)) + 0;
  if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result;
  return wrapTo64Bits(withBigints(operator, BigInt(left), BigInt(right)));
}

function withDoubles(operator: Operator, left: number, right: number): number {
  switch (operator) {
    case "sum":
      return left + right;
    case "difference":
      return left - right;
    case "product":
      return left * right;
    case "quotient":
      return left / right;
    case "remainder":
      return left % right;
    case "bigger":
      return Math.max(left, right);
    case "smaller":
      return Math.min(left, right);
  }
}

function withBigints(operator: Operator, left: bigint, right: bigint): bigint {
  if (operator === "sum") return left + right;
  if (operator === "difference") return left - right;
  if (operator === "product") return left * right;
  if (!divides(operator)) return left > right === (operator === "bigger") ? left : right;
  if (right === 0n) throw divisionByZero();
  return operator === "quotient" ? left / right : left % right;
}

export function areClose(left: number, right: number): boolean {
  return Math.abs(Math.fround(left - right)) < EPSILON;
}

/** Only a NUMBR and a NUMBAR can be equal across types. A BUKKIT is equal to itself alone. */
export function areSame(left: Value, right: Value, meter: Meter): boolean {
  if (typeof left !== "object" && typeof right !== "object") {
    if (typeof left === "string") meter.work(textBytes(left));
    return left === right;
  }
  if (isFunkshun(left) && isFunkshun(right)) return left.entry === right.entry;
  const [one, other] = [floatOf(left), floatOf(right)];
  return one === undefined || other === undefined ? left === right : areClose(one, other);
}

function floatOf(value: Value): number | undefined {
  return typeof value === "number" || typeof value === "bigint" || isNumbar(value)
    ? toFloat(value)
    : undefined;
}
