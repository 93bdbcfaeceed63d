import { type AliasedRawBuilder, sql } from "kysely";
import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { languageOfId } from "../interpreters/registry.js";
import { countedBytes } from "../interpreters/size.js";
import type { ProgramColumns } from "./tables.js";

/** A row from before sizes were stored has to fetch its source, which is then counted. */
export const UNCOUNTED_SOURCE: AliasedRawBuilder<Buffer | null, "uncountedSource"> = sql<Buffer | null>`
  case when counted_bytes is null then source end`.as("uncountedSource");

interface SizedRow extends Pick<ProgramColumns, "language" | "counted_bytes"> {
  readonly uncountedSource: Buffer | null;
}

/** Gives the size that is shown for the program of a run or a debugger. */
export function storedSizeOf({ language, counted_bytes, uncountedSource }: SizedRow): number {
  return (
    counted_bytes ?? countedBytes(sourceOfBytes(uncountedSource ?? Buffer.alloc(0)), languageOfId(language))
  );
}
