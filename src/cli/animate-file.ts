import { writeFile } from "node:fs/promises";
import { extname, parse, resolve } from "node:path";
import { Film } from "../animations/film.js";
import { type Extent, findExtent, makePlan } from "../animations/plan.js";
import { type AnimatedProgram, Playback } from "../animations/playback.js";
import { MAX_ANIMATED_STEPS } from "../animations/schedule.js";
import { messageOf, UserError } from "../errors.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { describeBytes } from "../interpreters/kit/text.js";
import { findLanguage, LANGUAGES } from "../interpreters/registry.js";
import { readWholeNumber } from "../settings/whole-number.js";
import { showControls } from "../text/describe.js";
import { namesInterpreter } from "./language-argument.js";
import { type RunFlags, readProgram, readStandardInput } from "./program.js";
import { Reporter } from "./reporter.js";

const TOO_SLOW = "The program's steps are too slow to animate. Try a smaller --to.";

export interface AnimateFlags extends Omit<RunFlags, "json"> {
  readonly output?: string;
  readonly to?: string;
}

/** Carries out `tarpit animate`, and returns the exit code. A program that fails still gets its file. */
export async function animateFile(languageName: string, path: string, given: AnimateFlags): Promise<number> {
  checkDrawn(languageName);
  const gifPath = given.output ?? `${parse(path).name}${isGif(path) ? "-animated" : ""}.gif`;
  if (resolve(gifPath) === resolve(path))
    throw new UserError(`${gifPath} is the program itself, so choose another --output.`);
  const maxSteps = readWholeNumber("--to", given.to, 1, MAX_ANIMATED_STEPS) ?? MAX_ANIMATED_STEPS;
  const reporter = new Reporter(false);
  // The default seed is fixed, so that the same command writes the same file.
  const read = await readProgram(languageName, path, { ...given, seed: given.seed ?? "0" });
  if (read.kind === "failed") return reportFailure(reporter, read);
  const start = { ...read, limits: { ...read.limits, maxSteps: read.maxSteps } };
  const { program, extent } = await gatherInput(start, maxSteps, read.limits.maxInputBytes, reporter);
  const { ending } = extent;
  if (ending.kind === "failed" && new Playback(program).loadFailure) return reportFailure(reporter, ending);

  const film = new Film(program, makePlan(program, extent) ?? tooSlow(), undefined);
  const parts: Uint8Array[] = [];
  while (!film.isDone) parts.push(film.drawNext() ?? tooSlow());
  const gif = Buffer.concat(parts);
  await writeFile(gifPath, gif).catch((error: unknown) => {
    throw new UserError(`${gifPath} cannot be written (${messageOf(error)}).`);
  });
  console.error(showControls(`Wrote ${gifPath} (${describeBytes(gif.length)}). Its alt text:`));
  console.log(film.describe());
  return ending.kind === "failed" ? reportFailure(reporter, ending) : 0;
}

function checkDrawn(languageName: string): void {
  if (namesInterpreter(languageName)) throw new UserError("Only built-in languages can be animated.");
  const language = findLanguage(languageName);
  if (language === undefined || language.drawn !== undefined) return;
  const drawn = LANGUAGES.filter((each) => each.drawn !== undefined).map(({ id }) => id);
  throw new UserError(`${language.name} is not two-dimensional. These can be animated: ${drawn.join(", ")}.`);
}

/** A Piet program may be a GIF itself. */
function isGif(path: string): boolean {
  return extname(path).toLowerCase() === ".gif";
}

/** Plays the program once, and reads standard input only when the program asks for it. */
async function gatherInput(
  start: Omit<AnimatedProgram, "input" | "hasInputEnded">,
  maxSteps: number,
  maxInputBytes: number,
  reporter: Reporter,
): Promise<{ program: AnimatedProgram; extent: Extent }> {
  const playback = new Playback({ ...start, input: new Uint8Array(), hasInputEnded: false });
  const standardInput = readStandardInput();
  const chunks: Uint8Array[] = [];
  try {
    for (let hasInputEnded = false; ; ) {
      const extent = findExtent(playback, maxSteps) ?? tooSlow();
      if (extent.ending.kind !== "needs_input")
        return { program: { ...start, input: Buffer.concat(chunks), hasInputEnded }, extent };
      if (playback.host.input.fedBytes > maxInputBytes)
        throw new UserError(`The input is larger than ${describeBytes(maxInputBytes)}.`);
      reporter.prompt();
      const { value: chunk } = await standardInput.next();
      hasInputEnded = chunk === undefined;
      if (chunk === undefined) playback.host.input.end();
      else playback.host.input.feed(chunk);
      chunks.push(chunk ?? new Uint8Array());
    }
  } finally {
    await standardInput.return(undefined);
  }
}

function reportFailure(reporter: Reporter, failure: Failure): number {
  reporter.end(failure, 0);
  return 1;
}

function tooSlow(): never {
  throw new UserError(TOO_SLOW);
}
