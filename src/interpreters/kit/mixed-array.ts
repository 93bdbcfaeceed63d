import type { Int } from "./integers.js";

/**
 * Copies integers into an array that can hold anything. V8 would turn a plain array into one of doubles at its first
 * large number, and then convert every small integer that is read from it, which halves a machine's speed.
 */
export function mixedArray(values: readonly Int[] = []): Int[] {
  const mixed = values.concat([0n]);
  mixed.pop();
  return mixed;
}
