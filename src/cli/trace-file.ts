import { type Frame, frameOf, sourceListing } from "../debugger/frame.js";
import { piece, type Row, toAnsiText, toPlainText } from "../debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../debugger/screen/screen.js";
import { traceRow } from "../debugger/screen/trace-row.js";
import { SteppedExecution } from "../debugger/stepped-execution.js";
import { UserError } from "../errors.js";
import { counted } from "../interpreters/kit/text.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../interpreters/machine.js";
import { readWholeNumber } from "../settings/whole-number.js";
import { type LoadedProgram, type RunFlags, withProgram } from "./program.js";

/** A forgotten `--to` must not print three hundred million lines. */
const DEFAULT_STEP_COUNT = 1000;

export interface TraceFlags extends Omit<RunFlags, "json"> {
  readonly from?: string;
  readonly to?: string;
  readonly full?: boolean;
}

/** Carries out `tarpit trace`, and returns the exit code. */
export async function traceFile(languageName: string, path: string, given: TraceFlags): Promise<number> {
  const from = Math.max(1, readWholeNumber("--from", given.from, 0, Number.MAX_SAFE_INTEGER) ?? 1);
  const to =
    readWholeNumber("--to", given.to, from, Number.MAX_SAFE_INTEGER) ?? from + DEFAULT_STEP_COUNT - 1;
  // The default seed is fixed, so that two traces of different ranges show the same run.
  const flags = { maxSteps: given.maxSteps, seed: given.seed ?? "0" };
  return withProgram({ languageName, path, flags }, Tracer, async (program) => {
    const { execution: tracer, reporter, language } = program;
    if (language.engine !== undefined)
      throw new UserError(`${languageName} cannot be traced, since Tarpit cannot see inside an interpreter.`);
    const pause = await printSteps(program, from, to, given.full === true);
    for (const warning of tracer.host.warnings) reporter.warning(warning);
    if (pause.kind === "halted" || pause.kind === "failed") reporter.end(pause, tracer.steps);
    if (pause.kind === "halted")
      console.error(`The program finished after ${counted(tracer.steps, "step")}.`);
    if (pause.kind === "out_of_fuel") console.error(`The program goes on: --from ${to + 1} prints more.`);
    return pause.kind === "failed" ? 1 : 0;
  });
}

/** A tracer reports a halt at `stopStep`, which makes `TimedExecution` return. The true pause is `lastPause`. */
class Tracer extends SteppedExecution {
  stopStep = 0;
  lastPause: Pause = HALTED;

  override run(fuel: number): Pause {
    this.lastPause = this.advance(Math.min(fuel, this.stopStep - this.steps));
    return this.lastPause.kind === "out_of_fuel" && this.steps === this.stopStep ? HALTED : this.lastPause;
  }
}

/** Runs to a step under the time limit, and reads standard input when the program asks for it. */
async function goTo(
  { execution: tracer, timed, readInput }: LoadedProgram<Tracer>,
  step: number,
): Promise<Pause> {
  tracer.stopStep = step;
  for (;;) {
    const pause = timed.runFor(Number.POSITIVE_INFINITY);
    if (pause.kind === "halted") return tracer.lastPause;
    if (pause.kind === "needs_input" && tracer.steps === step) return OUT_OF_FUEL;
    const ending = pause.kind === "needs_input" ? await readInput() : pause;
    if (ending?.kind === "failed") return ending;
  }
}

async function printSteps(
  program: LoadedProgram<Tracer>,
  from: number,
  to: number,
  isFull: boolean,
): Promise<Pause> {
  const tracer = program.execution;
  const source = sourceListing(tracer.source);
  let pause = await goTo(program, from - 1);
  if (pause.kind !== "out_of_fuel") return pause;
  let sight = tracer.look();
  let frame: Frame = frameOf(source, undefined, sight, {});
  while (pause.kind === "out_of_fuel" && tracer.steps < to) {
    pause = await goTo(program, tracer.steps + 1);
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
