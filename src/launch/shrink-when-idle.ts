// After a burst of work V8 keeps the heap at its largest size, some 30 MiB more than it needs. A quiet process makes
// too little garbage to start the collection that would give the memory back.
import { getHeapStatistics } from "node:v8";
import type { Log } from "../log.js";
import type { Resource } from "../resources.js";

const CHECK_INTERVAL_MS = 10_000;
/** The collection stops the process for some tens of milliseconds, so it waits until the process is this quiet. */
const MAX_BUSY_FRACTION = 0.02;
/** A smaller gain is not worth a collection. */
const MIN_GROWTH_BYTES = 8 * 2 ** 20;

const heapBytes = (): number => getHeapStatistics().total_physical_size;

export function shrinkWhenIdle(log: Log): Resource {
  let lastUse = performance.eventLoopUtilization();
  let shrunkBytes = 0;

  async function check(): Promise<void> {
    const isQuiet = performance.eventLoopUtilization(lastUse).utilization < MAX_BUSY_FRACTION;
    lastUse = performance.eventLoopUtilization();
    if (!isQuiet || heapBytes() < shrunkBytes + MIN_GROWTH_BYTES) return;
    await collectAllGarbage();
    shrunkBytes = heapBytes();
  }

  const note = (error: unknown): void => log.debug({ error }, "could not shrink the heap");
  const timer = setInterval(() => check().catch(note), CHECK_INTERVAL_MS).unref();
  return { close: async () => clearInterval(timer) };
}

/** Only the inspector can ask V8 for a collection that also shrinks the heap. A session in the process opens no port. */
async function collectAllGarbage(): Promise<void> {
  const session = new (await import("node:inspector/promises")).Session();
  session.connect();
  await session.post("HeapProfiler.collectGarbage");
  session.disconnect();
}
