import { deserialize, serialize } from "node:v8";
import type { ExecutionLimits } from "../interpreters/execution.js";
import { HALTED, type Language, OUT_OF_FUEL, type Pause } from "../interpreters/machine.js";
import type { Scene } from "../pictures/scene.js";
import { stillScene } from "../pictures/still.js";
import { type Frame, frameOf, type Observation, type Position, positionOf, sourceListing } from "./frame.js";
import {
  type Goal,
  latestStart,
  type OutputGoal,
  type PlaceGoal,
  type Shortfall,
  type StepGoal,
} from "./goal.js";
import { SteppedExecution } from "./stepped-execution.js";

/** Checkpoints are taken 16, 256, 4096, … steps before a goal, so that a move back from the goal replays little. */
const APPROACH_FACTOR = 16;
/** A search for output runs this many steps at a time, and then repeats the stride that wrote, step by step. */
const OUTPUT_STRIDE_STEPS = 2 ** 14;
/** A search that takes single steps cannot report expensive ones to `TimedExecution`, so it reads the clock itself. */
const SEARCH_BURST_MS = 1;

export interface Checkpoint {
  readonly step: number;
  readonly inputReadBytes: number;
  readonly state: Uint8Array;
}

/** An execution with a goal. It "halts" when it has a `frame` to show, or when it must start again for a new `goal`. */
export class MovingExecution extends SteppedExecution {
  goal: Goal = { kind: "step", step: 0 };
  frame: Frame | undefined;
  /** The frame's scene, in a language that the debugger draws. */
  scene: Scene | undefined;
  checkpoints: Checkpoint[] = [];
  /** Checkpoints on the way to the goal may still take this many bytes. */
  private roomBytes = Number.POSITIVE_INFINITY;
  /** A frame looks one step ahead. This is what a move to that step needs, so that the move need not replay. */
  private ahead: { readonly step: number; readonly before: Observation } | undefined;
  private checkpointAfterMs = 0;
  private lastCheckpointMs = 0;
  private rewritesItself: boolean | undefined;
  private readonly positions = new Map<number, Position | undefined>();

  constructor(
    private readonly language: Language,
    source: string,
    seed: number,
    limits: ExecutionLimits,
  ) {
    super(language, source, seed, limits);
  }

  /** Restores a checkpoint, or returns false if another version wrote it. Call this before feeding input. */
  resume({ state }: Checkpoint): boolean {
    try {
      const { snapshot, outputTail } = deserialize(state);
      this.outputTail = outputTail;
      return this.restore(snapshot);
    } catch {
      return false;
    }
  }

  /** On the way to the goal, a checkpoint is taken only if it saves at least `checkpointAfterMs` of replaying. */
  setOut(goal: Goal, checkpointAfterMs: number, roomBytes: number = Number.POSITIVE_INFINITY): void {
    this.goal = goal;
    this.frame = undefined;
    this.scene = undefined;
    this.checkpoints = [];
    this.roomBytes = roomBytes;
    this.checkpointAfterMs = checkpointAfterMs;
    this.lastCheckpointMs = performance.now();
  }

  /** Says whether an execution that has not ended can get to this goal by going on. */
  canReach(goal: Goal): boolean {
    const { steps } = this;
    return (
      steps <= latestStart(goal) ||
      (goal.kind === "step" && goal.step === steps && this.ahead?.step === steps)
    );
  }

  save(): Uint8Array {
    return serialize({ snapshot: this.snapshot(), outputTail: this.outputTail });
  }

  takeCheckpoint(state: Uint8Array = this.save()): void {
    this.checkpoints.push({ step: this.steps, inputReadBytes: this.host.input.readBytes, state });
    this.lastCheckpointMs = performance.now();
  }

  override run(fuel: number): Pause {
    const { goal, steps } = this;
    if (goal.kind === "step") return steps < goal.step - 1 ? this.approach(goal, fuel) : this.arrive(goal);
    if (steps < goal.afterStep) return this.unlessEnded(this.advance(Math.min(fuel, goal.afterStep - steps)));
    const pause = goal.kind === "place" ? this.seekPlace(goal) : this.seekOutput(goal, fuel);
    if (pause.kind === "out_of_fuel") this.goal = { ...goal, afterStep: this.steps };
    return pause;
  }

  private approach({ step }: StepGoal, fuel: number): Pause {
    let distance = 1;
    while (step - distance * APPROACH_FACTOR > this.steps) distance *= APPROACH_FACTOR;
    const pause = this.advance(Math.min(fuel, step - distance - this.steps));
    const isAtCheckpointStep = pause.kind === "out_of_fuel" && distance > 1 && this.steps === step - distance;
    if (
      isAtCheckpointStep &&
      this.roomBytes > 0 &&
      performance.now() - this.lastCheckpointMs >= this.checkpointAfterMs
    ) {
      const state = this.save();
      this.roomBytes -= state.length;
      if (this.roomBytes >= 0) this.takeCheckpoint(state);
    }
    return this.unlessEnded(pause);
  }

  private arrive({ step }: StepGoal): Pause {
    const taken = this.ahead?.step === step ? this.ahead : undefined;
    const before = step === 0 ? undefined : (taken?.before ?? this.look());
    const pause = step === 0 ? this.advance(0) : taken ? OUT_OF_FUEL : this.takeStep();
    if (this.steps < step) return this.retargetHere("ended");
    const now = this.look();
    const plane = this.language.drawn === "everywhere" ? this.plane() : undefined;
    this.scene = plane && stillScene(plane, before?.way ?? [], pause.kind === "failed");
    const whatFollows =
      pause.kind === "halted" || pause.kind === "failed" ? { ending: pause } : this.lookAhead(now);
    this.frame = frameOf(sourceListing(this.source), before, now, whatFollows);
    return HALTED;
  }

  private lookAhead(now: Observation): Pick<Frame, "ending" | "obstacle"> {
    const from = this.steps;
    const pause = this.takeStep();
    if (pause.kind === "out_of_fuel") {
      this.ahead = { step: this.steps, before: now };
      return {};
    }
    if (this.steps === from) return pause.kind === "needs_input" ? { obstacle: pause } : { ending: pause };
    return pause.kind === "failed" && pause.status !== "step_limit" ? { obstacle: pause } : {};
  }

  private seekPlace({ line, column }: PlaceGoal): Pause {
    const deadlineMs = performance.now() + SEARCH_BURST_MS;
    let from = this.position(line);
    do {
      const stepsBefore = this.steps;
      const pause = this.takeStep();
      if (pause.kind === "halted" || pause.kind === "failed" || this.steps === stepsBefore)
        return this.retargetHere("ended");
      const to = this.position(line);
      const isMet =
        to?.line === line &&
        (column === undefined
          ? from?.line !== line || from.column >= to.column
          : column >= to.column && column < to.column + to.width);
      if (isMet) return this.retargetHere();
      from = to;
    } while (performance.now() < deadlineMs);
    return OUT_OF_FUEL;
  }

  private seekOutput({ isNear }: OutputGoal, fuel: number): Pause {
    const { output } = this.host;
    const deadlineMs = performance.now() + SEARCH_BURST_MS;
    do {
      const [afterStep, writtenBytes] = [this.steps, output.writtenBytes];
      const pause = isNear ? this.takeStep() : this.advance(Math.min(fuel, OUTPUT_STRIDE_STEPS));
      if (output.writtenBytes > writtenBytes && this.steps > afterStep) {
        if (isNear) return this.retargetHere();
        this.goal = { kind: "output", afterStep, isNear: true };
        return HALTED;
      }
      if (pause.kind !== "out_of_fuel") return this.retargetHere("ended");
    } while (performance.now() < deadlineMs);
    return OUT_OF_FUEL;
  }

  /** Locating is slow, so positions are cached. A program that rewrites itself is located afresh on the wanted line. */
  private position(wantedLine: number): Position | undefined {
    const place = this.place();
    const known = this.positions.get(place);
    this.rewritesItself ??= this.inspect().listing !== undefined;
    if (known !== undefined && (known.line !== wantedLine || !this.rewritesItself)) return known;
    const position = positionOf(this.locate());
    this.positions.set(place, position);
    return position;
  }

  private unlessEnded(pause: Pause): Pause {
    return pause.kind === "out_of_fuel" ? pause : this.retargetHere("ended");
  }

  /** Makes the step just taken the goal. Its frame needs the state before it, so the move must replay up to there. */
  private retargetHere(shortfall?: Shortfall): Pause {
    this.goal = { kind: "step", step: this.steps, shortfall };
    return HALTED;
  }
}
