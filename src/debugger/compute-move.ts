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

export interface ComputedMove {
  readonly kind: "computed";
  /** The goal as it stands after this slice. The next slice starts from this goal. */
  readonly goal: Goal;
  /** There is a frame only once the move has arrived. */
  readonly frame: Frame | undefined;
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
export function computeMove(request: MoveRequest): MoveResult {
  const { limits, abortAfterMs = Number.POSITIVE_INFINITY } = request;
  const checkpoints: Checkpoint[] = [];
  let { goal, checkpoint, cpuMs, sliceMs: leftMs } = request;
  for (;;) {
    const execution = loadExecution(request, checkpoint);
    if (execution === undefined) return { kind: "unusable_checkpoint" };
    execution.setOut(goal, Math.min(CHECKPOINT_AFTER_MS, request.sliceMs));
    const timed = new TimedExecution(execution, limits.maxCpuMs, cpuMs);
    const pause = timed.tryFor(leftMs, abortAfterMs);
    if (pause === undefined) return { kind: "aborted" };

    const { frame, steps } = execution;
    if (pause.kind !== "halted") execution.takeCheckpoint();
    // A move that is out of time ends one step after its last checkpoint, the first step which that can show.
    goal =
      pause.kind === "failed" ? { kind: "step", step: steps + 1, shortfall: "out_of_time" } : execution.goal;
    checkpoints.push(...execution.checkpoints);
    leftMs -= timed.cpuMs - cpuMs;
    cpuMs = timed.cpuMs;

    const startStep = latestStart(goal);
    const canStartHere = (request.checkpoint?.step ?? 0) <= startStep;
    if (frame !== undefined || pause.kind !== "halted" || leftMs <= 0 || !canStartHere)
      return { kind: "computed", goal, frame, checkpoints, steps, cpuMs };
    checkpoint = checkpoints.findLast(({ step }) => step <= startStep) ?? request.checkpoint;
  }
}

function loadExecution(
  request: MoveRequest,
  checkpoint: Checkpoint | undefined,
): MovingExecution | undefined {
  const language = requireLanguage(request.languageId);
  const source = Buffer.from(request.source).toString();
  const execution = new MovingExecution(language, source, request.seed, request.limits);
  if (checkpoint !== undefined && !execution.resume(checkpoint)) return undefined;
  const { input } = execution.host;
  input.feed(request.input.subarray(input.readBytes - (request.checkpoint?.inputReadBytes ?? 0)));
  if (request.hasInputEnded) input.end();
  return execution;
}
