// The synchronous functions of `fs` that look at, make, move and remove files and folders.
import path from "path-browserify";
import { random } from "../library/random.js";
import { check, IS_A_FOLDER } from "../system/errors.js";
import * as files from "../system/files.js";
import { nameOf, readFileSync, withFile, writeFileSync } from "./contents.js";
import { Dirent, Stats } from "./stats.js";

interface Options {
  readonly recursive?: boolean;
  readonly force?: boolean;
  readonly withFileTypes?: boolean;
  readonly throwIfNoEntry?: boolean;
}

export function existsSync(file: unknown): boolean {
  try {
    return files.typeOf(nameOf(file)) !== undefined;
  } catch {
    return false;
  }
}

function statWith(syscall: string): (file: unknown, options?: Options) => Stats | undefined {
  return (file, options) =>
    options?.throwIfNoEntry === false && !existsSync(file)
      ? undefined
      : new Stats(files.statusOf(nameOf(file), syscall));
}

export const statSync: ReturnType<typeof statWith> = statWith("stat");
export const lstatSync: ReturnType<typeof statWith> = statWith("lstat");

export function fstatSync(fd: number): Stats {
  return new Stats(files.statusOf(fd, "fstat"));
}

export function accessSync(file: unknown): void {
  files.statusOf(nameOf(file), "access");
}

/** Files here have no permissions, so it is enough that the file exists. */
export function chmodSync(file: unknown): void {
  files.statusOf(nameOf(file), "chmod");
}

export function fsyncSync(fd: number): void {
  files.statusOf(fd, "fsync");
}

export function realpathSync(file: unknown): string {
  const name = path.resolve(nameOf(file));
  files.statusOf(name, "lstat");
  return name;
}

export function readdirSync(folder: unknown, options?: Options): (string | Dirent)[] {
  const root = nameOf(folder);
  const names = files.list(root);
  const typeOf = (name: string): number | undefined => files.typeOf(path.join(root, name));
  for (const name of options?.recursive ? names : []) {
    if (typeOf(name) !== files.FOLDER) continue;
    for (const inner of files.list(path.join(root, name))) names.push(`${name}/${inner}`);
  }
  if (!options?.withFileTypes) return names;
  return names.map((name) => new Dirent(path.basename(name), path.join(root, name, ".."), typeOf(name)));
}

export function mkdirSync(folder: unknown, options?: Options): void {
  const name = nameOf(folder);
  if (options?.recursive) {
    if (files.typeOf(name) === files.FOLDER) return;
    mkdirSync(path.dirname(name), options);
  }
  files.change("mkdir", name);
}

export function mkdtempSync(prefix: string): string {
  const name = prefix + random().toString(36).slice(2, 8);
  mkdirSync(name);
  return name;
}

export function unlinkSync(file: unknown): void {
  files.change("unlink", nameOf(file));
}

export function rmdirSync(folder: unknown, options?: Options): void {
  const name = nameOf(folder);
  if (options?.recursive) for (const inner of files.list(name)) rmSync(path.join(name, inner), options);
  files.change("rmdir", name);
}

export function rmSync(file: unknown, options?: Options): void {
  const name = nameOf(file);
  if (options?.force && !existsSync(name)) return;
  if (files.statusOf(name, "lstat").type !== files.FOLDER) unlinkSync(name);
  else if (options?.recursive) rmdirSync(name, options);
  else check(IS_A_FOLDER, "rm", name);
}

export function renameSync(from: unknown, to: unknown): void {
  files.rename(nameOf(from), nameOf(to));
}

export function copyFileSync(from: unknown, to: unknown, isExclusive = 0): void {
  writeFileSync(to, readFileSync(from), { flag: isExclusive & 1 ? "wx" : "w" });
}

export function ftruncateSync(fd: number, sizeBytes = 0): void {
  files.resize(fd, sizeBytes);
}

export function truncateSync(file: unknown, sizeBytes = 0): void {
  withFile(file, "r+", (fd) => files.resize(fd, sizeBytes));
}
