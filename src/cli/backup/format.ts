// A backup is gzipped JSON lines: a header, then each table's name followed by its rows in pieces of
// PostgreSQL's COPY text, then an end mark. docs/operations.md describes it. Version 1 must always open.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { text } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { codeOf, messageOf, UserError } from "../../errors.js";

export const FORMAT = "tarpit-backup";
export const VERSION = 1;
/** Checked before any line is gathered, since a foreign file may have no line breaks at all. */
const OPENING = `{"format":"${FORMAT}"`;
/** zlib has no code of its own for this. */
const NOT_GZIP = "incorrect header check";

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  takenAt: z.iso.datetime(),
  /** The tables are as these left them. */
  migrations: z.array(z.string()).min(1),
  /** The last value of each. */
  sequences: z.record(z.string(), z.string()),
});
const tableSchema = z.object({ table: z.string(), columns: z.array(z.string()) });
const entrySchema = z.union([z.string(), tableSchema, z.object({ end: z.literal(true) })]);

export type Header = z.infer<typeof headerSchema>;
export type TableStart = z.infer<typeof tableSchema>;
export type Entry = z.infer<typeof entrySchema>;

export function toLine(value: Header | Entry): string {
  return `${JSON.stringify(value)}\n`;
}

/** Ends only if the whole file is sound: gzip's checksum covers every byte. */
export async function* readBackup(path: string): AsyncGenerator<Header | TableStart | string> {
  let last: Header | Entry | undefined;
  try {
    for await (const line of readLines(path)) {
      const value: unknown = JSON.parse(line);
      last = last === undefined ? readHeader(path, value) : entrySchema.parse(value);
      if (!isEnd(last)) yield last;
    }
    if (!isEnd(last)) throw new Error("The end mark is missing.");
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (error instanceof Error && "syscall" in error)
      throw new UserError(`Cannot read ${path} (${messageOf(error)}).`);
    if (messageOf(error) === NOT_GZIP && (await isUnpacked(path)))
      throw new UserError(`${path} is a backup that was unpacked, so compress it with gzip again.`);
    const isBrokenGzip = String(codeOf(error)).startsWith("Z_") && messageOf(error) !== NOT_GZIP;
    const isForeign = last === undefined && !isBrokenGzip;
    throw new UserError(`${path} ${isForeign ? "is not a Tarpit backup" : "is cut short or damaged"}.`);
  }
}

async function isUnpacked(path: string): Promise<boolean> {
  return (await text(createReadStream(path, { end: OPENING.length - 1 }))) === OPENING;
}

function isEnd(value: Header | Entry | undefined): value is { end: true } {
  return typeof value === "object" && "end" in value;
}

function readHeader(path: string, value: unknown): Header {
  if (z.object({ version: z.int() }).parse(value).version > VERSION) throw tooNew(path);
  return headerSchema.parse(value);
}

export function tooNew(path: string): UserError {
  return new UserError(`${path} was made by a newer Tarpit, so upgrade this one.`);
}

/** Not readline, which in newer versions of Node also breaks at U+2028. */
async function* readLines(path: string): AsyncGenerator<string> {
  // A failure of either stream is thrown by the loop.
  const pieces = pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding("utf8");
  let rest: string | undefined;
  for await (const piece of pieces as AsyncIterable<string>) {
    if (rest === undefined && !piece.startsWith(OPENING.slice(0, piece.length)))
      throw new Error("The opening is wrong.");
    const lines: string[] = `${rest ?? ""}${piece}`.split("\n");
    rest = lines.pop();
    yield* lines;
  }
}
