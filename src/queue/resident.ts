// The one large machine that a thread keeps between slices. Like a snapshot it is only a cache, which replay rebuilds.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** A collection takes a few milliseconds, which is worth spending once the thread has grown by this much. */
const MAX_GARBAGE_BYTES = 8 * 2 ** 20;

let resident: { readonly key: string; readonly machine: object } | undefined;
let collect: (() => void) | undefined;
/** What the thread is known to need, without a resident and with one. Whatever it uses beyond that may be garbage. */
const neededBytes = { empty: Number.POSITIVE_INFINITY, withResident: 0 };

/** Does nothing without a key. The next slice of the same task may then `takeResident`. */
export function keepResident(key: string | undefined, machine: object): void {
  if (key !== undefined) resident = { key, machine };
}

/**
 * Returns the resident if it has this key and can be used. In any case the thread then has no resident, and has room
 * for the caller to load a machine.
 */
export function takeResident<Machine extends object>(
  key: string | undefined,
  isUsable: (machine: Machine) => boolean,
): Machine | undefined {
  if (key === undefined) return undefined;
  // The cast is safe: a key starts with its task's kind, and each kind keeps one type of machine.
  const machine =
    resident?.key === key && isUsable(resident.machine as Machine)
      ? (resident.machine as Machine)
      : undefined;
  resident = undefined;
  if (machine === undefined) collectGarbage();
  return machine;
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
