import type { CaseReport, Checker, Program, Rejection, Rules, WrittenCase } from "../shapes.js";
import { check, type NamedCase, reportOnChecked } from "./checker.js";
import { matching } from "./compare.js";
import { JUDGING_SEED, type Procedure, reportOn, type TrialResult } from "./trial.js";

export interface ProposedCase extends WrittenCase {
  readonly name: string;
}

/** Gives a proposed test's expected output, once the reference solution and the checker agree with it. */
export function* findExpectedOutput(
  test: ProposedCase,
  rules: Rules,
  reference: Program | undefined,
  checker: Checker | undefined,
): Procedure<string | Rejection> {
  if (checker !== undefined) return yield* agreeWithChecker(test, rules, reference, checker);
  return reference === undefined ? (test.output ?? "") : yield* solve(test, rules, reference);
}

function* solve(
  test: ProposedCase,
  { limits, isExact }: Rules,
  program: Program,
): Procedure<string | Rejection> {
  const trial = { program, input: test.input, seed: JUDGING_SEED, limits };
  const result = yield test.output === undefined
    ? trial
    : { ...trial, accepts: matching(test.output, isExact) };
  const expected = test.output ?? result.output;
  if (result.failure === undefined && (result.isAccepted || matching(expected, isExact)(result.output)))
    return expected;
  return referenceFails(test, program, reportOn(test.name, test, result, isExact));
}

function referenceFails({ name }: ProposedCase, { language }: Program, report: CaseReport): Rejection {
  return { kind: "rejected", reason: `The reference solution fails ${name}.`, report, language };
}

/** The checker must accept the reference solution's output and the written one, which may differ. */
function* agreeWithChecker(
  proposed: ProposedCase,
  { limits, isExact }: Rules,
  reference: Program | undefined,
  checker: Checker,
): Procedure<string | Rejection> {
  const solved =
    reference && (yield { program: reference, input: proposed.input, seed: JUDGING_SEED, limits });
  const test = { ...proposed, output: proposed.output ?? solved?.output ?? "" };
  if (reference && solved?.failure)
    return referenceFails(
      test,
      reference,
      reportOnChecked({ ...test, output: proposed.output ?? "" }, solved, isExact),
    );

  if (solved !== undefined) {
    const keepsOutput = proposed.output === undefined;
    const objection = yield* tryChecker(checker, test, solved.output, { isExact, keepsOutput });
    if (objection !== undefined)
      return rejection(objection, "the reference solution's output", test, checker);
    if (keepsOutput) return test.output;
  }
  const objection = yield* tryChecker(checker, test, test.output, { isExact, keepsOutput: true });
  const isWritten = proposed.output !== undefined;
  // A test with no answer can show only that the checker runs.
  if (objection === undefined || !(isWritten || objection.failure)) return test.output;
  return rejection(objection, isWritten ? "the expected output" : "an empty output", test, checker);
}

function* tryChecker(
  checker: Checker,
  test: NamedCase,
  output: string,
  options: Parameters<typeof check>[3],
): Procedure<CaseReport | undefined> {
  const ruling = yield* check(checker, test, output, options);
  if (ruling.kind === "right") return undefined;
  const shown: TrialResult = { output, isAccepted: false, steps: 0, cpuMs: 0 };
  const report = reportOnChecked({ ...test, output: "" }, shown, options.isExact, ruling);
  return ruling.kind === "wrong" ? report : { ...report, failure: ruling.fault.failure };
}

function rejection(
  report: CaseReport,
  subject: string,
  { name }: NamedCase,
  { program }: Checker,
): Rejection {
  const reason = report.failure
    ? `The checker fails on ${subject} for ${name}.`
    : `The checker does not accept ${subject} for ${name}. It accepts by printing only ok.`;
  return { kind: "rejected", reason, report, language: program.language };
}
