import type { Int } from "./integers.js";

/** What names a cell in a memory that has a cell for every integer. */
export type AddressKey = number | string;

/** An entry in a `Map`, with the slack that the table keeps. */
export const SPARSE_CELL_BYTES = 64;

/** A `Map` hashes only a bigint's low bits, so a program could make every address collide. */
export function addressKey(address: Int): AddressKey {
  return typeof address === "number" ? address : address.toString(16);
}

export function sparseCellBytes(key: AddressKey): number {
  return SPARSE_CELL_BYTES + (typeof key === "string" ? key.length : 0);
}
