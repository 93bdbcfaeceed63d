import { z } from "zod";
import { counted, describeBytes, quote } from "../interpreters/kit/text.js";
import type { Table, Upload } from "../interpreters/own/interpreter.js";
import { describeUnknownLanguage, findLanguage } from "../interpreters/registry.js";
import { decodeFile } from "../text/decode.js";
import { describeInFile, fields, flag, pathOfIssue, text, word } from "../text/fields.js";
import { type FileProblem, readYaml } from "../text/located-yaml.js";
import { type Problem, problem } from "../text/problem.js";

/** This is several times the keywords of any built-in language. */
export const MAX_WORDS = 500;
/** A word may be a whole sentence. Translating takes up to this many looks at each character of a program. */
export const MAX_WORD_LENGTH = 100;
/** A word may stand for a short routine. */
export const MAX_MEANING_LENGTH = 256;
/** A table of the greatest size would not need more. */
const MAX_TABLE_BYTES = 256 * 2 ** 10;

const base = text.trim().transform((name, context) => {
  const language = findLanguage(name);
  if (language === undefined) context.addIssue(describeUnknownLanguage(name));
  // Only a language of pictures has codels.
  else if (language.withCodelSize)
    context.addIssue(`A ${language.name} program is a picture, which has no words.`);
  return language?.id ?? z.NEVER;
});

const meaning = text
  .min(1, "It is empty. Put a command such as > or # in quotes.")
  .max(MAX_MEANING_LENGTH, `It may have ${counted(MAX_MEANING_LENGTH, "character")} at most.`);

const tableSchema = fields({
  base,
  // A record would drop a word called `__proto__`.
  words: z.preprocess(
    (value) =>
      typeof value === "object" && !Array.isArray(value) ? new Map(Object.entries(value ?? {})) : value,
    z
      .map(z.string(), meaning, 'It must list each word with what it stands for, as in moo: "+".')
      .min(1, "It is empty.")
      .max(MAX_WORDS, `There may be ${MAX_WORDS} at most.`),
  ),
  other: word
    .pipe(z.enum(["ignore", "keep", "refuse"], "It must be ignore, keep or refuse."))
    .default("ignore"),
  anyCase: flag,
});

export function readTable({ fileName, data }: Upload): Table | Problem {
  const name = quote(fileName);
  if (data.length > MAX_TABLE_BYTES)
    return problem(`${name} is larger than ${describeBytes(MAX_TABLE_BYTES)}, the limit for a table.`);
  const decoded = decodeFile(data);
  if (decoded.kind === "problem") return problem(`${name} ${decoded.problem}`);
  const refuse = (found: FileProblem): Problem =>
    problem(`${name} is not a substitution table that Tarpit can use. ${describeInFile(found)}`);

  const yaml = readYaml(decoded.text.replaceAll("\r\n", "\n"), "table");
  if (yaml.kind === "bad_line") return refuse(yaml);
  const refuseField = (path: readonly PropertyKey[], message: string): Problem =>
    refuse({ line: yaml.lineOf(path), path, message });
  const parsed = tableSchema.safeParse(yaml.value);
  if (!parsed.success) {
    const { issues } = parsed.error;
    // A misspelt field is also a missing one, and the misspelling says more.
    const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
    return refuseField(issue ? pathOfIssue(issue) : [], issue?.message ?? "");
  }

  const { base: baseId, words, other: otherText, anyCase: ignoresCase } = parsed.data;
  const seen = new Set<string>();
  for (const each of words.keys()) {
    if (each.length < 1 || each.length > MAX_WORD_LENGTH)
      return refuseField(["words", each], `A word has from 1 to ${counted(MAX_WORD_LENGTH, "character")}.`);
    const folded = ignoresCase ? each.toLowerCase() : each;
    if (seen.has(folded)) return refuseField(["words", each], "With anyCase, it is given twice.");
    seen.add(folded);
  }
  if (baseId === "brainfuck" && isBackwards(words))
    return refuseField(["words"], 'Put your word first and the command second, as in moo: "+".');
  return { kind: "table", baseId, words, otherText, ignoresCase };
}

/** Brainfuck would take every word of such a table for a comment, and so do nothing in silence. */
function isBackwards(words: ReadonlyMap<string, string>): boolean {
  const isCode = (each: string): boolean => /^[-+<>[\].,]+$/.test(each);
  return [...words].every(([each, meant]) => isCode(each) && !isCode(meant));
}
