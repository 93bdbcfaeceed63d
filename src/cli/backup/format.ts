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
/** The opening is checked before a whole line is read, since a foreign file may have no line breaks at all. */
const OPENING = `{"format":"${FORMAT}"`;
/** zlib has no error code for a file that is not gzip, so this message identifies that case. */
const NOT_GZIP = "incorrect header check";

// The lines of a file carry no tag, so the schemas add a `kind` to each object as it is read.
const headerSchema = z
  .object({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    takenAt: z.iso.datetime(),
    /** These migrations had run when the backup was taken. */
    migrations: z.array(z.string()).min(1),
    /** This maps the name of each sequence to its last value. */
    sequences: z.record(z.string(), z.string()),
  })
  .transform((header) => ({ ...header, kind: "header" as const }));
const tableSchema = z
  .object({ table: z.string(), columns: z.array(z.string()) })
  .transform((table) => ({ ...table, kind: "table" as const }));
const endSchema = z.object({ end: z.literal(true) }).transform(() => ({ kind: "end" as const }));
const laterLineSchema = z.union([z.string(), tableSchema, endSchema]);

export type Header = z.output<typeof headerSchema>;
export type TableStart = z.input<typeof tableSchema>;
/** A string is a piece of the rows of the table that came before it. */
type BackupPart = Header | z.output<typeof tableSchema> | string;

export function toLine(value: z.input<typeof headerSchema | typeof laterLineSchema>): string {
  return `${JSON.stringify(value)}\n`;
}

/** Throws unless the whole file is sound. gzip's checksum covers every byte. */
export async function* readBackup(path: string): AsyncGenerator<BackupPart> {
  let last: BackupPart | z.output<typeof endSchema> | undefined;
  try {
    for await (const line of readLines(path)) {
      const value: unknown = JSON.parse(line);
      last = last === undefined ? readHeader(path, value) : laterLineSchema.parse(value);
      if (typeof last === "string" || last.kind !== "end") yield last;
    }
    if (typeof last === "string" || last?.kind !== "end") throw new Error("The end mark is missing.");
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

function readHeader(path: string, value: unknown): Header {
  if (z.object({ version: z.int() }).parse(value).version > VERSION) throw tooNew(path);
  return headerSchema.parse(value);
}

export function tooNew(path: string): UserError {
  return new UserError(`${path} was made by a newer Tarpit, so upgrade this one.`);
}

/** readline will not do here, because newer versions of Node also break its lines at U+2028. */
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
