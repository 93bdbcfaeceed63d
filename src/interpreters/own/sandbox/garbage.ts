// A guest's memory and files lie outside the heap, and V8 would let many dead ones pile up before it collected them.
import { getHeapStatistics } from "node:v8";

/** A collection takes a few milliseconds, which is worth spending on this much. */
const MAX_GARBAGE_BYTES = 8 * 2 ** 20;

/** Keeps down the garbage of one guest, which may wait for minutes with whatever it has left. */
export class GarbageWatch {
  /** What the thread is known to need beyond the guest's memory and files. */
  private neededBytes = otherBytes(0);

  collectIfGrown(guestBytes: number): void {
    if (otherBytes(guestBytes) > this.neededBytes + MAX_GARBAGE_BYTES) {
      collectGarbage();
      this.neededBytes = otherBytes(guestBytes);
    } else this.neededBytes = Math.min(this.neededBytes, otherBytes(guestBytes));
  }
}

/** An engine thread is started with `gc`. */
export function collectGarbage(): void {
  globalThis.gc?.();
}

function otherBytes(guestBytes: number): number {
  return getHeapStatistics().external_memory - guestBytes;
}
