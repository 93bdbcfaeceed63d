// What a thread keeps between slices: one large machine, or else several that run on engines. Like a snapshot, a
// resident is only a cache, which replay rebuilds.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import {
  type EngineStay,
  evictEngineResidents,
  keepEngineResident,
  takeEngineResident,
} from "./engine-residents.js";

/** A collection takes a few milliseconds, which is worth spending once the thread has grown by this much. */
const MAX_GARBAGE_BYTES = 8 * 2 ** 20;

let resident: { readonly key: string; readonly machine: object } | undefined;
let collect: (() => void) | undefined;
/** What the thread is known to need, without a resident and with one. Whatever it uses beyond that may be garbage. */
const neededBytes = { empty: Number.POSITIVE_INFINITY, withResident: 0 };

/** Does nothing without a key. The next slice of the same task may then `takeResident`. */
export function keepResident(key: string | undefined, machine: object, onEngine?: EngineStay): void {
  if (key === undefined) onEngine?.execution.close();
  else if (onEngine === undefined) resident = { key, machine };
  else keepEngineResident(key, machine, onEngine);
}

/** Returns the resident that has this key, if it can be used. In any case the caller then has room for its machine. */
export function takeResident<Machine extends object>(
  key: string | undefined,
  isUsable: (machine: Machine) => boolean,
  isOnEngine = false,
): Machine | undefined {
  if (key === undefined) return undefined;
  // The casts are safe: a key starts with its task's kind, and each kind keeps one type of machine.
  const canUse = (machine: object): boolean => isUsable(machine as Machine);
  const machine = isOnEngine ? takeEngineResident(key, canUse) : findLargeResident(key, canUse);
  resident = undefined;
  if (machine === undefined) collectGarbage();
  return machine as Machine | undefined;
}

function findLargeResident(key: string, isUsable: (machine: object) => boolean): object | undefined {
  evictEngineResidents();
  return resident?.key === key && isUsable(resident.machine) ? resident.machine : undefined;
}

/** V8 would let several dead machines pile up before it collected them, since it knows nothing of the budget. */
export function collectGarbage(): void {
  const state = resident === undefined ? "empty" : "withResident";
  if (usedBytes() > neededBytes[state] + MAX_GARBAGE_BYTES) {
    collect ??= exposeCollector();
    collect();
    neededBytes[state] = usedBytes();
  } else neededBytes[state] = Math.min(neededBytes[state], usedBytes());
  if (state === "empty") neededBytes.withResident = neededBytes.empty;
}

function usedBytes(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

function exposeCollector(): () => void {
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc");
}
