// Converting a huge integer one digit at a time takes quadratic time, so both directions work by halves.
import { runtimeFault } from "../kit/diagnostic.js";
import {
  add,
  bigintBytes,
  floorDivide,
  floorModulo,
  fromBigint,
  type Int,
  multiply,
  subtract,
} from "../kit/integers.js";
import type { Heap } from "./heap.js";
import { describeKind, isSequence, Kind, type Sequence, type Value } from "./values.js";

/** Gives the digits of an integer's magnitude, most significant first. 0 has none. */
export function digitsOf(value: Int, base: Int, heap: Heap): Sequence {
  const magnitude = value < 0 ? subtract(0, value) : value;
  if (magnitude !== 0 && base >= -1 && base <= 1)
    throw runtimeFault(`An integer has no digits in base ${base}.`);
  const isHuge = typeof magnitude === "bigint" && base > 0;
  const digits = isHuge ? digitsByHalves(magnitude, BigInt(base)) : digitsOneByOne(magnitude, base, heap);
  return heap.make(
    Kind.Array,
    digits.map((digit) => heap.integer(digit)),
  );
}

function digitsOneByOne(value: Int, base: Int, heap: Heap): Int[] {
  const digits: Int[] = [];
  for (let rest = value; rest !== 0; rest = floorDivide(rest, base)) {
    if (typeof rest === "bigint") heap.visit(bigintBytes(rest));
    digits.push(floorModulo(rest, base));
  }
  return digits.reverse();
}

function digitsByHalves(value: bigint, base: bigint): Int[] {
  const powers: bigint[] = [];
  for (let power = base; power <= value; power *= power) powers.push(power);
  let parts = [value];
  for (const power of powers.reverse()) {
    const halves: bigint[] = [];
    for (const part of parts) {
      const high = part / power;
      if (high > 0n || halves.length > 0) halves.push(high);
      halves.push(part - high * power);
    }
    parts = halves;
  }
  return parts.map(fromBigint);
}

export function valueOfDigits(digits: Sequence, base: Int, heap: Heap): Int {
  heap.visit(digits.length);
  let parts = digits.toArray().map(asDigit).reverse();
  while (parts.at(-1) === 0) parts.pop();
  for (let power = base; parts.length > 1; ) {
    const pairs: Int[] = [];
    for (let index = 0; index < parts.length; index += 2) {
      pairs.push(heap.integer(add(parts[index] ?? 0, multiply(parts[index + 1] ?? 0, power))));
    }
    parts = pairs;
    if (parts.length > 1) power = multiply(power, power);
  }
  return parts[0] ?? 0;
}

function asDigit(value: Value): Int {
  if (isSequence(value))
    throw runtimeFault(`base needs integers as digits, and found ${describeKind(value)}.`);
  return value;
}
