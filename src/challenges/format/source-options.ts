// A form has no room for source rules, so a command's options can set them. `none` takes a rule away.
import { BUILT_IN } from "../../languages/vocabulary.js";
import type { Limits } from "../../settings/limits.js";
import { inWords } from "../own/names.js";
import type { Definition, FormFields } from "../shapes.js";
import { asText, type ParsedChallenge, type Problems, readFields } from "./file.js";
import type { Naming } from "./schema.js";

export type SourceOptions = Pick<FormFields, "allowed" | "forbidden" | "size">;

/** Options are checked against this challenge before the real one is known. */
const SMALLEST_CHALLENGE = { title: "Quine", statement: "Print it.", quine: true, limits: {} };

export function applySourceOptions(
  read: ParsedChallenge | Problems,
  options: SourceOptions,
  limits: Limits,
  vocabulary: Naming = BUILT_IN,
): ParsedChallenge | Problems {
  if (read.kind === "problems" || (options.allowed ?? options.forbidden ?? options.size) === undefined)
    return read;
  const applied = readWithOptions(inWords(read.definition), options, limits, vocabulary);
  return applied.kind === "problems" ? applied : { ...read, definition: applied.definition };
}

export function findSourceOptionProblem(options: SourceOptions, limits: Limits): string | undefined {
  const read = readWithOptions(SMALLEST_CHALLENGE, options, limits, BUILT_IN);
  return read.kind === "problems" ? read.problems[0] : undefined;
}

function readWithOptions(
  written: Pick<Definition, "source" | "limits">,
  options: SourceOptions,
  limits: Limits,
  vocabulary: Naming,
): ParsedChallenge | Problems {
  const {
    allowed = written.source?.allowed,
    forbidden = written.source?.forbidden,
    size = written.limits.size,
  } = options;
  const fields = {
    ...written,
    source: { allowed, forbidden },
    limits: { ...written.limits, size: size === "none" ? undefined : size },
  };
  return readFields(
    asText(fields),
    limits,
    ({ path, message }) => `The option ${String(path.at(-1))}: ${message}`,
    vocabulary,
  );
}
