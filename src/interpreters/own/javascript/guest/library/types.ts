// util.types, and the comparison of values that util and assert share.
import { host } from "../system/host.js";

function classOf(value: unknown): string {
  return value === Object(value) ? host.classOf(value as object) : "";
}

const PLAIN_CLASSES =
  "Date RegExp Map Set WeakMap WeakSet Promise Proxy ArrayBuffer SharedArrayBuffer DataView";
const ARRAY_CLASSES = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64";
const BOXED_CLASSES = ["Number", "String", "Boolean", "BigInt", "Symbol"];

const CLASSES: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(PLAIN_CLASSES.split(" ").map((name) => [name, [name]])),
  ...Object.fromEntries(ARRAY_CLASSES.split(" ").map((name) => [`${name}Array`, [`${name}Array`]])),
  ...Object.fromEntries(BOXED_CLASSES.map((name) => [`${name}Object`, [name]])),
  TypedArray: ARRAY_CLASSES.split(" ").map((name) => `${name}Array`),
  BoxedPrimitive: BOXED_CLASSES,
  AnyArrayBuffer: ["ArrayBuffer", "SharedArrayBuffer"],
  NativeError: ["Error"],
  ArgumentsObject: ["Arguments"],
  AsyncFunction: ["AsyncFunction", "AsyncGeneratorFunction"],
  GeneratorFunction: ["GeneratorFunction", "AsyncGeneratorFunction"],
  GeneratorObject: ["Generator", "AsyncGenerator"],
  MapIterator: ["Map Iterator"],
  SetIterator: ["Set Iterator"],
};

export const types: object = {
  ...Object.fromEntries(
    Object.entries(CLASSES).map(([name, classes]) => [
      `is${name}`,
      (value: unknown): boolean => classes.includes(classOf(value)),
    ]),
  ),
  isArrayBufferView: ArrayBuffer.isView,
};

/** Gives what an object holds apart from its properties. */
function hiddenPartOf(value: object): unknown {
  if (value instanceof Error) return [value.name, value.message];
  if (value instanceof RegExp) return String(value);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (Array.isArray(value)) return value.length;
  return ["Date", ...BOXED_CLASSES].includes(classOf(value)) ? value.valueOf() : undefined;
}

/** Compares as `==` does, except that NaN equals itself. */
export function isLooselyEqual(left: unknown, right: unknown): boolean {
  if (left === right || Object.is(left, right)) return true;
  if ((left ?? null) === null || (right ?? null) === null) return (left ?? null) === (right ?? null);
  if (left === Object(left) && right === Object(right)) return false;
  // The relational operators convert their operands exactly as `==` would.
  return (left as number) <= (right as number) && (left as number) >= (right as number);
}

export function isDeeplyEqual(first: unknown, second: unknown, isStrict: boolean): boolean {
  const underWay = new Map<object, object>();

  function haveSameItems(left: Iterable<unknown>, right: Iterable<unknown>): boolean {
    const unmatched = [...right];
    for (const item of left) {
      const index = unmatched.findIndex((other) => compare(item, other));
      if (index < 0) return false;
      unmatched.splice(index, 1);
    }
    return unmatched.length === 0;
  }

  function compareObjects(left: object, right: object): boolean {
    if (classOf(left) !== classOf(right) || !compare(hiddenPartOf(left), hiddenPartOf(right))) return false;
    if (isStrict && Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
    if ((left instanceof Map || left instanceof Set) && !haveSameItems(left, right as typeof left))
      return false;
    const keys = Object.keys(left);
    return (
      keys.length === Object.keys(right).length &&
      keys.every(
        (key) => Object.hasOwn(right, key) && compare(Reflect.get(left, key), Reflect.get(right, key)),
      )
    );
  }

  function compare(left: unknown, right: unknown): boolean {
    const isLeftObject = typeof left === "object" && left !== null;
    const isRightObject = typeof right === "object" && right !== null;
    if (!isLeftObject || !isRightObject) {
      return isLeftObject === isRightObject && (isStrict ? Object.is : isLooselyEqual)(left, right);
    }
    if (left === right || underWay.get(left) === right) return true;
    underWay.set(left, right);
    const isEqual = compareObjects(left, right);
    underWay.delete(left);
    return isEqual;
  }

  return compare(first, second);
}
