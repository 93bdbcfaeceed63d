import { z } from "zod";
import { MAX_SEED } from "../../interpreters/host/random.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { counted, quote } from "../../interpreters/kit/text.js";
import { describeUnknownLanguage, findLanguage } from "../../interpreters/registry.js";
import { MAX_EXAMPLES, MAX_HIDDEN_TESTS, MAX_STATEMENT_LENGTH, MAX_TITLE_LENGTH } from "../limits.js";
import type { Definition } from "../shapes.js";

/** With this many tests, a lucky or hard-coded entry does not pass. */
const DEFAULT_GENERATED_COUNT = 20;

function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? "It is missing." : `It must be ${what}.`) };
}

const text = z.string(expecting("text. Put it in quotes if it starts with [ or {"));
const filled = (maxLength: number) =>
  text
    .trim()
    .min(1, "It is empty.")
    .max(maxLength, `It may have ${counted(maxLength, "character")} at most.`);
const word = text.trim().toLowerCase();
const flag = word.pipe(z.stringbool({ error: "It must be true or false." })).default(false);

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

function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const names = Object.keys(shape);
  return z.strictObject(shape, {
    error(issue): string {
      if (issue.code !== "unrecognized_keys") return `It must have fields: ${names.join(", ")}.`;
      const advice = didYouMean(issue.keys[0] ?? "", names) ?? `The fields are ${names.join(", ")}.`;
      return `There is no such field. ${advice}`;
    },
  });
}

/** `tests:` with nothing under it is the empty text. */
const orBlank = <Schema extends z.ZodType>(schema: Schema, blank: unknown) =>
  z.preprocess((value) => value || blank, schema);

const language = text.trim().transform((name, context) => {
  const id = findLanguage(name)?.id;
  if (id === undefined) context.addIssue(describeUnknownLanguage(name));
  return id ?? z.NEVER;
});

export const languagesSchema = z
  .preprocess(
    (value = "") =>
      typeof value === "string" ? (value.replace(/^\s*all\s*$/i, "").match(/[^\s,]+/g) ?? []) : value,
    z.array(language, expecting("a list of languages, or all")),
  )
  .transform((ids) => [...new Set(ids)]);

export const scoringSchema = word.pipe(
  z.enum(["bytes", "steps", "both"], "It must be bytes, steps or both."),
);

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
const program = { language, code: text.min(1, "It is empty.") };
const limit = wholeNumber(1, Number.MAX_SAFE_INTEGER).optional();

export const definitionSchema: z.ZodType<Definition> = fields({
  title: filled(MAX_TITLE_LENGTH)
    .transform((title) => title.replace(/[\s\p{Cc}]+/gu, " ").trim())
    // Discord refuses a whole select if one label is blank.
    .refine((title) => /[\p{L}\p{N}\p{P}\p{S}]/u.test(title), "It has nothing to read."),
  statement: filled(MAX_STATEMENT_LENGTH),
  languages: languagesSchema,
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
});

/** Writes a path as `tests[2].output`, counting from 1 as people do. */
export function describePath(path: readonly PropertyKey[]): string {
  const parts = path.map((key) =>
    typeof key === "number"
      ? `[${key + 1}]`
      : `.${/^\w{1,30}$/.test(String(key)) ? String(key) : quote(String(key))}`,
  );
  return parts.join("").replace(/^\./, "");
}
