import { stringify } from "yaml";
import type { Definition } from "../../db/challenge-shapes.js";
import { describeBytes } from "../../interpreters/text.js";
import type { Limits } from "../../settings/limits.js";
import { MAX_SUITE_BYTES, suiteBytes } from "../limits.js";
import { type FieldProblem, findInconsistencies } from "./consistency.js";
import { type FileProblem, type Path, readYaml } from "./located-yaml.js";
import { definitionSchema, describePath } from "./schema.js";

/** Enough to fix several at once, and few enough for one message. */
const MAX_PROBLEMS = 4;

export interface Problems {
  /** Whole sentences. */
  readonly problems: readonly string[];
}

export interface Read {
  readonly definition: Definition;
  /** Words a problem with a field, saying where the field is. */
  describe(problem: FieldProblem): string;
}

/** Reads a YAML or JSON file that has been decoded. The deadline is left as it was written. */
export function readChallengeFile(text: string, limits: Limits): Read | Problems {
  const yaml = readYaml(text.replaceAll("\r\n", "\n"));
  if ("message" in yaml) return { problems: [describeInFile(yaml)] };
  return readFields(yaml.value, limits, (problem) =>
    describeInFile({ ...problem, line: yaml.lineOf(problem.path) }),
  );
}

/** For the same fields from anywhere, with every value as text. */
export function readFields(value: unknown, limits: Limits, describe: Read["describe"]): Read | Problems {
  const parsed = definitionSchema.safeParse(value);
  const problems: FieldProblem[] = parsed.success
    ? [...findInconsistencies(parsed.data, limits), ...findExcess(parsed.data)]
    : parsed.error.issues.map((issue) => ({
        path: issue.code === "unrecognized_keys" ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path,
        message: issue.message,
      }));
  if (parsed.success && problems.length === 0) return { definition: parsed.data, describe };
  return { problems: problems.slice(0, MAX_PROBLEMS).map(describe) };
}

function findExcess({ examples, tests }: Definition): FieldProblem[] {
  const message = `With the examples, they are larger than ${describeBytes(MAX_SUITE_BYTES)}.`;
  return suiteBytes([...examples, ...tests]) > MAX_SUITE_BYTES ? [{ path: ["tests"], message }] : [];
}

function describeInFile({ line, path, message }: FileProblem): string {
  return `Line ${line}${inField(path)}: ${message}`;
}

function inField(path: Path): string {
  return path.length === 0 ? "" : `, ${describePath(path)}`;
}

/** A file that reads back as the same definition. */
export function writeChallengeFile(definition: Definition): string {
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
  // YAML's blocks cannot hold every mix of white space and controls. JSON can, and it is YAML too.
  const isFaithful = "value" in after && JSON.stringify(after.value) === JSON.stringify(before);
  return isFaithful ? readable : `${JSON.stringify(fields, undefined, 2)}\n`;
}

/** As a file's fields are read. */
export function asText(fields: object): object {
  const isScalar = (value: unknown): boolean => typeof value === "number" || typeof value === "boolean";
  return JSON.parse(JSON.stringify(fields, (_name, value) => (isScalar(value) ? String(value) : value)));
}
