// How an entry of the file system is described to the guest.
import type { Entry } from "./file-system.js";
import type { GuestMemory } from "./guest-memory.js";

export const FileType = { Unknown: 0, CharacterDevice: 2, Folder: 3, File: 4 } as const;
export const Right = { Read: 1n << 1n, Seek: 1n << 2n, Tell: 1n << 5n, Write: 1n << 6n } as const;
export const ALL_RIGHTS: bigint = (1n << 30n) - 1n;
export const APPEND_FLAG = 1;

const FILE_STATUS_BYTES = 64;

/** WASI has no type for a pipe, and a character device that cannot seek passes for a terminal. */
export function typeOf({ kind }: Entry): number {
  return kind === "device" ? FileType.Unknown : kind === "folder" ? FileType.Folder : FileType.File;
}

/** Files keep no times, so each of those is zero. */
export function writeFileStatus(memory: GuestMemory, address: number, entry: Entry): void {
  const status = memory.blankRecord(address, FILE_STATUS_BYTES);
  status.setBigUint64(8, BigInt(entry.inode), true);
  status.setUint8(16, typeOf(entry));
  status.setBigUint64(24, 1n, true);
  status.setBigUint64(32, BigInt(entry.kind === "file" ? entry.sizeBytes : 0), true);
}
