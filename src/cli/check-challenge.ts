import { computeToEnd } from "../challenges/compute-judging.js";
import { readDeadline } from "../challenges/format/deadline.js";
import { describeDifference, sideBySide } from "../challenges/judge/side-by-side.js";
import { rejectStopped } from "../challenges/judge/stopped.js";
import { caseLimits, MAX_FILE_BYTES } from "../challenges/limits.js";
import { findLoopholes, findUnprovenRules } from "../challenges/loopholes.js";
import { inWords } from "../challenges/own/names.js";
import type { Rejection } from "../challenges/shapes.js";
import { importingMachines } from "../interpreters/kit/on-first-use.js";
import { counted, describeBytes, quote } from "../interpreters/kit/text.js";
import { readEnvironment } from "../settings/environment.js";
import { readLimits } from "../settings/limits.js";
import { LINE_BREAK_MARK } from "../text/blank-lines.js";
import { decodeFile } from "../text/decode.js";
import { describePlace, FAILURE_TITLES, showControls } from "../text/describe.js";
import { type InterpreterFlags, readWithInterpreters } from "./challenge-languages.js";
import { readUpTo } from "./read-file.js";

/** `tarpit challenge check`: what the bot does before it opens a challenge. Returns the exit code. */
export async function checkFile(
  path: string,
  asJson: boolean,
  flags: InterpreterFlags = {},
): Promise<number> {
  const limits = readLimits(readEnvironment());
  const fail = (problems: readonly string[]): number => {
    for (const problem of problems) console.error(showControls(`${path}: ${problem}`));
    return 1;
  };
  const bytes = await readUpTo(path, MAX_FILE_BYTES);
  if (bytes.length > MAX_FILE_BYTES)
    return fail([`It is larger than the limit of ${describeBytes(MAX_FILE_BYTES)}.`]);
  const decoded = decodeFile(bytes);
  if (decoded.kind === "problem") return fail([`It ${decoded.problem}`]);
  const { read, wordOf } = await readWithInterpreters(decoded.text, path, limits, flags);
  if (read.kind === "problems") return fail(read.problems);
  const { definition } = read;
  const deadline =
    definition.deadline === undefined ? undefined : readDeadline(definition.deadline, Date.now());
  if (deadline?.kind === "problem")
    return fail([read.describe({ path: ["deadline"], message: deadline.problem })]);

  const proposal = {
    definition,
    limits: caseLimits(definition.limits, limits),
    generatorLimits: caseLimits({}, limits),
  };
  const checked = await importingMachines(() => computeToEnd({ kind: "proposal", proposal }));
  if (checked.kind === "rejected") return fail([describeRejection(checked)]);
  if (checked.kind === "ended")
    return fail([rejectStopped(checked, definition.checker !== undefined).reason]);
  if (checked.kind !== "prepared") throw new Error(`A proposal's check ended as ${checked.kind}.`);
  const { rules, hidden } = checked;
  const tests = rules.isQuine
    ? "a quine"
    : `${counted(rules.examples.length, "example")} and ${counted(hidden.length, "hidden test")}`;
  const outcome = definition.reference
    ? "The reference solution passes."
    : "There is no reference solution to check it with.";
  console.log(
    asJson
      ? JSON.stringify({
          ...inWords(definition, wordOf),
          examples: rules.examples,
          tests: hidden,
          generator: undefined,
        })
      : showControls(
          `${definition.title}: ${tests}. ${outcome}${rules.hasChecker ? " The checker has been tried on every test." : ""}`,
        ),
  );
  for (const loophole of [
    ...findLoopholes(rules, definition.scoring),
    ...findUnprovenRules(rules, definition.reference),
  ])
    console.error(showControls(loophole));
  return 0;
}

function describeRejection({ reason, report }: Rejection): string {
  const { inputExcerpt, inputEnd, failure, comparison, checkerExcerpt } = report ?? {};
  const lines = [
    reason,
    inputExcerpt &&
      `Input: ${quote(inputExcerpt.replaceAll("\n", LINE_BREAK_MARK))}${inputEnd === "no_line_break" ? ", with no line break at its end" : ""}`,
    failure &&
      `${FAILURE_TITLES[failure.status]}${describePlace(failure.diagnostic)}: ${failure.diagnostic.message}`,
    failure?.diagnostic.excerpt,
    failure?.diagnostic.traceback,
    failure?.diagnostic.hint,
    comparison && sideBySide(comparison),
    comparison?.difference && describeDifference(comparison.difference),
    checkerExcerpt && `The checker says: ${checkerExcerpt}`,
  ];
  return lines.filter(Boolean).join("\n");
}
