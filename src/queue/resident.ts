// The one large machine that a thread keeps between slices. Like a snapshot it is only a cache, which replay rebuilds.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** A collection takes a few milliseconds, which is worth spending once the thread has grown by this much. */
const MAX_GARBAGE_BYTES = 8 * 2 ** 20;

let resident: { readonly key: string; readonly machine: object } | undefined;
let collect: (() => void) | undefined;
let leastUsedBytes = Number.POSITIVE_INFINITY;
/** A resident that was taken and not kept again is garbage, though the thread has not grown. */
let isResidentGone = false;

/** Does nothing without a key. The next slice of the same task may then `takeResident`. */
export function keepResident(key: string | undefined, machine: object): void {
  if (key === undefined) return;
  resident = { key, machine };
  isResidentGone = false;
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
  isResidentGone ||= resident !== undefined;
  resident = undefined;
  if (machine === undefined) collectGarbage();
  return machine;
}

/** V8 would let several dead machines pile up before it collected them, since it knows nothing of the budget. */
export function collectGarbage(): void {
  if (isResidentGone || usedBytes() > leastUsedBytes + MAX_GARBAGE_BYTES) {
    collect ??= exposeCollector();
    collect();
    isResidentGone = false;
    leastUsedBytes = usedBytes();
  } else leastUsedBytes = Math.min(leastUsedBytes, usedBytes());
}

function usedBytes(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

function exposeCollector(): () => void {
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc");
}
