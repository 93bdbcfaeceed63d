import { createHash } from "node:crypto";
import type {
  Case,
  CaseLimits,
  Definition,
  Program,
  Proposal,
  Rejection,
  Rules,
  WrittenCase,
} from "../../db/challenge-shapes.js";
import { describeBytes } from "../../interpreters/text.js";
import { MAX_SUITE_BYTES, suiteBytes } from "../limits.js";
import { comparable } from "./compare.js";
import { judgeEntry } from "./judge-entry.js";
import { JUDGING_SEED, type Procedure, reportOn } from "./trial.js";

export interface Prepared {
  readonly kind: "prepared";
  readonly rules: Rules;
  readonly hidden: readonly Case[];
}

interface NamedCase extends WrittenCase {
  readonly name: string;
}

const TOO_LARGE: Rejection = {
  kind: "rejected",
  reason: `The tests come to more than ${describeBytes(MAX_SUITE_BYTES)}. Make them fewer or smaller.`,
};

/** Generates a challenge's tests, and checks its reference solution against all of them. */
export function* prepare({ definition, limits, generatorLimits }: Proposal): Procedure<Prepared | Rejection> {
  const { languages, quine: isQuine, reference } = definition;
  const isExact = definition.exact || isQuine;
  const rules = { languages, isExact, isQuine, limits, examples: [], hiddenCount: 0 };
  if (isQuine) return (yield* checkQuine(reference, rules)) ?? { kind: "prepared", rules, hidden: [] };

  const named = (cases: readonly WrittenCase[], noun: string): NamedCase[] =>
    cases.map(({ input, output }, index) => ({
      input: asInput(input, isExact),
      output,
      name: `${noun} ${index + 1}`,
    }));
  const written = [...named(definition.examples, "example"), ...named(definition.tests, "hidden test")];
  const generated = yield* generate(definition, generatorLimits, written);
  if ("kind" in generated) return generated;

  const cases: Case[] = [];
  for (const each of [...written, ...generated]) {
    const output = reference === undefined ? (each.output ?? "") : yield* solve(reference, each, rules);
    if (typeof output !== "string") return output;
    cases.push({ input: each.input, output });
    if (suiteBytes(cases) > MAX_SUITE_BYTES) return TOO_LARGE;
  }
  const hidden = cases.splice(definition.examples.length);
  return { kind: "prepared", rules: { ...rules, examples: cases, hiddenCount: hidden.length }, hidden };
}

/** Input is whole lines, however it was written, so a program that reads characters finds them all alike. */
function asInput(text: string, isExact: boolean): string {
  return isExact || text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** An input that is already a test is left out. */
function* generate(
  { generator, exact }: Definition,
  limits: CaseLimits,
  written: readonly NamedCase[],
): Procedure<NamedCase[] | Rejection> {
  const cases: NamedCase[] = [];
  if (generator === undefined) return cases;
  for (let number = 1; number <= generator.count; number++) {
    const seed = createHash("sha256")
      .update(`${generator.seed ?? 0}/${number}`)
      .digest()
      .readUInt32BE();
    // The seed is also given as input, for languages that have no randomness.
    const trial = { program: generator, input: `${number}\n${seed}\n`, seed, limits };
    const result = yield trial;
    const name = `generated test ${number}`;
    if (result.failure !== undefined)
      return {
        kind: "rejected",
        reason: `The generator fails on ${name}.`,
        report: reportOn(name, trial, result, false),
      };
    const input = asInput(result.output, exact);
    if ([...written, ...cases].every((each) => each.input !== input)) cases.push({ input, name });
    if (suiteBytes(cases) > MAX_SUITE_BYTES) return TOO_LARGE;
  }
  return cases.length > 0
    ? cases
    : { kind: "rejected", reason: "The generator printed no input that is new." };
}

function* solve(
  program: Program,
  each: NamedCase,
  { limits, isExact }: Rules,
): Procedure<string | Rejection> {
  const result = yield { program, input: each.input, seed: JUDGING_SEED, limits };
  const expected = each.output ?? result.output;
  if (result.failure === undefined && comparable(result.output, isExact) === comparable(expected, isExact))
    return expected;
  const reason = `The reference solution fails ${each.name}.`;
  return { kind: "rejected", reason, report: reportOn(each.name, each, result, isExact) };
}

function* checkQuine(reference: Program | undefined, rules: Rules): Procedure<Rejection | undefined> {
  if (reference === undefined) return undefined;
  const verdict = yield* judgeEntry(reference, { ...rules, languages: [] }, []);
  if (verdict.kind === "passed") return undefined;
  if (verdict.kind === "refused")
    return { kind: "rejected", reason: `The reference solution is refused. ${verdict.diagnostic.message}` };
  const report = verdict.kind === "failed_example" ? verdict.report : undefined;
  return { kind: "rejected", reason: "The reference solution does not print itself.", report };
}
