import { randomInt } from "node:crypto";
import { codeOf, UserError } from "../errors.js";
import { Execution } from "../interpreters/execution.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { describeBytes } from "../interpreters/kit/text.js";
import type { Halt } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage } from "../interpreters/registry.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { readEnvironment } from "../settings/environment.js";
import { type Limits, readLimits } from "../settings/limits.js";
import { readWholeNumber } from "../settings/whole-number.js";
import { Reporter } from "./reporter.js";
import { readSourceFile } from "./source-file.js";
import { readStandardInput } from "./standard-input.js";

/** Output appears this often, which looks continuous. */
const STREAM_INTERVAL_MS = 30;

export interface RunFlags {
  readonly json?: boolean;
  readonly maxSteps?: string;
  readonly seed?: string;
}

/** `tarpit run`. Returns the exit code. */
export async function runFile(languageName: string, path: string, flags: RunFlags): Promise<number> {
  const language = findLanguage(languageName);
  if (language === undefined) throw new UserError(describeUnknownLanguage(languageName));
  const limits = readLimits(readEnvironment());
  const maxSteps =
    readWholeNumber("--max-steps", flags.maxSteps, 0, Number.MAX_SAFE_INTEGER) ??
    limits.maxSteps ??
    language.defaultMaxSteps;
  const seed = readWholeNumber("--seed", flags.seed, 0, MAX_SEED) ?? randomInt(MAX_SEED + 1);
  const reporter = new Reporter(flags.json === true);
  process.stdout.on("error", exitWhenReaderLeaves);

  const source = await readSourceFile(path, limits.maxSourceBytes, language);
  if (typeof source !== "string") {
    reporter.end(source, 0);
    return 1;
  }
  const { maxMemoryBytes, maxTerminalOutputBytes: maxOutputBytes } = limits;
  const execution = new Execution(language, source, seed, { maxSteps, maxMemoryBytes, maxOutputBytes });
  const standardInput = readStandardInput();
  const ending = await runToEnd(execution, standardInput, reporter, limits);
  await standardInput.return(undefined);
  reporter.end(ending, execution.steps);
  return ending.kind === "halted" ? 0 : 1;
}

async function runToEnd(
  execution: Execution,
  standardInput: AsyncIterator<Uint8Array, undefined>,
  reporter: Reporter,
  { maxCpuMs, maxInputBytes }: Limits,
): Promise<Halt | Failure> {
  const { host } = execution;
  const timed = new TimedExecution(execution, maxCpuMs, 0);
  let inputBytes = 0;
  let warningCount = 0;
  for (;;) {
    const pause = timed.runFor(STREAM_INTERVAL_MS);
    await reporter.output(host.output.collect());
    for (const warning of host.warnings.slice(warningCount)) reporter.warning(warning);
    warningCount = host.warnings.length;
    if (pause.kind === "out_of_fuel") continue;
    if (pause.kind !== "needs_input") return pause;

    if (inputBytes > maxInputBytes) {
      return execution.failHere("memory_limit", `The input is larger than ${describeBytes(maxInputBytes)}.`);
    }
    reporter.prompt();
    const { value: chunk } = await standardInput.next();
    if (chunk === undefined) host.input.end();
    else host.input.feed(chunk.subarray(0, maxInputBytes - inputBytes));
    inputBytes += chunk?.length ?? 0;
  }
}

/** As in `tarpit run … | head`. */
function exitWhenReaderLeaves(error: unknown): void {
  if (codeOf(error) !== "EPIPE") throw error;
  process.exit(1);
}
