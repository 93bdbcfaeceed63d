import type { Failure } from "../../interpreters/kit/diagnostic.js";
import { characterStart } from "../../interpreters/kit/text.js";
import type { CaseLimits, CaseReport, Program, WrittenCase } from "../shapes.js";
import { compareOutputs } from "./compare.js";

/** Every test has this seed, so `tarpit run --seed 0` repeats it, and the seed says nothing about the test. */
export const JUDGING_SEED = 0;
/** This many characters are enough to recognise an input. */
const INPUT_EXCERPT_LENGTH = 60;

/** A trial runs one program on one input. */
export interface Trial {
  readonly program: Program;
  readonly input: string;
  readonly seed: number;
  readonly limits: CaseLimits;
  /**
   * If the program does not fail, an output that this function accepts is dropped. Every slice stores the outputs that
   * are kept, so a procedure must accept all those that it will not look at.
   */
  readonly accepts?: (output: string) => boolean;
  /**
   * A checker's time is counted apart. If its output is accepted, the output of the trial before it, which it has
   * checked, is dropped too.
   */
  readonly isChecker?: true;
}

export interface TrialResult {
  readonly output: string;
  readonly isAccepted: boolean;
  readonly steps: number;
  readonly cpuMs: number;
  readonly failure?: Failure | undefined;
  readonly isChecker?: true | undefined;
}

/**
 * A procedure yields trials one by one, and then returns its conclusion. It must be a pure function of the trials'
 * results, because each slice starts the procedure again and feeds it the results that are already known.
 */
export type Procedure<Conclusion> = Generator<Trial, Conclusion, TrialResult>;

export function reportOn(
  name: string,
  { input, output: expected }: WrittenCase,
  { output, failure, steps }: TrialResult,
  isExact: boolean,
  compare: typeof compareOutputs = compareOutputs,
): CaseReport {
  const ending = input.endsWith("\n") ? "\n" : "";
  const text = input.slice(0, input.length - ending.length);
  const start = text.slice(0, characterStart(text, INPUT_EXCERPT_LENGTH));
  const isComparable = expected !== undefined && (failure === undefined || output !== "");
  return {
    name,
    inputExcerpt: `${start}${start === text ? "" : "…"}${ending}`,
    inputEnd: ending === "" ? "no_line_break" : "line_break",
    comparison: isComparable ? compare(expected, output, isExact) : undefined,
    failure,
    steps,
  };
}

/** Reads the index from a report's name, such as "example 2". Any other test gives -1. */
export function exampleIndexOf({ name }: CaseReport): number {
  return Number(/^example (\d+)$/.exec(name)?.[1] ?? 0) - 1;
}
