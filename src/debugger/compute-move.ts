import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import type { Scene } from "../pictures/scene.js";
import { keepResident, takeResident } from "../queue/resident.js";
import {
  loadInTime,
  type OutgrownResult,
  type SliceReport,
  saveWithin,
  unlessOutgrown,
} from "../queue/slice-budget.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { type ProgramRequest, requireLanguage } from "../runs/compute-slice.js";
import type { Frame } from "./frame.js";
import { type Goal, latestStart } from "./goal.js";
import { type Checkpoint, MovingExecution } from "./moving-execution.js";

/** Replaying for less than this is quicker than storing a checkpoint and reading it back. */
const CHECKPOINT_AFTER_MS = 2;

export interface MoveRequest extends ProgramRequest {
  readonly goal: Goal;
  /** Any checkpoint at or before the goal's `latestStart` will do. The input begins where it stopped reading. */
  readonly checkpoint: Checkpoint | undefined;
}

export interface ComputedMove extends SliceReport {
  readonly kind: "computed";
  /** The goal as it stands after this slice. The next slice starts from this goal. */
  readonly goal: Goal;
  /** There is a frame only once the move has arrived. */
  readonly frame: Frame | undefined;
  /** In a language that the debugger draws, the frame has a scene. `draw-move.ts` turns that into a PNG file. */
  readonly scene?: Scene | undefined;
  readonly picture?: Uint8Array;
  /** The checkpoints are in the order in which they were taken. */
  readonly checkpoints: readonly Checkpoint[];
  readonly steps: number;
  readonly cpuMs: number;
}

export type MoveResult =
  | ComputedMove
  | { readonly kind: "unusable_checkpoint" }
  /** One step outlasted the slice's `abortAfterMs`, or the time limit. */
  | { readonly kind: "aborted" };

/** Computes one slice of a move. It runs in the machine thread, so it takes and returns only data. */
export function computeMove(request: MoveRequest): MoveResult | OutgrownResult {
  return unlessOutgrown(() => move(request));
}

function move(request: MoveRequest): MoveResult {
  const {
    limits,
    residentKey,
    abortAfterMs = Number.POSITIVE_INFINITY,
    maxSnapshotBytes = Number.POSITIVE_INFINITY,
  } = request;
  const isResident = residentKey !== undefined;
  const checkpoints: Checkpoint[] = [];
  let { goal, checkpoint, cpuMs, sliceMs: leftMs } = request;
  for (let savedBytes = 0; ; ) {
    const execution = findResident(request) ?? load(request, checkpoint);
    if (!(execution instanceof MovingExecution)) return execution;
    feed(execution, request);
    if (hasRunPastStop(execution, goal)) goal = { kind: "step", step: execution.steps + 1 };
    execution.setOut(
      goal,
      Math.min(CHECKPOINT_AFTER_MS, request.sliceMs),
      isResident ? 0 : maxSnapshotBytes - savedBytes,
    );
    const timed = new TimedExecution(execution, limits.maxCpuMs, cpuMs);
    const pause = timed.tryFor(leftMs, abortAfterMs);
    if (pause === undefined) return { kind: "aborted" };

    const { frame, steps } = execution;
    const isUnderWay = pause.kind !== "halted";
    const state = isUnderWay ? saveWithin(request, true, () => execution.save()) : undefined;
    if (state !== undefined) execution.takeCheckpoint(state);
    if (!execution.hasEnded) keepResident(residentKey, execution);
    // A move that is out of time ends one step after its last checkpoint, the first step which that can show.
    goal =
      pause.kind === "failed" ? { kind: "step", step: steps + 1, shortfall: "out_of_time" } : execution.goal;
    checkpoints.push(...execution.checkpoints);
    savedBytes = checkpoints.reduce((sum, each) => sum + each.state.length, 0);
    leftMs -= timed.cpuMs - cpuMs;
    // A resident that has found its step has no checkpoint near, so it gets its time anew to come back there.
    cpuMs = isResident && !isUnderWay && frame === undefined ? 0 : timed.cpuMs;

    const startStep = latestStart(goal);
    const canStartHere = !isResident && (request.checkpoint?.step ?? 0) <= startStep;
    if (frame !== undefined || isUnderWay || leftMs <= 0 || !canStartHere)
      return {
        kind: "computed",
        goal,
        frame,
        scene: execution.scene,
        checkpoints,
        steps,
        cpuMs,
        savedBytes,
        holdsLane: isResident && isUnderWay,
      };
    checkpoint = checkpoints.findLast(({ step }) => step <= startStep) ?? request.checkpoint;
  }
}

function findResident({ residentKey, goal, checkpoint }: MoveRequest): MovingExecution | undefined {
  return takeResident<MovingExecution>(
    residentKey,
    (execution) =>
      (execution.canReach(goal) || hasRunPastStop(execution, goal)) &&
      execution.steps >= (checkpoint?.step ?? 0),
  );
}

/** The slice that Stop outdated has taken a resident further, and going back from there would replay the whole move. */
function hasRunPastStop(execution: MovingExecution, goal: Goal): boolean {
  const isStop = goal.kind === "step" && goal.isStop === true;
  return isStop && execution.frame === undefined && !execution.canReach(goal);
}

function load(
  request: MoveRequest,
  checkpoint: Checkpoint | undefined,
): MovingExecution | Exclude<MoveResult, ComputedMove> {
  const { seed, limits, maxHeldBytes } = request;
  const language = requireLanguage(request.languageId);
  const source = sourceOfBytes(request.source);
  const execution = loadInTime(
    request,
    source,
    () => new MovingExecution(language, source, seed, { ...limits, maxHeldBytes }),
  );
  if (execution === undefined) return { kind: "aborted" };
  return checkpoint === undefined || execution.resume(checkpoint)
    ? execution
    : { kind: "unusable_checkpoint" };
}

function feed({ host: { input } }: MovingExecution, request: MoveRequest): void {
  input.feed(request.input.subarray(input.fedBytes - (request.checkpoint?.inputReadBytes ?? 0)));
  if (request.hasInputEnded) input.end();
}
