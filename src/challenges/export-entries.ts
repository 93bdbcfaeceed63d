import type { Database } from "../db/schema.js";
import { hasRawBytes, sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { readOwnId } from "../interpreters/own/id.js";
import { languageOfId } from "../interpreters/registry.js";
import type { Challenge } from "./challenges.js";
import { wordOf } from "./own/names.js";

/** This fits Discord's smallest upload limit, with room for the challenge's own file. */
const MAX_EXPORT_BYTES = 6 * 2 ** 20;
/** Entries are read in batches to bound memory, since one source can be 64 KiB. */
const BATCH_SIZE = 200;
const SHOWN_VERSION_DIGITS = 8;

export interface ExportedEntries {
  /** Each line holds one JSON object. */
  readonly jsonLines: string;
  readonly count: number;
  readonly isComplete: boolean;
}

/** Code stays private from hosts too, until the challenge has closed. */
export async function exportEntries(db: Database, challenge: Challenge): Promise<ExportedEntries> {
  const lines: string[] = [];
  const done = (isComplete: boolean): ExportedEntries => ({
    jsonLines: lines.join(""),
    count: lines.length,
    isComplete,
  });
  for (let after = 0, totalBytes = 0; ; ) {
    const entries = await db
      .selectFrom("challenge_entries")
      .select(["number", "author_id", "language", "standing", "arrived_at", "verdict", "bytes", "steps"])
      .$if(challenge.is_closed, (query) => query.select("source"))
      .where("challenge_id", "=", challenge.id)
      .where("standing", "<>", "try")
      .where("number", ">", after)
      .orderBy("number")
      .limit(BATCH_SIZE)
      .execute();
    for (const { verdict, source, ...entry } of entries) {
      const line = `${JSON.stringify({ ...entry, ...languageFields(entry.language), verdict: verdict?.kind ?? "pending", ...(source && codeField(source, entry.language)) })}\n`;
      totalBytes += Buffer.byteLength(line);
      if (totalBytes > MAX_EXPORT_BYTES) return done(false);
      lines.push(line);
      after = entry.number;
    }
    if (entries.length < BATCH_SIZE) return done(true);
  }
}

/** An own language is given by its word. The start of its version's key shows which entries ran on the same version. */
function languageFields(id: string): { language: string; language_version?: string | undefined } {
  return { language: wordOf(id), language_version: readOwnId(id)?.versionKey.slice(0, SHOWN_VERSION_DIGITS) };
}

/** JSON holds only text, so any other source is written in Base64, under a name of its own. */
function codeField(bytes: Buffer, languageId: string): { code: string } | { code_base64: string } {
  const code = sourceOfBytes(bytes);
  const isText = !hasRawBytes(code) && !languageOfId(languageId)?.isBinary?.(code);
  return isText ? { code } : { code_base64: bytes.toString("base64") };
}
