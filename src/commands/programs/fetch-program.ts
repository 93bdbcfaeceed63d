import { downloadInput, downloadSource, isSpoilerFile } from "../../discord/attachments.js";
import type { MessageContent } from "../../discord/read-message.js";
import { quote } from "../../interpreters/kit/text.js";
import { type Language, MAX_CODEL_PIXELS } from "../../interpreters/machine.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import type { RunRequest } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import type { Decoded } from "../../text/decode.js";
import { type Problem, problem } from "../../text/problem.js";
import { isLongPaste, withPasteOpened } from "../long-paste.js";
import { findProgram } from "./find-program.js";
import { withoutFences } from "./read-code.js";
import type { FoundProgram, SearchResult } from "./search.js";

export type FetchedProgram = RunRequest & { readonly kind: "fetched" };

/** Finds a program as `findProgram` does, and also looks for the command in either message's long paste. */
export async function findWithPastes(
  limits: Limits,
  own: MessageContent,
  quoted?: MessageContent,
  picked?: Language,
  vocabulary: Vocabulary = BUILT_IN,
): Promise<SearchResult> {
  const [opened, openedQuoted] = await Promise.all([
    withPasteOpened(own, limits, vocabulary),
    quoted && withPasteOpened(quoted, limits, vocabulary),
  ]);
  return findProgram(opened, openedQuoted, picked, vocabulary);
}

/** Downloads whichever of a program's source and input are files. */
export async function fetchProgram(
  found: Omit<FoundProgram, "kind">,
  limits: Limits,
): Promise<FetchedProgram | Problem> {
  const { language, source, input, notes } = found;
  const program = await fetchSource(found, limits);
  if (program.kind === "problem") return program;
  const isSpoiler =
    found.isSpoiler || [source, input].some((part) => typeof part === "object" && isSpoilerFile(part));
  const isFromFile = typeof source !== "string";
  const request = { kind: "fetched", language, source: program.text, isFromFile, isSpoiler, notes } as const;
  if (typeof input !== "object") return { ...request, input };
  const download = await downloadInput(input, limits.maxInputBytes);
  return download.kind === "problem" ? download : { ...request, input: download.bytes };
}

async function fetchSource(
  { language, source, codelSize }: Omit<FoundProgram, "kind">,
  limits: Limits,
): Promise<Decoded> {
  if (typeof source === "string") return { kind: "text", text: source };
  const file = await downloadSource(source, limits.maxSourceBytes, language);
  if (file.kind === "problem") return file;
  if (isLongPaste(source)) return { ...file, text: withoutFences(file.text, language) };
  if (codelSize === undefined || language.withCodelSize === undefined) return file;
  const pixels = /^\d+$/.test(codelSize) ? Number(codelSize) : 0;
  if (pixels < 1 || pixels > MAX_CODEL_PIXELS)
    return problem(
      `A codel is from 1 to ${MAX_CODEL_PIXELS} pixels wide, so it cannot be ${quote(codelSize)}.`,
    );
  return { ...file, text: language.withCodelSize(file.text, pixels) };
}
