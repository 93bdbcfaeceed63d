import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault } from "../kit/diagnostic.js";
import { fromBigint, type Int } from "../kit/integers.js";
import { EPSILON, toFloat, toNumber } from "./casts.js";
import { isFunkshun, isNumbar, numbar, textBytes, type Value } from "./values.js";

/** The arithmetic operators, in the order of their numbers in an instruction. */
export const ARITHMETIC = [
  "SUM OF",
  "DIFF OF",
  "PRODUKT OF",
  "QUOSHUNT OF",
  "MOD OF",
  "BIGGR OF",
  "SMALLR OF",
] as const;

export enum Operator {
  Sum,
  Difference,
  Product,
  Quotient,
  Remainder,
  Bigger,
  Smaller,
}

const divisionByZero = (): Fault => runtimeFault("This divides by zero.");
const divides = (operator: Operator): boolean =>
  operator === Operator.Quotient || operator === Operator.Remainder;

export function calculate(operator: Operator, left: Value, right: Value, meter: Meter): Value {
  if (typeof left === "number" && typeof right === "number") return withNumbrs(operator, left, right);
  const [one, other] = [toNumber(left, meter), toNumber(right, meter)];
  if (typeof one === "number" && typeof other === "number") return withNumbrs(operator, one, other);
  if (typeof one !== "object" && typeof other !== "object") {
    return wrap(withBigints(operator, BigInt(one), BigInt(other)));
  }
  if (divides(operator) && Math.abs(toFloat(other)) < EPSILON) throw divisionByZero();
  return numbar(withDoubles(operator, toFloat(one), toFloat(other)));
}

function withNumbrs(operator: Operator, left: number, right: number): Int {
  if (right === 0 && divides(operator)) throw divisionByZero();
  // Adding 0 turns JavaScript's -0 into 0.
  const result = Math.trunc(withDoubles(operator, left, right)) + 0;
  if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result;
  return wrap(withBigints(operator, BigInt(left), BigInt(right)));
}

const wrap = (value: bigint): Int => fromBigint(BigInt.asIntN(64, value));

function withDoubles(operator: Operator, left: number, right: number): number {
  switch (operator) {
    case Operator.Sum:
      return left + right;
    case Operator.Difference:
      return left - right;
    case Operator.Product:
      return left * right;
    case Operator.Quotient:
      return left / right;
    case Operator.Remainder:
      return left % right;
    case Operator.Bigger:
      return Math.max(left, right);
    case Operator.Smaller:
      return Math.min(left, right);
  }
}

function withBigints(operator: Operator, left: bigint, right: bigint): bigint {
  if (operator === Operator.Sum) return left + right;
  if (operator === Operator.Difference) return left - right;
  if (operator === Operator.Product) return left * right;
  if (!divides(operator)) return left > right === (operator === Operator.Bigger) ? left : right;
  if (right === 0n) throw divisionByZero();
  return operator === Operator.Quotient ? left / right : left % right;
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
