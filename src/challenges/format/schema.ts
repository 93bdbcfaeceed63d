import { z } from "zod";
import { MAX_SEED } from "../../interpreters/host/random.js";
import { characterCount, counted } from "../../interpreters/kit/text.js";
import type { Vocabulary } from "../../languages/vocabulary.js";
import { expecting, fields, flag, text, word } from "../../text/fields.js";
import { CHARACTER_RANGE } from "../judge/source-rules.js";
import {
  MAX_EXAMPLES,
  MAX_HIDDEN_TESTS,
  MAX_LISTED_CHARACTERS,
  MAX_STATEMENT_LENGTH,
  MAX_TITLE_LENGTH,
} from "../limits.js";
import { boardOf } from "../own/names.js";
import type { Definition } from "../shapes.js";

/** This is all that a file needs of a vocabulary. In a terminal, it also takes the path of an interpreter. */
export type Naming = Pick<Vocabulary, "named" | "describeUnknown">;

/** With this many tests, a lucky or hard-coded entry does not pass. */
const DEFAULT_GENERATED_COUNT = 20;

const filled = (maxLength: number) =>
  text
    .trim()
    .min(1, "It is empty.")
    .max(maxLength, `It may have ${counted(maxLength, "character")} at most.`);
const wholeNumber = (min: number, max: number) =>
  text
    .trim()
    .refine(
      (digits) => /^\d[\d_]*$/.test(digits) && toNumber(digits) >= min && toNumber(digits) <= max,
      `It must be a whole number from ${min} to ${max}, in digits alone.`,
    )
    .transform(toNumber);

function toNumber(digits: string): number {
  return Number(digits.replaceAll("_", ""));
}

/** `tests:` with nothing under it is the empty text. */
const orBlank = <Schema extends z.ZodType>(schema: Schema, blank: unknown) =>
  z.preprocess((value) => value || blank, schema);

function languageIn(vocabulary: Naming) {
  return text.trim().transform((name, context) => {
    const id = vocabulary.named(name)?.id;
    if (id === undefined) context.addIssue(vocabulary.describeUnknown(name));
    return id ?? z.NEVER;
  });
}

export function languagesSchemaIn(vocabulary: Naming): z.ZodType<string[]> {
  return z
    .preprocess(
      (value = "") =>
        typeof value === "string" ? (value.replace(/^\s*all\s*$/i, "").match(/[^\s,]+/g) ?? []) : value,
      z.array(languageIn(vocabulary), expecting("a list of languages, or all")),
    )
    .transform((ids) => [...new Set(ids.map(boardOf))]);
}

export const scoringSchema = word.pipe(
  z.enum(["bytes", "steps", "both", "solved"], "It must be bytes, steps, both or solved."),
);

/** `none` takes a rule away, since an option of a command cannot be empty. */
const characters = text
  .min(1, "It is empty. Put the characters in quotes.")
  .refine(
    (list) => characterCount(list) <= MAX_LISTED_CHARACTERS,
    `It may list ${MAX_LISTED_CHARACTERS} characters at most.`,
  )
  .refine(
    (list) => (list.match(CHARACTER_RANGE) ?? []).every((range) => range.charAt(0) < range.charAt(2)),
    "A range must go up, as 0-9 does. Put a dash that stands for itself last.",
  )
  .transform((list) => (list === "none" ? undefined : list))
  .optional();

const sourceRulesSchema: z.ZodType<Definition["source"]> = orBlank(
  fields({ allowed: characters, forbidden: characters }),
  {},
)
  .transform(({ allowed, forbidden }) =>
    allowed || forbidden ? { ...(allowed && { allowed }), ...(forbidden && { forbidden }) } : undefined,
  )
  .optional();

const cases = (max: number) =>
  orBlank(
    z
      .array(
        fields({ input: text.default(""), output: text.optional() }),
        expecting("a list of inputs and outputs"),
      )
      .max(max, `There may be ${max} at most.`),
    [],
  );
const limit = wholeNumber(1, Number.MAX_SAFE_INTEGER).optional();

export function definitionSchemaIn(vocabulary: Naming): z.ZodType<Definition> {
  const program = { language: languageIn(vocabulary), code: text.min(1, "It is empty.") };
  return fields({
    title: filled(MAX_TITLE_LENGTH)
      .transform((title) => title.replace(/[\s\p{Cc}]+/gu, " ").trim())
      // Discord refuses a whole select if one label is blank.
      .refine((title) => /[\p{L}\p{N}\p{P}\p{S}]/u.test(title), "It has nothing to read."),
    statement: filled(MAX_STATEMENT_LENGTH),
    languages: languagesSchemaIn(vocabulary),
    scoring: scoringSchema.default("bytes"),
    deadline: text.optional(),
    exact: flag,
    quine: flag,
    limits: orBlank(fields({ steps: limit, memory: limit, output: limit, size: limit }), {}),
    examples: cases(MAX_EXAMPLES),
    tests: cases(MAX_HIDDEN_TESTS),
    generator: fields({
      ...program,
      count: wholeNumber(1, MAX_HIDDEN_TESTS).default(DEFAULT_GENERATED_COUNT),
      seed: wholeNumber(0, MAX_SEED).optional(),
    }).optional(),
    reference: fields(program).optional(),
    checker: fields(program).optional(),
    source: sourceRulesSchema,
  });
}
