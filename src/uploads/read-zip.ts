import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { fromBufferPromise } from "yauzl";
import { messageOf } from "../errors.js";
import { didYouMean } from "../interpreters/kit/hints.js";
import { counted, describeBytes, quote } from "../interpreters/kit/text.js";
import { MAX_UPLOAD_BYTES, type Upload } from "../interpreters/own/interpreter.js";
import { type Problem, problem } from "../text/problem.js";
import { isInsideFolder } from "./command-line.js";
import { engineOfFile } from "./kinds.js";

/** This holds a repository with its examples and a few small packages. */
export const MAX_ZIP_ENTRIES = 1000;
/** Packing wins no room, so that a zip takes no more memory than any other interpreter. */
const MAX_UNPACKED_BYTES = MAX_UPLOAD_BYTES;
/** A refusal names this many of the files that could be the entry. */
const MAX_NAMED_FILES = 5;

/** Tools leave these in a folder, and no interpreter reads them. */
const LITTER = /(?:^|\/)(?:__MACOSX|__pycache__|\.git|\.DS_Store)(?:\/|$)/;
const USUAL_ENTRY = /^(?:__main__|main|index)\.\w+$/;

interface Folder {
  readonly kind: "folder";
  readonly files: Map<string, Uint8Array>;
  readonly entry: string;
}

export async function readZip({ fileName, data, entry }: Upload): Promise<Folder | Problem> {
  const unpacked = await unpack(data).catch((error: unknown) =>
    problem(`cannot be read as a zip (${messageOf(error).slice(0, 100)}).`),
  );
  if (!(unpacked instanceof Map)) return problem(`${quote(fileName)} ${unpacked.problem}`);
  const wrapper = wrapperOf([...unpacked.keys()]);
  const files = new Map([...unpacked].map(([path, bytes]) => [path.slice(wrapper.length), bytes]));
  const runnable = [...files.keys()].filter((path) => engineOfFile(path) !== undefined);
  if (runnable.length === 0) return problem(`${quote(fileName)} holds no Python, JavaScript or WASI file.`);
  const found = entry === undefined ? guessEntry(runnable) : findEntry(runnable, entry, wrapper);
  if (found !== undefined) return { kind: "folder", files, entry: found };

  const some = runnable.slice(0, MAX_NAMED_FILES).map(quote).join(", ");
  const choices = `It holds ${some}${runnable.length > MAX_NAMED_FILES ? " and more" : ""}.`;
  if (entry === undefined)
    return problem(`Name the entry, which is the file in ${quote(fileName)} to run. ${choices}`);
  return problem(
    `${quote(fileName)} has no file ${quote(entry)} to run. ${didYouMean(entry, runnable) ?? choices}`,
  );
}

/** The library stops at a file's declared size, so adding those up bounds the work as well. */
async function unpack(data: Uint8Array): Promise<Map<string, Uint8Array> | Problem> {
  const zip = await fromBufferPromise(Buffer.from(data.buffer, data.byteOffset, data.length));
  if (zip.entryCount > MAX_ZIP_ENTRIES)
    return problem(`holds more than ${counted(MAX_ZIP_ENTRIES, "file")}.`);
  const files = new Map<string, Uint8Array>();
  let [packedBytes, unpackedBytes] = [0, 0];
  for await (const entry of zip.eachEntry()) {
    const path = posix.normalize(entry.fileName);
    if (path.endsWith("/") || LITTER.test(path)) continue;
    if (!isInsideFolder(path)) return problem(`holds a file that cannot be called ${quote(path)}.`);
    if (entry.isEncrypted()) return problem("has a password. Pack it again without one.");
    packedBytes += entry.compressedSize;
    unpackedBytes += entry.uncompressedSize;
    if (packedBytes > data.length) return problem("is damaged: its files overlap.");
    if (unpackedBytes > MAX_UNPACKED_BYTES)
      return problem(
        `unpacks to more than ${describeBytes(MAX_UNPACKED_BYTES)}, the limit for an interpreter.`,
      );
    const bytes = await buffer(await zip.openReadStreamPromise(entry));
    if (crc32(bytes) !== entry.crc32) return problem(`is damaged: ${quote(path)} fails its checksum.`);
    files.set(path, bytes);
  }
  const clash = [...files.keys()].flatMap(foldersOf).find((folder) => files.has(folder));
  return clash === undefined ? files : problem(`has both a file and a folder called ${quote(clash)}.`);
}

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** Packing a folder puts everything under its name. A Python package needs that name, and so keeps it. */
function wrapperOf(paths: readonly string[]): string {
  const wrapper = /^[^/]+\//.exec(paths[0] ?? "")?.[0] ?? "";
  const isPackage = paths.includes(`${wrapper}__init__.py`);
  return !isPackage && paths.every((path) => path.startsWith(wrapper)) ? wrapper : "";
}

function guessEntry(runnable: readonly string[]): string | undefined {
  const own = runnable.filter((path) => !path.includes("node_modules/"));
  const usual = own.filter((path) => USUAL_ENTRY.test(posix.basename(path)));
  return [own, usual.filter((path) => !path.includes("/")), usual].find(({ length }) => length === 1)?.[0];
}

/** The entry may be named with or without its folders. */
function findEntry(runnable: readonly string[], entry: string, wrapper: string): string | undefined {
  const wanted = posix.normalize(entry.trim().replaceAll("\\", "/"));
  const endingSo = runnable.filter((path) => `/${wrapper}${path}`.endsWith(`/${wanted}`));
  return runnable.includes(wanted) ? wanted : endingSo.length === 1 ? endingSo[0] : undefined;
}
