import { createHash } from "node:crypto";
import { describeBytes } from "../../interpreters/kit/text.js";
import { describePlace } from "../../text/describe.js";
import { MAX_EXAMPLES, MAX_SUITE_BYTES, suiteBytes } from "../limits.js";
import type {
  Case,
  CaseLimits,
  Definition,
  Program,
  Proposal,
  Rejection,
  Rules,
  Suite,
  WrittenCase,
} from "../shapes.js";
import { findExpectedOutput, type ProposedCase } from "./expected-output.js";
import { judgeEntry } from "./judge-entry.js";
import { type Procedure, reportOn } from "./trial.js";

export interface Prepared extends Suite {
  readonly kind: "prepared";
}

/** A batch runs a generator once for each number from `first` to `last`. */
interface Batch {
  readonly program: Program;
  readonly isPublic: boolean;
  readonly seed: number | "public";
  readonly first: number;
  readonly last: number;
}

const TOO_LARGE: Rejection = {
  kind: "rejected",
  reason: `The tests come to more than ${describeBytes(MAX_SUITE_BYTES)}. Make them fewer or smaller.`,
};

/** Generates a challenge's tests, and tries its reference solution and its checker on all of them. */
export function* prepare({ definition, limits, generatorLimits }: Proposal): Procedure<Prepared | Rejection> {
  const { languages, quine: isQuine, reference, source } = definition;
  const isExact = definition.exact || isQuine;
  const checker = definition.checker && { program: definition.checker, limits: generatorLimits };
  // An edit compares these rules with the stored ones, so a field that does not apply must be absent.
  const rules: Rules = {
    ...{ languages, isExact, isQuine, limits, examples: [], hiddenCount: 0 },
    ...(checker && { hasChecker: true }),
    ...(source && { source }),
  };
  if (isQuine) return (yield* checkQuine(reference, rules)) ?? { kind: "prepared", rules, hidden: [] };

  const named = (cases: readonly WrittenCase[], noun: string): ProposedCase[] =>
    cases.map(({ input, output }, index) => ({
      input: asInput(input, isExact),
      output,
      name: `${noun} ${index + 1}`,
    }));
  const examples = named(definition.examples, "example");
  const tests = named(definition.tests, "hidden test");
  for (const batch of batchesOf(definition)) {
    const made = yield* generate(batch, generatorLimits, [...examples, ...tests], isExact);
    if (made.kind === "rejected") return made;
    if (made.cases.length === 0 && !batch.isPublic)
      return { kind: "rejected", reason: "The generator printed no input that is new." };
    (batch.isPublic ? examples : tests).push(...made.cases);
  }

  const cases: Case[] = [];
  for (const each of [...examples, ...tests]) {
    const output = yield* findExpectedOutput(each, rules, reference, checker);
    if (typeof output !== "string") return output;
    cases.push({ input: each.input, output });
    if (suiteBytes(cases) > MAX_SUITE_BYTES) return TOO_LARGE;
  }
  const hidden = cases.splice(examples.length);
  const withTests = { ...rules, examples: cases, hiddenCount: hidden.length };
  return { kind: "prepared", rules: withTests, hidden, ...(checker && { checker }) };
}

/** Unless a test is exact, its input ends in a line break, so that a program finds every line ended alike. */
function asInput(text: string, isExact: boolean): string {
  return isExact || text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/**
 * Steps are counted on the examples, so a challenge that scores steps has its examples filled up by the generator. That
 * batch does not use the secret seed, which is short enough to be worked out from public examples.
 */
function batchesOf({ generator: program, scoring, examples }: Definition): Batch[] {
  if (program === undefined) return [];
  const { count, seed = 0 } = program;
  const hidden = { program, isPublic: false, seed, first: 1, last: count };
  if (scoring === "bytes" || scoring === "solved") return [hidden];
  const last = count + MAX_EXAMPLES - examples.length;
  return [hidden, { program, isPublic: true, seed: "public", first: count + 1, last }];
}

/** A generated input is left out if another test already has that input. */
function* generate(
  batch: Batch,
  limits: CaseLimits,
  written: readonly ProposedCase[],
  isExact: boolean,
): Procedure<{ readonly kind: "generated"; readonly cases: ProposedCase[] } | Rejection> {
  const cases: ProposedCase[] = [];
  const isRepeat = (output: string): boolean =>
    [...written, ...cases].some(({ input }) => input === asInput(output, isExact));
  for (let number = batch.first; number <= batch.last; number++) {
    const seed = createHash("sha256").update(`${batch.seed}/${number}`).digest().readUInt32BE();
    // The seed is also given as input, for languages that have no randomness.
    const trial = { program: batch.program, input: `${number}\n${seed}\n`, seed, limits, accepts: isRepeat };
    const result = yield trial;
    const name = `generated test ${number}`;
    if (result.failure !== undefined)
      return {
        kind: "rejected",
        reason: `The generator fails on ${name}.`,
        report: reportOn(name, trial, result, false),
        language: batch.program.language,
      };
    if (result.isAccepted || isRepeat(result.output)) continue;
    cases.push({ input: asInput(result.output, isExact), name });
    if (suiteBytes(cases) > MAX_SUITE_BYTES) return TOO_LARGE;
  }
  return { kind: "generated", cases };
}

function* checkQuine(reference: Program | undefined, rules: Rules): Procedure<Rejection | undefined> {
  if (reference === undefined) return undefined;
  const verdict = yield* judgeEntry(reference, { ...rules, languages: [] }, []);
  if (verdict.kind === "passed") return undefined;
  if (verdict.kind === "refused")
    return {
      kind: "rejected",
      reason: `The reference solution is refused${describePlace(verdict.diagnostic)}. ${verdict.diagnostic.message}`,
    };
  const report = verdict.kind === "failed_example" ? verdict.report : undefined;
  return {
    kind: "rejected",
    reason: "The reference solution does not print itself.",
    report,
    language: reference.language,
  };
}
