import type { ModalSubmitInteraction } from "discord.js";
import { readCaseLines, writeCaseLines } from "../../challenges/format/case-lines.js";
import type { FieldProblem } from "../../challenges/format/consistency.js";
import { asText, type ParsedChallenge, type Problems, readFields } from "../../challenges/format/file.js";
import { inWords, wordOf } from "../../challenges/own/names.js";
import type { Definition, FormFields } from "../../challenges/shapes.js";
import { freshId, MAX_FIELD_LENGTH, type Modal, textField } from "../../discord/components.js";
import { FENCE } from "../../discord/markdown.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import type { Limits } from "../../settings/limits.js";
import { describePath } from "../../text/fields.js";
import { controlId } from "./render/wording.js";

export const FORM_LABELS = {
  title: "Title",
  statement: "Statement",
  examples: "Examples",
  tests: "Hidden tests",
  reference: "Reference solution",
} as const;

type Name = keyof typeof FORM_LABELS;

const NAMES = Object.keys(FORM_LABELS) as Name[];
const DESCRIPTIONS: Readonly<Partial<Record<Name, string>>> = {
  statement: "What the program must read, and what it must print.",
  examples: String.raw`One on each line, as input => output. Write \n for a line break: 2\n3 => 5`,
  tests: "The same, but players never see them. Without any, printing the answers is enough.",
  reference: "The language on the first line, then the code. It must pass before the challenge opens.",
};

/** `editedId` is empty for a new challenge. Returns undefined if a text is too long for its field. */
export function hostForm(editedId: string, fields: FormFields): Modal | undefined {
  if (NAMES.some((name) => (fields[name]?.length ?? 0) > MAX_FIELD_LENGTH)) return undefined;
  return {
    custom_id: freshId(controlId("form", editedId)),
    title: editedId === "" ? "A new challenge" : "Edit the challenge",
    components: NAMES.map((id) =>
      textField({
        id,
        label: FORM_LABELS[id],
        description: DESCRIPTIONS[id],
        value: fields[id],
        isOneLine: id === "title",
        // A quine that is being edited has no examples.
        isRequired: id === "title" || id === "statement" || (id === "examples" && editedId === ""),
      }),
    ),
  };
}

export function fieldsOf({ title, statement, examples, tests, reference }: Definition): FormFields {
  return {
    title,
    statement,
    examples: writeCaseLines(examples),
    tests: writeCaseLines(tests),
    reference: reference && `${wordOf(reference.language)}\n${reference.code}`,
  };
}

export function typedFields({ fields }: ModalSubmitInteraction): FormFields {
  return Object.fromEntries(NAMES.map((name) => [name, fields.getTextInputValue(name)]));
}

/** Reads a challenge from the form. Anything that the form has no field for is kept from the `earlier` definition. */
export function readHostForm(
  fields: FormFields,
  earlier: Definition | undefined,
  limits: Limits,
  vocabulary: Vocabulary = BUILT_IN,
): ParsedChallenge | Problems {
  const value: Record<string, unknown> = {
    ...asText(earlier ? inWords(earlier) : {}),
    title: fields.title,
    statement: fields.statement,
  };
  for (const name of ["examples", "tests"] as const) {
    const read = readCaseLines(fields[name] ?? "");
    if (read.kind === "bad_line")
      return { kind: "problems", problems: [`${FORM_LABELS[name]}, line ${read.line}: ${read.message}`] };
    value[name] = read.cases;
  }
  // Discord may trim a field, which must not change a reference solution that was left alone.
  const typed = fields.reference ?? "";
  if (typed.trim() !== (earlier && fieldsOf(earlier).reference)?.trim())
    value.reference = readReference(typed);
  return readFields(value, limits, describeInForm, vocabulary);
}

/** Reads a language on the first line and code below it. A pasted code block with a tag has the same two parts. */
function readReference(text: string): { language: string; code: string } | undefined {
  if (text.trim() === "") return undefined;
  const bare = text.startsWith(FENCE) ? text.slice(FENCE.length).replace(/```\s*$/, "") : text;
  const [language = "", ...lines] = bare.split("\n");
  return { language, code: lines.join("\n") };
}

function describeInForm({ path, message }: FieldProblem): string {
  const [name, part] = path;
  const label = NAMES.find((each) => each === name);
  if (label === undefined) return `${describePath(path)}: ${message}`;
  if (typeof part === "number")
    return `${FORM_LABELS[label]}, the output of test ${part + 1}: ${message} Write input => output.`;
  const detail = part === undefined ? "" : part === "language" ? ", first line" : `, ${String(part)}`;
  return `${FORM_LABELS[label]}${detail}: ${message}`;
}
