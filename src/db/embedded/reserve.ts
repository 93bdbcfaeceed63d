// PostgreSQL cannot start on a disk that is full to the last byte, and so could not even be backed up. Tarpit keeps a
// file of no meaning beside the cluster, and deletes it when the server needs the room.
import { randomBytes } from "node:crypto";
import { rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { hasLessFreeThan, MIN_FREE_BYTES } from "../disk.js";

/** Recovering from a crash can take a new 16 MiB file of the write-ahead log, and some new pages of tables. */
export const RESERVE_BYTES: number = 24 * 2 ** 20;
/** The bytes are random, and a piece is longer than a block, so that a disk that compresses still sets the room aside. */
const PIECE_BYTES = 2 ** 18;

const pathIn = (dataDir: string): string => join(dataDir, "reserve");

/** Makes the file if it is missing, unless that would leave too little room for new work. It never rejects. */
export async function keepReserve(dataDir: string): Promise<void> {
  const path = pathIn(dataDir);
  try {
    if (statSync(path, { throwIfNoEntry: false })?.size === RESERVE_BYTES) return;
    if (hasLessFreeThan(MIN_FREE_BYTES + RESERVE_BYTES, dataDir)) return;
    await writeFile(path, Array(RESERVE_BYTES / PIECE_BYTES).fill(randomBytes(PIECE_BYTES)), { mode: 0o600 });
  } catch {
    // The database works without a reserve, and the next call tries again.
  }
}

/** Call this just before the server starts. Room that was given up sooner could go to whatever is filling the disk. */
export function releaseReserveIfNeeded(dataDir: string): void {
  try {
    if (hasLessFreeThan(RESERVE_BYTES, dataDir)) rmSync(pathIn(dataDir));
  } catch {
    // There is no reserve to give up, and the server's own error will say so if it needs room.
  }
}
