import { appendFileSync, closeSync, openSync, readSync, statSync, writeFileSync } from "node:fs";

/** A log that grows past this size loses its older half. A healthy server writes a few lines for each start. */
export const MAX_LOG_BYTES: number = 2 ** 20;
const KEPT_BYTES = MAX_LOG_BYTES / 2;

export function appendToLog(path: string, bytes: Uint8Array): void {
  try {
    appendFileSync(path, bytes, { mode: 0o600 });
    const { size } = statSync(path);
    if (size > MAX_LOG_BYTES) writeFileSync(path, readLastLines(path, size));
  } catch {
    // The disk is full, and the server matters more than its log.
  }
}

/** Reads only the end, because an earlier release may have left a file of any size. */
function readLastLines(path: string, size: number): Buffer {
  const tail = Buffer.alloc(KEPT_BYTES);
  const fd = openSync(path, "r");
  try {
    readSync(fd, tail, { position: size - KEPT_BYTES });
  } finally {
    closeSync(fd);
  }
  return tail.subarray(tail.indexOf("\n") + 1);
}
