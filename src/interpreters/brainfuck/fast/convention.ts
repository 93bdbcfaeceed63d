import { MAX_REGION_WEIGHT } from "./regions.js";

/*
 * How compiled code is called: `run(head, fuel, entryIndex)` returns the position where it stopped, and leaves
 * its head and its fuel at the start of memory.
 *
 * It checks no bounds. A step moves the head by at most one cell, so it is given no more fuel than there are
 * cells to the nearer edge of the tape.
 *
 * It looks at its fuel only at the top of a loop and every so often between, and stops once that is negative.
 * So the caller holds back the most that it can overdraw.
 *
 * WebAssembly cannot jump into a loop, but each loop already tests its fuel. To start inside n loops, the
 * caller lends n + 1 times `DETOUR` out of the fuel. The test at the top of the function and of each of those
 * loops then fails, repays one, and branches towards the entry. Running pays nothing for being resumable.
 */

export const HEAD_ADDRESS = 0;
export const FUEL_ADDRESS = 4;
/** Offsets in a load or a store cannot be negative, so all are raised by more than a region can move. */
export const TAPE_ADDRESS = MAX_REGION_WEIGHT + 64;

export const MAX_CALL_FUEL = 2 ** 22;
/** Large enough that lent fuel is always below `-MAX_CALL_FUEL`, which no overdraft reaches. */
export const DETOUR = 4 * MAX_CALL_FUEL;

const DETOUR_BITS = 8;

/** Both numbers in one, which is never 0. */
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
