// Every frame of a GIF has the same size, so a program is played through before its first frame is drawn.
import type { Pause } from "../interpreters/machine.js";
import { areaOf, isWhole, kindOf, type Layout, layOut, seenArea, union } from "../pictures/layout.js";
import { startStopwatch, TimedExecution } from "../queue/timed-execution.js";
import { type AnimatedProgram, Playback } from "./playback.js";
import { MAX_OUTPUT_LINES, MAX_PANELS, outputLines, type ReadoutSize } from "./readout.js";
import { frameSteps } from "./schedule.js";

/** A program whose steps are expensive is animated only as far as it gets in this time. */
const MAX_PLAYING_MS = 500;
/** A program that one step takes this far past that time is too slow to be played again in every slice. */
const MAX_OVERRUN_MS = 2500;
/** Planning is one slice, so it may hold up its lane no longer than playing may. */
const MAX_PLANNING_MS = MAX_PLAYING_MS + MAX_OVERRUN_MS;
/** Playing is cut short after this long by the clock, which allows for a very busy machine. */
export const MAX_STUCK_MS = 10_000;

/** How far an animation goes, and why it stops there. */
export interface Extent {
  readonly lastStep: number;
  /** `out_of_fuel` means that the program goes on. */
  readonly ending: Pause;
}

/** A plan is stored as JSON. With the program, it decides every pixel. */
export interface Plan extends Extent, ReadoutSize {
  readonly layout: Layout;
}

/** Finds how far a program goes, up to `maxSteps`. Returns undefined if one step is too slow. */
export function findExtent(playback: Playback, maxSteps: number): Extent | undefined {
  const timed = new TimedExecution(playback, MAX_STUCK_MS, 0, maxSteps);
  let pause = timed.tryFor(MAX_PLAYING_MS, MAX_STUCK_MS);
  // A slice goes by the clock, but a busy machine must not shorten the animation.
  while (pause?.kind === "out_of_fuel" && playback.steps < maxSteps && timed.cpuMs < MAX_PLAYING_MS)
    pause = timed.tryFor(MAX_PLAYING_MS - timed.cpuMs, MAX_STUCK_MS);
  if (pause === undefined || timed.cpuMs >= MAX_PLAYING_MS + MAX_OVERRUN_MS) return undefined;
  return { lastStep: playback.steps, ending: pause };
}

/** Makes room for all that any frame shows. Returns undefined if looking at the frames is too slow. */
export function makePlan(program: AnimatedProgram, extent: Extent): Plan | undefined {
  const stopwatch = startStopwatch();
  const playback = new Playback(program);
  const kind = kindOf(playback.plane());
  let whole = seenArea(kind, playback.plane().area);
  let [panelCount, outputLineCount] = [0, 0];
  for (const step of frameSteps(extent.lastStep)) {
    if (stopwatch() > MAX_PLANNING_MS) return undefined;
    playback.playTo(step);
    const [marker] = playback.plane().markers;
    if (marker !== undefined) whole = union(whole, areaOf(kind, marker));
    if (panelCount < MAX_PANELS) panelCount = Math.max(panelCount, playback.inspect().panels.length);
    if (outputLineCount < MAX_OUTPUT_LINES)
      outputLineCount = Math.max(outputLineCount, outputLines(playback.output).length);
  }
  // What the program has written outside itself is shown too, unless that would leave no room to show it whole.
  const grown = layOut(kind, union(whole, seenArea(kind, playback.plane().area)));
  const layout = isWhole(grown) ? grown : layOut(kind, whole);
  return { ...extent, layout, panelCount: Math.min(panelCount, MAX_PANELS), outputLineCount };
}
