import { type Frame, frameOf, sourceListing } from "../debugger/frame.js";
import { piece, type Row, toAnsiText, toPlainText } from "../debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../debugger/screen/screen.js";
import { traceRow } from "../debugger/screen/trace-row.js";
import { SteppedExecution } from "../debugger/stepped-execution.js";
import { codeOf, UserError } from "../errors.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import { counted, describeBytes } from "../interpreters/kit/text.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage } from "../interpreters/registry.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { readEnvironment } from "../settings/environment.js";
import { type Limits, readLimits } from "../settings/limits.js";
import { readWholeNumber } from "../settings/whole-number.js";
import { Reporter } from "./reporter.js";
import { readSourceFile } from "./source-file.js";
import { readStandardInput } from "./standard-input.js";

/** A forgotten `--to` must not print three hundred million lines. */
const DEFAULT_STEP_COUNT = 1000;

export interface TraceFlags {
  readonly from?: string;
  readonly to?: string;
  readonly full?: boolean;
  readonly maxSteps?: string;
  readonly seed?: string;
}

/** `tarpit trace`. Returns the exit code. */
export async function traceFile(languageName: string, path: string, flags: TraceFlags): Promise<number> {
  const language = findLanguage(languageName);
  if (language === undefined) throw new UserError(describeUnknownLanguage(languageName));
  const limits = readLimits(readEnvironment());
  const read = (name: string, text: string | undefined, min: number): number | undefined =>
    readWholeNumber(name, text, min, Number.MAX_SAFE_INTEGER);
  const from = Math.max(1, read("--from", flags.from, 0) ?? 1);
  const to = read("--to", flags.to, from) ?? from + DEFAULT_STEP_COUNT - 1;
  const maxSteps = read("--max-steps", flags.maxSteps, 0) ?? limits.maxSteps ?? language.defaultMaxSteps;
  // Two traces of different ranges should be of the same run.
  const seed = readWholeNumber("--seed", flags.seed, 0, MAX_SEED) ?? 0;
  const reporter = new Reporter(false);
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
    process.exit(1);
  });

  const source = await readSourceFile(path, limits.maxSourceBytes, language);
  if (typeof source !== "string") {
    reporter.end(source, 0);
    return 1;
  }
  const { maxMemoryBytes, maxTerminalOutputBytes: maxOutputBytes } = limits;
  const tracer = new Tracer(language, source, seed, { maxSteps, maxMemoryBytes, maxOutputBytes });
  const standardInput = readStandardInput();
  const goTo = driverOf(tracer, standardInput, reporter, limits);
  const pause = await printSteps(tracer, goTo, from, to, flags.full === true);
  await standardInput.return(undefined);

  for (const warning of tracer.host.warnings) reporter.warning(warning);
  if (pause.kind === "halted" || pause.kind === "failed") reporter.end(pause, tracer.steps);
  if (pause.kind === "halted") console.error(`The program finished after ${counted(tracer.steps, "step")}.`);
  if (pause.kind === "out_of_fuel") console.error(`The program goes on: --from ${to + 1} prints more.`);
  return pause.kind === "failed" ? 1 : 0;
}

/** It "halts" at `stopStep` too, which hands control back from under the clock. */
class Tracer extends SteppedExecution {
  stopStep = 0;
  lastPause: Pause = HALTED;

  override run(fuel: number): Pause {
    this.lastPause = this.advance(Math.min(fuel, this.stopStep - this.steps));
    return this.lastPause.kind === "out_of_fuel" && this.steps === this.stopStep ? HALTED : this.lastPause;
  }
}

/** Runs to a step under the time limit, reading standard input when the program asks. */
function driverOf(
  tracer: Tracer,
  standardInput: AsyncIterator<Uint8Array, undefined>,
  reporter: Reporter,
  { maxCpuMs, maxInputBytes }: Limits,
): (step: number) => Promise<Pause> {
  const timed = new TimedExecution(tracer, maxCpuMs, 0);
  let inputBytes = 0;
  return async (step) => {
    tracer.stopStep = step;
    for (;;) {
      const pause = timed.runFor(maxCpuMs);
      if (pause.kind === "halted") return tracer.lastPause;
      if (pause.kind === "failed") return pause;
      if (pause.kind === "out_of_fuel") continue;
      if (tracer.steps === step) return OUT_OF_FUEL;
      if (inputBytes > maxInputBytes)
        return tracer.failHere("memory_limit", `The input is larger than ${describeBytes(maxInputBytes)}.`);
      reporter.prompt();
      const { value: chunk } = await standardInput.next();
      if (chunk === undefined) tracer.host.input.end();
      else tracer.host.input.feed(chunk.subarray(0, maxInputBytes - inputBytes));
      inputBytes += chunk?.length ?? 0;
    }
  };
}

async function printSteps(
  tracer: Tracer,
  goTo: (step: number) => Promise<Pause>,
  from: number,
  to: number,
  isFull: boolean,
): Promise<Pause> {
  const source = sourceListing(tracer.source);
  let pause = await goTo(from - 1);
  if (pause.kind !== "out_of_fuel") return pause;
  let sight = tracer.look();
  let frame: Frame = frameOf(source, undefined, sight, {});
  while (pause.kind === "out_of_fuel" && tracer.steps < to) {
    pause = await goTo(tracer.steps + 1);
    if (tracer.steps === frame.step) break;
    const [sightBefore, frameBefore] = [sight, frame];
    sight = tracer.look();
    frame = frameOf(
      source,
      sightBefore,
      sight,
      pause.kind === "halted" || pause.kind === "failed" ? { ending: pause } : {},
    );
    await print(
      isFull
        ? [[piece(`Step ${frame.step}`, "title")], ...screenOf(frame, FULL_SIZE), []]
        : [traceRow(frameBefore, frame, String(to).length)],
    );
  }
  return pause;
}

function print(rows: readonly Row[]): Promise<unknown> {
  const text = process.stdout.isTTY && process.stdout.hasColors() ? toAnsiText(rows) : toPlainText(rows);
  return new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
}
