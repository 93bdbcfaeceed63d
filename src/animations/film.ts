// Plays a program and draws its frames. The file is the same however the frames are shared out among slices.
import { comparePanels } from "../debugger/compare-panels.js";
import { clip } from "../debugger/screen/rows.js";
import type { Area } from "../interpreters/kit/plane.js";
import { counted } from "../interpreters/kit/text.js";
import type { Panel } from "../interpreters/kit/view.js";
import { Canvas } from "../pictures/canvas.js";
import { describeStage } from "../pictures/describe.js";
import { GifEncoder } from "../pictures/gif.js";
import { STAGE_WIDTH, stageHeightOf, windowOn } from "../pictures/layout.js";
import { COLOURS } from "../pictures/palette.js";
import { linesOf, type Scene, sceneOf } from "../pictures/scene.js";
import { drawStage, MARGIN } from "../pictures/stage.js";
import { interruptAfter } from "../queue/timed-execution.js";
import { FAILURE_TITLES } from "../text/describe.js";
import { MAX_STUCK_MS, type Plan } from "./plan.js";
import { type AnimatedProgram, Playback } from "./playback.js";
import { drawReadout, outputLines, type Readout, readoutHeightOf, textOf } from "./readout.js";
import { frameMs, frameSteps } from "./schedule.js";

/**
 * Frames are left out while a file grows faster than towards this size, so it ends at most two frames larger. Discord
 * takes 10 MiB, but the file also counts against its person's storage.
 */
export const WANTED_GIF_BYTES = 2 ** 20;
/** The first frame is whole, so a file may be this far ahead from the start. */
const HEAD_START_BYTES = 2 ** 17;
/** Alt text may have 1,024 characters, and a listener wants far fewer. */
const DESCRIBED_OUTPUT_CHARACTERS = 240;

/** How much of a file exists. */
export interface Progress {
  /** The last frame that has been drawn. */
  readonly frame: number;
  readonly byteCount: number;
}

interface Shot {
  readonly scene: Scene;
  readonly readout: Readout;
}

export class Film {
  private readonly playback: Playback;
  private readonly steps: readonly number[];
  private readonly canvas: Canvas;
  private readonly encoder: GifEncoder;
  private readonly shownLines = new Set<string>();
  private shownOutput = "";
  /** The frame that the playback stands at, with its window and the panels of the frame before. */
  private playedFrame = -1;
  private window: Area | undefined;
  private earlierPanels: readonly Panel[] | undefined;

  constructor(
    private readonly program: AnimatedProgram,
    private readonly plan: Plan,
    public progress: Progress | undefined,
  ) {
    this.playback = new Playback(program);
    this.steps = frameSteps(plan.lastStep);
    const height = stageHeightOf(plan.layout) + 2 * MARGIN + readoutHeightOf(plan);
    this.canvas = new Canvas(STAGE_WIDTH + 2 * MARGIN, height);
    this.encoder = new GifEncoder(this.canvas);
  }

  get isDone(): boolean {
    return this.progress?.frame === this.steps.length - 1;
  }

  /** The text that the program put into the frames that this film has drawn. Output may follow in a later one. */
  get shownTexts(): string[] {
    return [...this.shownLines, ...(this.isDone ? [this.shownOutput] : [])];
  }

  /** Returns the next part of the file, or undefined if the program is too slow to play. */
  drawNext(): Uint8Array | undefined {
    const { encoder, progress, steps } = this;
    if (progress !== undefined && this.playedFrame < progress.frame) {
      if (!this.draw(progress.frame)) return undefined;
      encoder.resume();
    }
    const frame = progress === undefined ? 0 : this.frameAfter(progress);
    if (!this.draw(frame)) return undefined;
    const part = Buffer.concat([
      ...(frame === 0 ? [encoder.header] : []),
      encoder.frame(frameMs(frame, steps.length)),
      ...(frame === steps.length - 1 ? [encoder.end()] : []),
    ]);
    this.progress = { frame, byteCount: (progress?.byteCount ?? 0) + part.length };
    return part;
  }

  /** Gives the alt text. Call it once the film is done. */
  describe(): string {
    const { lastStep, ending, layout } = this.plan;
    const steps = `${ending.kind === "out_of_fuel" ? "the first " : ""}${counted(lastStep, "step")}`;
    const opening = `An animation of ${steps} of a ${this.program.language.name} program. The pointer travels through ${describeStage(layout)}.`;
    const output = clip(this.shownOutput, DESCRIBED_OUTPUT_CHARACTERS);
    const closing = output === "" ? "There is no output." : `The output on the last frame is: ${output}`;
    return `${opening} ${endingOf(this.plan).text}. ${closing}`;
  }

  private frameAfter({ frame, byteCount }: Progress): number {
    const lastFrame = this.steps.length - 1;
    const paidFrame = Math.ceil(
      ((byteCount - HEAD_START_BYTES) / (WANTED_GIF_BYTES - HEAD_START_BYTES)) * lastFrame,
    );
    return Math.min(Math.max(frame + 1, paidFrame), lastFrame);
  }

  private draw(frame: number): boolean {
    // Only the program's part is watched. Drawing is bounded, and must not be cut short while it loads the font.
    const shot = interruptAfter(MAX_STUCK_MS, () => this.shoot(frame));
    if (shot === undefined) return false;
    this.canvas.clear();
    drawStage(this.canvas, shot.scene, this.playback.visited);
    drawReadout(this.canvas, this.plan, shot.readout);
    this.noteText(shot);
    return true;
  }

  private shoot(frame: number): Shot {
    const { playback, plan, steps } = this;
    const { layout, lastStep, ending } = plan;
    let window = this.window ?? windowOn(layout, playback.plane().markers[0]);
    while (this.playedFrame < frame) {
      if (++this.playedFrame === frame && frame > 0) this.earlierPanels = playback.inspect().panels;
      playback.playTo(steps[this.playedFrame] ?? lastStep);
      window = windowOn(layout, playback.plane().markers[0], window);
    }
    this.window = window;
    const isLast = frame === steps.length - 1;
    const stride = playback.steps - (steps[frame - 1] ?? 0);
    const speed = { text: stride > 1 ? `▶▶ ×${stride.toLocaleString("en")}` : "", colour: COLOURS.quiet };
    const hasFailed = isLast && ending.kind === "failed";
    return {
      scene: sceneOf(playback.plane(), { layout, window, trail: playback.trail, hasFailed }),
      readout: {
        progress: isLast ? 1 : frame / (steps.length - 1),
        caption: `Step ${playback.steps.toLocaleString("en")} of ${lastStep.toLocaleString("en")}`,
        status: isLast ? endingOf(plan) : speed,
        panels: comparePanels(this.earlierPanels, playback.inspect().panels),
        output: outputLines(playback.output),
      },
    };
  }

  private noteText({ scene, readout }: Shot): void {
    // A filter reads digits as letters, so a counter would sooner or later spell a word.
    const values = readout.panels
      .flatMap(({ cells }) => cells.map(textOf))
      .filter((text) => /\p{L}/u.test(text));
    for (const line of [...linesOf(scene), ...values]) this.shownLines.add(line);
    // While output only grows, its last state holds all of it, and no half-written word is taken for a whole one.
    const output = readout.output.join("");
    if (!output.startsWith(this.shownOutput)) this.shownLines.add(this.shownOutput);
    this.shownOutput = output;
  }
}

function endingOf({ ending }: Plan): Readout["status"] {
  switch (ending.kind) {
    case "halted":
      return { text: "Finished", colour: COLOURS.changed };
    case "failed":
      return { text: FAILURE_TITLES[ending.status], colour: COLOURS.failed };
    case "needs_input":
      return { text: "It waits for input", colour: COLOURS.pointer };
    case "out_of_fuel":
      return { text: "It goes on", colour: COLOURS.pointer };
  }
}
