import { runtimeFault } from "../kit/diagnostic.js";
import { add, floorModulo, fromBigint, type Int, multiply, subtract } from "../kit/integers.js";

/** An exact integer, or a double that has a fraction. A double that comes out whole becomes an exact integer. */
export type FishNumber = Int;

/** The reference interpreter prints a smaller number with an exponent. */
const MIN_PLAIN_FRACTION = 1e-4;
/** A quotient is computed to more bits than a double holds, so that it is rounded only once. */
const QUOTIENT_BITS = 64;

export function isFraction(value: FishNumber): boolean {
  return typeof value === "number" && !Number.isInteger(value);
}

export function sum(left: FishNumber, right: FishNumber): FishNumber {
  return isFraction(left) || isFraction(right) ? fromDouble(Number(left) + Number(right)) : add(left, right);
}

export function difference(left: FishNumber, right: FishNumber): FishNumber {
  return isFraction(left) || isFraction(right)
    ? fromDouble(Number(left) - Number(right))
    : subtract(left, right);
}

export function product(left: FishNumber, right: FishNumber): FishNumber {
  return isFraction(left) || isFraction(right)
    ? fromDouble(Number(left) * Number(right))
    : multiply(left, right);
}

export function quotient(left: FishNumber, right: FishNumber): FishNumber {
  if (right === 0) throw runtimeFault("This divides by zero.");
  if (isFraction(left) || isFraction(right)) return fromDouble(toDouble(left) / toDouble(right));
  const [dividend, divisor] = [Number(left), Number(right)];
  if (Number.isFinite(dividend) && Number.isFinite(divisor)) return fromDouble(dividend / divisor);
  return fromDouble(divideHuge(BigInt(left), BigInt(right)));
}

/** The result has the sign of the divisor. */
export function remainder(left: FishNumber, right: FishNumber): FishNumber {
  if (right === 0) throw runtimeFault("This divides by zero.");
  if (!isFraction(left) && !isFraction(right)) return floorModulo(left, right);
  const divisor = toDouble(right);
  const rest = toDouble(left) % divisor;
  return fromDouble(rest !== 0 && rest < 0 !== divisor < 0 ? rest + divisor : rest);
}

export function formatNumber(value: FishNumber): string {
  if (typeof value === "bigint" || value === 0 || Math.abs(value) >= MIN_PLAIN_FRACTION) return String(value);
  return value.toExponential().replace(/e-(\d)$/, "e-0$1");
}

function toDouble(value: FishNumber): number {
  const double = Number(value);
  if (!Number.isFinite(double)) throw runtimeFault("This number is too large for floating point.");
  return double;
}

function fromDouble(value: number): FishNumber {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : fromBigint(BigInt(toDouble(value)));
}

/** Divides integers that are beyond the range of a double. Their quotient may well be within that range. */
function divideHuge(left: bigint, right: bigint): number {
  if (left === 0n) return 0;
  const [dividend, divisor] = [left < 0n ? -left : left, right < 0n ? -right : right];
  const exponent = 4 * (dividend.toString(16).length - divisor.toString(16).length) - QUOTIENT_BITS;
  const top = exponent < 0 ? dividend << BigInt(-exponent) : dividend;
  const bottom = exponent > 0 ? divisor << BigInt(exponent) : divisor;
  // The lowest bit records that something was left over, which settles a tie when rounding.
  const digits = Number((top / bottom) | (top % bottom === 0n ? 0n : 1n));
  const magnitude = (digits / 2 ** QUOTIENT_BITS) * 2 ** (exponent + QUOTIENT_BITS);
  return left < 0n === right < 0n ? magnitude : -magnitude;
}
