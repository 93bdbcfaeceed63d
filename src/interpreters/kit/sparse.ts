import { Fault } from "./diagnostic.js";
import { bigintBytes, type Int } from "./integers.js";

/** The `Map` key of a cell, in a memory that has a cell for every integer. */
export type AddressKey = number | string;

/** One cell costs its entry in a `Map` and the spare room that the map keeps. */
export const SPARSE_CELL_BYTES = 64;

/** V8 hashes a string of more than 16,383 characters by its length alone, so longer keys would all collide. */
export const MAX_ADDRESS_BITS = 2 ** 15;

/** A `Map` hashes only the low bits of a bigint, so large addresses become text to keep them from colliding. */
export function addressKey(address: Int): AddressKey {
  if (typeof address === "number") return address;
  if (bigintBytes(address) > MAX_ADDRESS_BITS / 8) {
    throw new Fault(
      "memory_limit",
      `An address has more than ${MAX_ADDRESS_BITS.toLocaleString("en-US")} bits.`,
    );
  }
  return address.toString(16);
}

export function sparseCellBytes(key: AddressKey): number {
  return SPARSE_CELL_BYTES + (typeof key === "string" ? key.length : 0);
}
