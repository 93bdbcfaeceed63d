import { counted } from "../../interpreters/kit/text.js";
import { languageOfId } from "../../interpreters/registry.js";
import { bytesAsItIs, endsInLineBreak, normalise } from "../../interpreters/size.js";
import type { Case, CaseReport, Program, Rules, Verdict } from "../shapes.js";
import { matching } from "./compare.js";
import { JUDGING_SEED, type Procedure, reportOn } from "./trial.js";

/** A final line break is not counted if the program passes without it, so the shorter program is tried first. */
export function* judgeEntry(entry: Program, rules: Rules, hidden: readonly Case[]): Procedure<Verdict> {
  const language = languageOfId(entry.language);
  const code = normalise(entry.code, language);
  if (language === undefined || (rules.languages.length > 0 && !rules.languages.includes(language.id)))
    return refusal(`This challenge does not take ${language?.name ?? entry.language}.`);
  const diagnostic = language.refuseInChallenge?.(code);
  if (diagnostic !== undefined) return { kind: "refused", diagnostic };

  if (!endsInLineBreak(code, language)) return yield* judgeAsItIs({ ...entry, code }, rules, hidden);
  const without = yield* judgeAsItIs({ ...entry, code: code.slice(0, -1) }, rules, hidden);
  if (without.kind === "passed") return { ...without, isNewlineFree: true };
  const whole = yield* judgeAsItIs({ ...entry, code }, rules, hidden);
  const isBetterWithout =
    whole.kind === "refused" || (without.kind === "failed_hidden" && whole.kind === "failed_example");
  return isBetterWithout ? without : whole;
}

function* judgeAsItIs(program: Program, rules: Rules, hidden: readonly Case[]): Procedure<Verdict> {
  const { limits, isExact, isQuine } = rules;
  const bytes = bytesAsItIs(program.code, languageOfId(program.language));
  if (bytes === 0) return refusal("The program is empty.");
  if (bytes > limits.maxSourceBytes)
    return refusal(
      `It has ${counted(bytes, "byte")}, and the limit is ${counted(limits.maxSourceBytes, "byte")}.`,
    );

  let steps = 0;
  let lastExample: CaseReport | undefined;
  const examples = isQuine ? [{ input: "", output: program.code }] : rules.examples;
  for (const [index, example] of examples.entries()) {
    const accepts = matching(example.output, isExact);
    const isLast = index === examples.length - 1;
    const trial = { program, input: example.input, seed: JUDGING_SEED, limits };
    const result = yield isLast ? trial : { ...trial, accepts };
    const isRight = result.failure === undefined && (result.isAccepted || accepts(result.output));
    steps += result.steps;
    if (isRight && !isLast) continue;
    lastExample = reportOn(isQuine ? "the quine test" : `example ${index + 1}`, example, result, isExact);
    if (!isRight) return { kind: "failed_example", report: lastExample };
  }
  for (const { input, output: expected } of hidden) {
    const accepts = matching(expected, isExact);
    const { failure, isAccepted } = yield { program, input, seed: JUDGING_SEED, limits, accepts };
    if (failure !== undefined || !isAccepted)
      return { kind: "failed_hidden", status: failure?.status ?? "wrong_output" };
  }
  return { kind: "passed", bytes, steps, isNewlineFree: false, lastExample };
}

function refusal(message: string): Verdict {
  return { kind: "refused", diagnostic: { message } };
}
