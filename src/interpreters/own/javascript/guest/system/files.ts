// Files as WASI gives them. Paths here are as a program wrote them, since errors quote them so.
import path from "path-browserify";
import { check } from "./errors.js";
import { encodeUtf8, host, linkWasi } from "./host.js";
import { NS_PER_MS, result, resultView } from "./world.js";

const pathOpen = linkWasi("path_open");
const pathStat = linkWasi("path_filestat_get");
const pathRename = linkWasi("path_rename");
const fdStat = linkWasi("fd_filestat_get");
const fdSetSize = linkWasi("fd_filestat_set_size");
const fdReaddir = linkWasi("fd_readdir");
const fdClose = linkWasi("fd_close");
const TRANSFERS = {
  read: [linkWasi("fd_read"), linkWasi("fd_pread")],
  write: [linkWasi("fd_write"), linkWasi("fd_pwrite")],
} as const;
const CHANGES = {
  mkdir: linkWasi("path_create_directory"),
  rmdir: linkWasi("path_remove_directory"),
  unlink: linkWasi("path_unlink_file"),
};

const ROOT_FD = 3;
const [CREATE, FOLDER_ONLY, EXCLUSIVE, TRUNCATE] = [1, 2, 4, 8];
const APPEND = 1;
const [READ_RIGHT, WRITE_RIGHT] = [1n << 1n, 1n << 6n];
const OTHER_RIGHTS = (1n << 29n) - 1n - READ_RIGHT - WRITE_RIGHT;
const ENTRY_HEADER_BYTES = 24;
const LISTING_BYTES = 4096;

export const [DEVICE, FOLDER, FILE] = [2, 3, 4];

export interface Status {
  readonly type: number;
  readonly inode: number;
  readonly sizeBytes: number;
  readonly modifiedMs: number;
}

/** Gives the arguments with which WASI names a file: a folder, and a path's address and length. */
function locate(name: string): [number, Uint8Array, number] {
  const bytes = encodeUtf8(name === "" ? "" : path.resolve(name).slice(1) || ".");
  return [ROOT_FD, bytes, bytes.length];
}

function openWith(name: string, how: number, rights: bigint, fdFlags: number): number {
  const [folder, ...place] = locate(name);
  return pathOpen(folder, 0, ...place, how, OTHER_RIGHTS | rights, 0n, fdFlags, result);
}

/** `flags` are Node's, such as "r" or "a+". */
export function open(name: string, flags: string): number {
  const has = (letter: string): boolean => flags.includes(letter);
  const how = (has("r") ? 0 : CREATE) | (has("w") ? TRUNCATE : 0) | (has("x") ? EXCLUSIVE : 0);
  const rights = has("+") ? READ_RIGHT | WRITE_RIGHT : has("r") ? READ_RIGHT : WRITE_RIGHT;
  check(openWith(name, how, rights, has("a") ? APPEND : 0), "open", name);
  return resultView.getUint32(0, true);
}

export function close(fd: number): void {
  check(fdClose(fd), "close");
}

const span = new Uint32Array(2);
const spanBytes = new Uint8Array(span.buffer);

/** Gives the number of bytes moved. Without a position, the file's own is used and advanced. */
export function transfer(way: "read" | "write", fd: number, bytes: Uint8Array, position?: number): number {
  span[0] = host.addressOf(bytes);
  span[1] = bytes.length;
  const [onward, at] = TRANSFERS[way];
  const status =
    position === undefined
      ? onward(fd, spanBytes, 1, result)
      : at(fd, spanBytes, 1, BigInt(position), result);
  check(status, way);
  return resultView.getUint32(0, true);
}

function statusInResult(): Status {
  const numberAt = (offset: number): number => Number(resultView.getBigUint64(offset, true));
  const type = resultView.getUint8(16);
  return { type, inode: numberAt(8), sizeBytes: numberAt(32), modifiedMs: numberAt(48) / NS_PER_MS };
}

function askStatus(name: string): number {
  const [folder, ...place] = locate(name);
  return pathStat(folder, 0, ...place, result);
}

export function statusOf(file: string | number, syscall: string): Status {
  if (typeof file === "number") check(fdStat(file, result), syscall);
  else check(askStatus(file), syscall, file);
  return statusInResult();
}

/** Gives `undefined` if nothing has this name. */
export function typeOf(name: string): number | undefined {
  return askStatus(name) === 0 ? resultView.getUint8(16) : undefined;
}

export function resize(fd: number, sizeBytes: number): void {
  check(fdSetSize(fd, BigInt(sizeBytes)), "ftruncate");
}

export function change(syscall: keyof typeof CHANGES, name: string): void {
  check(CHANGES[syscall](...locate(name)), syscall, name);
}

export function rename(from: string, to: string): void {
  check(pathRename(...locate(from), ...locate(to)), "rename", from, to);
}

/** Gives the names in a folder, sorted. */
export function list(name: string): string[] {
  check(openWith(name, FOLDER_ONLY, READ_RIGHT, 0), "scandir", name);
  const fd = resultView.getUint32(0, true);
  let bytes = new Uint8Array(0);
  let usedBytes = 0;
  while (usedBytes === bytes.length) {
    bytes = new Uint8Array(2 * bytes.length + LISTING_BYTES);
    check(fdReaddir(fd, bytes, bytes.length, 0n, result), "scandir", name);
    usedBytes = resultView.getUint32(0, true);
  }
  close(fd);

  const names: string[] = [];
  const view = new DataView(bytes.buffer);
  for (let offset = 0; offset < usedBytes; ) {
    const start = offset + ENTRY_HEADER_BYTES;
    offset = start + view.getUint32(offset + 16, true);
    names.push(host.decodeUtf8(bytes.subarray(start, offset)));
  }
  return names.filter((each) => each !== "." && each !== "..").sort();
}
