import { characterStart } from "../../interpreters/kit/text.js";
import type { Case, CaseReport, Checker, CheckerFault, Comparison } from "../shapes.js";
import { comparable, compareOutputs } from "./compare.js";
import { JUDGING_SEED, type Procedure, reportOn, type TrialResult } from "./trial.js";

/** This much of a checker's output is room for a reason, and leaves the rest of a verdict in sight. */
const EXCERPT_LENGTH = 300;
const EXCERPT_LINES = 6;

export interface NamedCase extends Case {
  /** The name is a phrase such as "example 2". */
  readonly name: string;
}

export type Ruling =
  | { readonly kind: "right" }
  | { readonly kind: "wrong"; readonly checkerExcerpt?: string }
  | { readonly kind: "checker_failed"; readonly fault: CheckerFault };

/** Runs the checker on an output. A caller that will look at an accepted output again must ask to keep it. */
export function* check(
  { program, limits }: Checker,
  test: NamedCase,
  output: string,
  { isExact, keepsOutput }: { readonly isExact: boolean; readonly keepsOutput: boolean },
): Procedure<Ruling> {
  const input = writeCheckerInput(test, output, isExact);
  const trial = { program, input, seed: JUDGING_SEED, limits, isChecker: true } as const;
  const { failure, isAccepted, output: said } = yield keepsOutput ? trial : { ...trial, accepts: saysOk };
  if (failure !== undefined)
    return { kind: "checker_failed", fault: { failure, test: { name: test.name, checkerInput: input } } };
  return isAccepted || saysOk(said) ? { kind: "right" } : { kind: "wrong", checkerExcerpt: excerptOf(said) };
}

/** Writes three blocks, each as its number of lines and then those lines: the input, the output and the expected one. */
export function writeCheckerInput(test: Case, output: string, isExact: boolean): string {
  return [test.input, comparable(output, isExact), comparable(test.output, isExact)]
    .map((text) => {
      const ended = text === "" || text.endsWith("\n") ? text : `${text}\n`;
      return `${ended.split("\n").length - 1}\n${ended}`;
    })
    .join("");
}

function saysOk(output: string): boolean {
  return output.trim() === "ok";
}

function excerptOf(output: string): string {
  const whole = output.trim();
  const lines = whole.slice(0, characterStart(whole, EXCERPT_LENGTH)).split("\n");
  const start = lines.slice(0, EXCERPT_LINES).join("\n");
  return start === whole ? whole : `${start}…`;
}

/** Reports on a test that a checker judges. `ruling` is left out if the program failed before the checker ran. */
export function reportOnChecked(
  test: NamedCase,
  result: TrialResult,
  isExact: boolean,
  ruling?: Ruling,
): CaseReport {
  const report = reportOn(test.name, test, result, isExact, showBoth);
  return ruling?.kind === "wrong" ? { ...report, checkerExcerpt: ruling.checkerExcerpt } : report;
}

function showBoth(expected: string, actual: string, isExact: boolean): Comparison {
  const startOf = (output: string): readonly string[] => compareOutputs(output, output, isExact).actual;
  return { expected: startOf(expected), actual: startOf(actual), isChecked: true };
}
