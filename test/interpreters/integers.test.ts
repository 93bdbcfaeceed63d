import fc from "fast-check";
import { expect, test } from "vitest";
import {
  add,
  appendDigit,
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  floorDivide,
  floorModulo,
  fromBigint,
  lowByte,
  multiply,
  signOf,
  subtract,
} from "../../src/interpreters/kit/integers.js";

const nearSafeEdge = fc.tuple(
  fc.constantFrom(0n, 2n ** 53n, -(2n ** 53n), 2n ** 26n, 2n ** 31n),
  fc.bigInt(-3n, 3n),
);
const integers = fc.oneof(
  nearSafeEdge.map(([edge, offset]) => edge + offset),
  fc.bigInt(-(2n ** 53n), 2n ** 53n),
  fc.bigInt(),
);

test("unboxed arithmetic agrees with bigints, and gives each value one form", () => {
  fc.assert(
    fc.property(integers, integers, (a, b) => {
      const [left, right] = [fromBigint(a), fromBigint(b)];
      expect(add(left, right)).toBe(fromBigint(a + b));
      expect(subtract(left, right)).toBe(fromBigint(a - b));
      expect(multiply(left, right)).toBe(fromBigint(a * b));
      expect(bitwiseAnd(left, right)).toBe(fromBigint(a & b));
      expect(bitwiseOr(left, right)).toBe(fromBigint(a | b));
      expect(bitwiseXor(left, right)).toBe(fromBigint(a ^ b));
      expect(bitwiseNot(left)).toBe(fromBigint(~a));
      expect(lowByte(left)).toBe(Number(a & 255n));
      expect(appendDigit(left, 7)).toBe(fromBigint(BigInt(`${a}7`)));
      if (b === 0n) return;
      const remainder = ((a % b) + b) % b;
      expect(floorModulo(left, right)).toBe(fromBigint(remainder));
      expect(floorDivide(left, right)).toBe(fromBigint((a - remainder) / b));
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test("signOf tells the sign of small and large integers", () => {
  const values = [-(2n ** 64n), -(2 ** 40), -1, 0, 1, 2 ** 40, 2n ** 64n];
  expect(values.map(signOf)).toEqual([-1, -1, -1, 0, 1, 1, 1]);
});
