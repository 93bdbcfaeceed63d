import { languageOfId } from "../../interpreters/registry.js";
import { bytesAsItIs, endsInLineBreak, normalise } from "../../interpreters/size.js";
import { takesLanguage } from "../own/names.js";
import type { Case, CaseReport, Checker, Program, Rules, Suite, Verdict } from "../shapes.js";
import { check, type NamedCase, type Ruling, reportOnChecked } from "./checker.js";
import { matching } from "./compare.js";
import { findBrokenRule, findExcessSize } from "./source-rules.js";
import { JUDGING_SEED, type Procedure, reportOn, type TrialResult } from "./trial.js";

/** A final line break is not counted if the program passes without it, so the shorter program is tried first. */
export function* judgeEntry(
  entry: Program,
  rules: Rules,
  hidden: readonly Case[],
  checker?: Checker,
): Procedure<Verdict> {
  const language = languageOfId(entry.language);
  const code = normalise(entry.code, language);
  if (language === undefined || !takesLanguage(rules, language.id))
    return refusal(`This challenge does not take ${language?.name ?? entry.language}.`);
  const diagnostic = language.refuseInChallenge?.(code);
  if (diagnostic !== undefined) return { kind: "refused", diagnostic };

  const suite = { rules, hidden, checker };
  if (!endsInLineBreak(code, language)) return yield* judgeAsItIs({ ...entry, code }, suite);
  const without = yield* judgeAsItIs({ ...entry, code: code.slice(0, -1) }, suite);
  if (without.kind === "passed") return { ...without, isNewlineFree: true };
  const whole = yield* judgeAsItIs({ ...entry, code }, suite);
  const isBetterWithout =
    whole.kind === "refused" ||
    (without.kind === "checker_failed" && whole.kind !== "passed") ||
    (without.kind === "failed_hidden" && whole.kind === "failed_example");
  return isBetterWithout ? without : whole;
}

function* judgeAsItIs(program: Program, suite: Suite): Procedure<Verdict> {
  const { rules, hidden, checker } = suite;
  const language = languageOfId(program.language);
  const bytes = bytesAsItIs(program.code, language);
  if (bytes === 0) return refusal("The program is empty.");
  const diagnostic =
    findBrokenRule(program.code, language, rules.source) ??
    findExcessSize(program.code, language, rules.limits.maxSourceBytes);
  if (diagnostic !== undefined) return { kind: "refused", diagnostic };

  let steps = 0;
  let lastExample: CaseReport | undefined;
  const examples = rules.isQuine ? [{ input: "", output: program.code }] : rules.examples;
  for (const [index, example] of examples.entries()) {
    const test = { ...example, name: rules.isQuine ? "the quine test" : `example ${index + 1}` };
    const isLast = index === examples.length - 1;
    const { result, ruling } = yield* runTest(program, test, suite, isLast);
    if (ruling.kind === "checker_failed") return ruling;
    steps += result.steps;
    if (ruling.kind === "right" && !isLast) continue;
    lastExample = checker
      ? reportOnChecked(test, result, rules.isExact, ruling)
      : reportOn(test.name, test, result, rules.isExact);
    if (ruling.kind === "wrong") return { kind: "failed_example", report: lastExample };
  }
  for (const [index, each] of hidden.entries()) {
    const { result, ruling } = yield* runTest(
      program,
      { ...each, name: `hidden test ${index + 1}` },
      suite,
      false,
    );
    if (ruling.kind === "checker_failed") return ruling;
    if (ruling.kind === "wrong")
      return { kind: "failed_hidden", status: result.failure?.status ?? "wrong_output" };
  }
  return { kind: "passed", bytes, steps, isNewlineFree: false, lastExample };
}

/** A right output is dropped from the result, unless the caller keeps it. */
function* runTest(
  program: Program,
  test: NamedCase,
  { rules: { limits, isExact }, checker }: Suite,
  keepsOutput: boolean,
): Procedure<{ readonly result: TrialResult; readonly ruling: Ruling }> {
  const trial = { program, input: test.input, seed: JUDGING_SEED, limits };
  const accepts = matching(test.output, isExact);
  const result = yield keepsOutput || checker ? trial : { ...trial, accepts };
  if (result.failure !== undefined) return { result, ruling: { kind: "wrong" } };
  if (checker)
    return { result, ruling: yield* check(checker, test, result.output, { isExact, keepsOutput }) };
  return { result, ruling: { kind: result.isAccepted || accepts(result.output) ? "right" : "wrong" } };
}

function refusal(message: string): Verdict {
  return { kind: "refused", diagnostic: { message } };
}
