import { MAX_REGION_WEIGHT } from "./regions.js";

/*
 * Compiled code is called as `run(head, fuel, entryIndex)`. It returns the position where it stopped, and leaves
 * the head and the remaining fuel at the start of memory.
 *
 * The code checks no bounds. A step moves the head by one cell at most, so a call gets no more fuel than there are
 * cells between the head and the nearer edge of the tape.
 *
 * The code checks its fuel only at the top of a loop and now and then in a long stretch, and stops once the fuel is
 * negative. A call therefore gets `maxUncheckedSteps` less than the fuel that is really left.
 *
 * WebAssembly cannot jump into a loop, so resuming inside one reuses the fuel checks, at no cost to normal running.
 * To start inside two loops, for example, the call gets its fuel minus three times `DETOUR`. The function's start
 * and each loop's failed check then add one `DETOUR` back and branch towards the entry.
 *
 * A large region is several functions, which call each other in the same way. A function that runs to its end returns
 * `RAN_TO_END`, and its caller goes on. A call on the way to an entry takes one more `DETOUR`.
 */

export const HEAD_ADDRESS = 0;
export const FUEL_ADDRESS = 4;
export const RAN_TO_END = -1;
/** `Local.Head` may lag this far behind the head. It holds this much too many, since an address cannot be negative. */
export const MAX_LAG_CELLS = 64;
/** The offset of a load or a store cannot be negative either, so it starts further in than a region can move. */
export const CELL_OFFSET = MAX_REGION_WEIGHT + 2 * MAX_LAG_CELLS;
export const TAPE_ADDRESS = CELL_OFFSET + MAX_LAG_CELLS;

/** The fuel of one call is small enough to stay within 32 bits when the deepest entry's detours are taken off. */
export const MAX_CALL_FUEL = 2 ** 22;
/** Fuel minus a detour is always below `-MAX_CALL_FUEL`, and fuel that has merely run out never gets that low. */
export const DETOUR = 4 * MAX_CALL_FUEL;

const DETOUR_BITS = 8;

/** Packs both numbers into one. The result is never 0, because every entry has at least one detour. */
export function packEntry(index: number, detourCount: number): number {
  return (index << DETOUR_BITS) | detourCount;
}

export function entryIndex(entry: number): number {
  return entry >> DETOUR_BITS;
}

export function entryDetours(entry: number): number {
  return entry & ((1 << DETOUR_BITS) - 1);
}

/** The function's locals. The first three are its parameters. */
export enum Local {
  Head,
  Fuel,
  EntryIndex,
  StopPosition,
  Scratch,
  FirstCell,
}
