import { exampleIndexOf, JUDGING_SEED } from "../../challenges/judge/trial.js";
import { debugInPrivate } from "../../debugger/open.js";
import { languageOfId } from "../../interpreters/registry.js";
import { pending, say } from "../answer.js";
import type { Control } from "../command.js";
import { answerStart } from "../programs/start.js";
import { challengeControl } from "./access.js";
import { loadOwnEntry, NOT_YOUR_ENTRY } from "./enter.js";

const NO_FAILED_EXAMPLE = say`That failed no example, so there is none to debug.`;
const TESTS_CHANGED = say`The tests have changed since that verdict. Press **Edit** to try it again.`;

/**
 * Opens a private debugger on the example that a try or an entry failed, with the judge's seed and limits. The input
 * comes from the challenge's public rules, so no id can reach a hidden test.
 */
export const debugExampleControl: Control = challengeControl("debug", async (press, challenge) => {
  const entry = await loadOwnEntry(press, challenge);
  const language = entry && languageOfId(entry.language);
  if (entry === undefined || language === undefined) return NOT_YOUR_ENTRY;
  if (entry.verdict?.kind !== "failed_example") return NO_FAILED_EXAMPLE;
  if (entry.tests_version !== challenge.tests_version) return TESTS_CHANGED;
  const { report } = entry.verdict;
  const { examples, limits } = challenge.rules;
  const program = {
    language: language.id,
    source: entry.source,
    seed: JUDGING_SEED,
    max_steps: Math.min(limits.maxSteps, language.defaultMaxSteps),
    max_cpu_ms: limits.maxCpuMs,
    max_memory_bytes: limits.maxMemoryBytes,
    max_output_bytes: limits.maxOutputBytes,
    // A quine has no examples, and no input.
    input: Buffer.from(examples[exampleIndexOf(report)]?.input ?? ""),
    input_ended: true,
  };
  const outcome = await debugInPrivate(
    press.context,
    program,
    report.failure,
    report.steps ?? 0,
    press.caller,
  );
  return outcome === "started" ? pending("private") : answerStart(outcome, press.context.limits);
});
