import { stringify } from "yaml";
import { describeBytes } from "../../interpreters/kit/text.js";
import { BUILT_IN } from "../../languages/vocabulary.js";
import type { Limits } from "../../settings/limits.js";
import { describeInFile, pathOfIssue } from "../../text/fields.js";
import { readYaml } from "../../text/located-yaml.js";
import { MAX_FILE_BYTES, MAX_SUITE_BYTES, suiteBytes } from "../limits.js";
import { inWords } from "../own/names.js";
import type { Definition } from "../shapes.js";
import { type FieldProblem, findInconsistencies } from "./consistency.js";
import { definitionSchemaIn, type Naming } from "./schema.js";

/** These are enough problems to fix several at once, and few enough for one message. */
const MAX_PROBLEMS = 4;
/** An export must fit the file limit too, and it may add a deadline, a seed and the command's options. */
const EXPORT_ROOM_BYTES = 1000;

export interface Problems {
  readonly kind: "problems";
  /** Each problem is written in whole sentences. */
  readonly problems: readonly string[];
}

export interface ParsedChallenge {
  readonly kind: "parsed";
  readonly definition: Definition;
  /** Puts a field's problem into words that say where the field is. */
  describe(problem: FieldProblem): string;
}

/** Reads a YAML or JSON file that has been decoded. The deadline is left as it was written. */
export function readChallengeFile(
  text: string,
  limits: Limits,
  defaults: Partial<Pick<Definition, "scoring" | "languages">> = {},
  vocabulary: Naming = BUILT_IN,
): ParsedChallenge | Problems {
  const yaml = readYaml(text.replaceAll("\r\n", "\n"));
  if (yaml.kind === "bad_line") return { kind: "problems", problems: [describeInFile(yaml)] };
  const { value } = yaml;
  const hasFields = typeof value === "object" && !Array.isArray(value);
  return readFields(
    hasFields ? { ...defaults, ...value } : value,
    limits,
    (problem) => describeInFile({ ...problem, line: yaml.lineOf(problem.path) }),
    vocabulary,
  );
}

/** Checks a challenge's fields, whether they came from a file or a form. Every value must be given as text. */
export function readFields(
  value: unknown,
  limits: Limits,
  describe: ParsedChallenge["describe"],
  vocabulary: Naming = BUILT_IN,
): ParsedChallenge | Problems {
  const parsed = definitionSchemaIn(vocabulary).safeParse(value);
  const problems: FieldProblem[] = parsed.success
    ? [...findInconsistencies(parsed.data, limits), ...findExcess(parsed.data)]
    : parsed.error.issues.map((issue) => ({
        path: pathOfIssue(issue),
        message: issue.message,
      }));
  if (parsed.success && problems.length === 0) return { kind: "parsed", definition: parsed.data, describe };
  return { kind: "problems", problems: problems.slice(0, MAX_PROBLEMS).map(describe) };
}

function findExcess(definition: Definition): FieldProblem[] {
  const excess = (message: string): FieldProblem[] => [{ path: ["tests"], message }];
  if (suiteBytes([...definition.examples, ...definition.tests]) > MAX_SUITE_BYTES)
    return excess(`With the examples, they are larger than ${describeBytes(MAX_SUITE_BYTES)}.`);
  if (Buffer.byteLength(asJson(definition)) > MAX_FILE_BYTES - EXPORT_ROOM_BYTES)
    return excess(
      `With its control characters escaped, an export would exceed ${describeBytes(MAX_FILE_BYTES)}.`,
    );
  return [];
}

/** Writes a file that reads back as the same definition. */
export function writeChallengeFile(stored: Definition): string {
  const definition = inWords(stored);
  const { languages, exact, quine, limits, examples, tests } = definition;
  const fields = {
    ...definition,
    languages: languages.length === 0 ? "all" : languages,
    exact: exact || undefined,
    quine: quine || undefined,
    limits: Object.keys(limits).length === 0 ? undefined : limits,
    examples: examples.length === 0 ? undefined : examples,
    tests: tests.length === 0 ? undefined : tests,
  };
  const readable = stringify(fields, { lineWidth: 0, blockQuote: "literal", aliasDuplicateObjects: false });
  const [before, after] = [asText(fields), readYaml(readable)];
  // YAML's blocks cannot hold every mix of white space and control characters. JSON can, and JSON is valid YAML.
  const isFaithful = after.kind === "yaml" && JSON.stringify(after.value) === JSON.stringify(before);
  // Indenting makes a block of short lines several times larger.
  return isFaithful && Buffer.byteLength(readable) <= MAX_FILE_BYTES ? readable : asJson(fields);
}

function asJson(fields: object): string {
  return `${JSON.stringify(fields, undefined, 2)}\n`;
}

/** Turns numbers and booleans into text, which is how `readYaml` gives them. */
export function asText(fields: object): object {
  const isScalar = (value: unknown): boolean => typeof value === "number" || typeof value === "boolean";
  return JSON.parse(JSON.stringify(fields, (_name, value) => (isScalar(value) ? String(value) : value)));
}
