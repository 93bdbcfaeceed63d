import { Fault } from "./fault.js";
import { bigintBytes, type Int } from "./integers.js";

/** What names a cell in a memory that has a cell for every integer. */
export type AddressKey = number | string;

/** An entry in a `Map`, with the slack that the table keeps. */
export const SPARSE_CELL_BYTES = 64;

/** V8 hashes a string of more than 16,383 characters by its length alone, so longer keys would all collide. */
export const MAX_ADDRESS_BITS = 2 ** 15;

/** A `Map` hashes only a bigint's low bits, so a program could make every address collide. */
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
