import { SteppedExecution } from "../debugger/stepped-execution.js";
import type { ExecutionLimits } from "../interpreters/execution.js";
import type { Plane, Point } from "../interpreters/kit/plane.js";
import type { Language } from "../interpreters/machine.js";
import { wayFrom } from "../pictures/scene.js";
import { keyOf } from "../pictures/stage.js";

/** The trail is this many steps long. */
const TRAIL_STEPS = 14;
/** A step that glides adds many points, and the trail keeps only this many. */
const MAX_TRAIL_POINTS = 48;

/** All that decides what an animation shows. */
export interface AnimatedProgram {
  readonly language: Language;
  readonly source: string;
  readonly seed: number;
  readonly limits: ExecutionLimits;
  readonly input: Uint8Array;
  readonly hasInputEnded: boolean;
}

/** A program that is played from its start, and remembers where its pointer has been. */
export class Playback extends SteppedExecution {
  /** The keys of all tiles that have been part of a trail. */
  readonly visited = new Set<string>();
  /** The points of each of the latest steps. */
  private readonly ways: Point[][] = [];

  constructor({ language, source, seed, limits, input, hasInputEnded }: AnimatedProgram) {
    super(language, source, seed, limits);
    this.host.input.feed(input);
    if (hasInputEnded) this.host.input.end();
  }

  get trail(): Point[] {
    return this.ways.flat().slice(-MAX_TRAIL_POINTS);
  }

  /** The end of the output so far. */
  get output(): string {
    return Buffer.from(this.outputTail).toString();
  }

  override plane(): Plane {
    const plane = super.plane();
    if (plane === undefined) throw new Error("Only a two-dimensional program that has loaded can be played.");
    return plane;
  }

  /** Plays on to a step that the program is known to reach. Only the steps of the trail are taken one by one. */
  playTo(step: number): void {
    while (!this.hasEnded && this.steps < step) {
      const unwatchedSteps = step - this.steps - TRAIL_STEPS;
      if (unwatchedSteps <= 0) this.watch(wayFrom(this.plane()));
      if (this.run(Math.max(1, unwatchedSteps)).kind === "needs_input") return;
    }
  }

  private watch(way: Point[]): void {
    if (this.ways.push(way) > TRAIL_STEPS) this.ways.shift();
    if (way[0] !== undefined) this.visited.add(keyOf(way[0]));
  }
}
