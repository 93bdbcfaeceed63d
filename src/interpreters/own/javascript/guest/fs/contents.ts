// The synchronous functions of `fs` that read and write what a file holds.
import { Buffer, bufferOver } from "../library/buffer.js";
import { pathOfUrl } from "../library/url.js";
import { wrongType } from "../system/errors.js";
import { noteOutput } from "../system/event-loop.js";
import * as files from "../system/files.js";
import { takeInput } from "../system/input.js";

export interface FileOptions {
  readonly encoding?: BufferEncoding | null | undefined;
  readonly flag?: string;
}

export type Options = FileOptions | BufferEncoding | null | undefined;

interface Range {
  readonly offset?: number | null | undefined;
  readonly length?: number | null | undefined;
  readonly position?: Position;
}

type Position = number | bigint | null | undefined;

const LAST_STANDARD_FD = 2;
const READ_BYTES = 65_536;

export const constants: Readonly<Record<string, number>> = {
  ...{ S_IFMT: 0o170000, S_IFREG: 0o100000, S_IFDIR: 0o40000, S_IFCHR: 0o20000 },
  ...{ F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4, COPYFILE_EXCL: 1 },
  ...{ O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024 },
};

/** These open the standard descriptors themselves, so that all readers of the input share one place in it. */
const STANDARD_FILES: ReadonlyMap<string, number> = new Map(
  ["stdin", "stdout", "stderr"].flatMap((name, fd) =>
    [`/dev/${name}`, `/dev/fd/${fd}`, `/proc/self/fd/${fd}`].map((path): [string, number] => [path, fd]),
  ),
);

export function nameOf(path: unknown): string {
  if (typeof path === "string") return path;
  if (path instanceof URL) return pathOfUrl(path);
  if (path instanceof Uint8Array) return bufferOver(path).toString();
  throw wrongType("path", "of type string or an instance of Buffer or URL", path);
}

export function optionsOf<Given extends FileOptions>(options: Given | Options): Partial<Given> & FileOptions {
  return (typeof options === "string" ? { encoding: options } : (options ?? {})) as Partial<Given>;
}

function bytesOf(data: unknown, encoding: BufferEncoding | null | undefined): Uint8Array {
  if (typeof data === "string") return Buffer.from(data, encoding ?? undefined);
  if (ArrayBuffer.isView(data)) return bufferOver(data);
  throw wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

function lettersOf(flags: number): string {
  const has = (name: string): boolean => (flags & (constants[name] ?? 0)) !== 0;
  const start = has("O_APPEND") ? "a" : has("O_TRUNC") ? "w" : has("O_CREAT") ? "" : "r";
  return start + (has("O_EXCL") ? "x" : "") + (has("O_WRONLY") || has("O_RDWR") ? "+" : "");
}

export function openSync(path: unknown, flags?: string | number | null): number {
  const name = nameOf(path);
  const letters = typeof flags === "number" ? lettersOf(flags) : (flags ?? "r");
  if (name === "/dev/tty") return letters.includes("r") ? 0 : 1;
  return STANDARD_FILES.get(name) ?? files.open(name, letters);
}

export function closeSync(fd: number): void {
  if (fd > LAST_STANDARD_FD) files.close(fd);
}

/** `file` is a path, or a descriptor that stays open. */
export function withFile<Result>(file: unknown, flags: string, use: (fd: number) => Result): Result {
  if (typeof file === "number") return use(file);
  const fd = openSync(file, flags);
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

function positionIn(fd: number, position: Position): number | undefined {
  if (typeof fd !== "number") throw wrongType("fd", "of type number", fd);
  const isGiven = fd > LAST_STANDARD_FD && position !== null && position !== undefined && position >= 0;
  return isGiven ? Number(position) : undefined;
}

function partOf(view: unknown, [first, length, position]: unknown[]): [Uint8Array, Position] {
  if (!ArrayBuffer.isView(view))
    throw wrongType("buffer", "an instance of Buffer, TypedArray, or DataView", view);
  const range = (
    typeof first === "object" && first !== null ? first : { offset: first, length, position }
  ) as Range;
  const offset = range.offset ?? 0;
  const count = range.length ?? view.byteLength - offset;
  if (offset + count > view.byteLength) throw new RangeError('The value of "length" is out of range.');
  return [new Uint8Array(view.buffer, view.byteOffset + offset, count), range.position];
}

export function readSync(fd: number, view: unknown, ...range: unknown[]): number {
  const [target, position] = partOf(view, range);
  if (fd !== 0) return files.transfer("read", fd, target, positionIn(fd, position));
  const bytes = takeInput(target.length);
  target.set(bytes);
  return bytes.length;
}

export function writeSync(fd: number, data: unknown, ...rest: unknown[]): number {
  const [bytes, position] =
    typeof data === "string"
      ? [bytesOf(data, rest[1] as BufferEncoding), rest[0] as Position]
      : partOf(data, rest);
  if (fd <= LAST_STANDARD_FD) noteOutput();
  return files.transfer("write", fd, bytes, positionIn(fd, position));
}

/** Gives nothing at the end of the file. */
export function readPiece(fd: number, maxBytes: number = READ_BYTES, position?: number): Buffer {
  if (fd === 0) return bufferOver(takeInput(maxBytes));
  const piece = new Uint8Array(maxBytes);
  return bufferOver(piece.slice(0, files.transfer("read", fd, piece, positionIn(fd, position))));
}

export function readFileSync(file: unknown, options?: Options): string | Buffer {
  const { encoding, flag = "r" } = optionsOf(options);
  const pieces: Buffer[] = [];
  withFile(file, flag, (fd) => {
    for (let piece = readPiece(fd); piece.length > 0; piece = readPiece(fd)) pieces.push(piece);
  });
  const bytes = (pieces.length === 1 && pieces[0]) || Buffer.concat(pieces);
  return encoding ? bytes.toString(encoding) : bytes;
}

export function writeFileSync(file: unknown, data: unknown, options?: Options): void {
  const { encoding, flag = "w" } = optionsOf(options);
  const bytes = bytesOf(data, encoding);
  withFile(file, flag, (fd) => writeSync(fd, bytes));
}

export function appendFileSync(file: unknown, data: unknown, options?: Options): void {
  writeFileSync(file, data, { flag: "a", ...optionsOf(options) });
}
