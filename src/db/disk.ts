import { statfsSync } from "node:fs";
import type { Log } from "../log.js";

/** This is room for the write-ahead log to reach its limit, and for the work that is under way to finish. */
export const MIN_FREE_BYTES: number = 96 * 2 ** 20;

/** Counts the room that an ordinary user has, since PostgreSQL never runs as root. */
export function freeBytesIn(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

/** A disk that cannot be asked, or that reports no size as some network drives do, does not count as full. */
export function hasLessFreeThan(bytes: number, folder: string): boolean {
  try {
    const { bavail, blocks, bsize } = statfsSync(folder);
    return blocks > 0 && bavail * bsize < bytes;
  } catch {
    return false;
  }
}

/** Returns a function that says whether the disk is too full for new work. It logs each change of its answer. */
export function watchDisk(folder: string, log: Log): () => boolean {
  let wasNearlyFull = false;
  return () => {
    const isNearlyFull = hasLessFreeThan(MIN_FREE_BYTES, folder);
    if (isNearlyFull && !wasNearlyFull)
      log.error(
        { folder, neededFreeBytes: MIN_FREE_BYTES },
        "the disk is nearly full, so new work is refused",
      );
    if (wasNearlyFull && !isNearlyFull) log.warn({ folder }, "the disk has room again");
    wasNearlyFull = isNearlyFull;
    return isNearlyFull;
  };
}
