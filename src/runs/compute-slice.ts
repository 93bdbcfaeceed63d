import { deserialize, serialize } from "node:v8";
import { Execution, type ExecutionLimits } from "../interpreters/execution.js";
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { type Language, OUT_OF_FUEL, type Pause } from "../interpreters/machine.js";
import { languageOfId } from "../interpreters/registry.js";
import { engineUseMs, hasRoomToGiveWay, stayOf } from "../queue/engine-residents.js";
import type { ThreadRequest } from "../queue/machine-thread.js";
import { keepResident, takeResident } from "../queue/resident.js";
import {
  loadInTime,
  type OutgrownResult,
  type SliceReport,
  saveWithin,
  unlessOutgrown,
} from "../queue/slice-budget.js";
import { startStopwatch, TimedExecution } from "../queue/timed-execution.js";
import { standardErrorWarnings } from "./standard-error.js";

/** A slow slice runs for at least this multiple of its loading time, so that a large program still makes progress. */
const MIN_RUN_PER_LOAD = 2;

/** The part of a thread's request that runs and debugger moves share. */
export interface ProgramRequest extends ThreadRequest {
  readonly languageId: string;
  readonly source: Uint8Array;
  readonly seed: number;
  readonly limits: ExecutionLimits & { readonly maxCpuMs: number };
  /** The input starts where the snapshot or the checkpoint stopped reading. */
  readonly input: Uint8Array;
  readonly hasInputEnded: boolean;
}

export interface SliceRequest extends ProgramRequest {
  readonly snapshot: Uint8Array | null;
  /** Where `input` starts in the run's whole input. */
  readonly inputStartByte?: number;
  /** How far earlier slices got, if there were any. Replaying up to there does not count against the time limit. */
  readonly reachedStep?: number | undefined;
  /** How far the run had got before Continue sent it back to the start. Up to there, its standard error was shown. */
  readonly shownStep?: number | undefined;
  readonly undoCount?: number;
}

export interface ComputedSlice extends SliceReport {
  readonly kind: "computed";
  readonly pause: Pause;
  /** The snapshot is null if the run cannot go on, or is over its budget. At the step limit, it is for Continue. */
  readonly snapshot: Uint8Array | null;
  readonly steps: number;
  readonly cpuMs: number;
  readonly inputReadBytes: number;
  readonly output: Uint8Array;
  readonly outputEndByte: number;
  readonly newWarnings: readonly Diagnostic[];
}

export type SliceResult =
  ComputedSlice | { readonly kind: "unusable_snapshot" } | { readonly kind: "aborted" };

/** A machine that has had to replay keeps the lane until it next waits, or it could be lost again and again. */
const rebuilt = new WeakSet<Execution>();

/** Computes one slice of a run. It runs in the machine thread, so it takes and returns only data. */
export function computeSlice(request: SliceRequest): SliceResult | OutgrownResult {
  return unlessOutgrown(() => {
    const loading = startStopwatch();
    const execution = findResident(request) ?? load(request);
    if (!(execution instanceof Execution)) return execution;
    const { input } = execution.host;
    input.feed(request.input.subarray(input.fedBytes - (request.inputStartByte ?? input.fedBytes)));
    if (request.hasInputEnded) input.end();
    return advance(execution, request, loading());
  });
}

/** A machine can neither change its step limit, which Continue raises, nor forget input that Undo takes back. */
function residentKeyOf({ residentKey, limits, undoCount = 0 }: SliceRequest): string | undefined {
  return residentKey && `${residentKey}/${limits.maxSteps}/${undoCount}`;
}

/** A resident is ahead of its run if its last slice was not stored, and that slice's output would then be lost. */
function findResident(request: SliceRequest): Execution | undefined {
  const { reachedStep = -1, inputStartByte = 0 } = request;
  return takeResident<Execution>(
    residentKeyOf(request),
    ({ steps, host }) => steps <= reachedStep && host.input.fedBytes >= inputStartByte,
    requireLanguage(request.languageId).engine !== undefined,
  );
}

function load(request: SliceRequest): Execution | Exclude<SliceResult, ComputedSlice> {
  const { seed, limits, maxHeldBytes, snapshot } = request;
  const language = requireLanguage(request.languageId);
  const source = sourceOfBytes(request.source);
  const execution = loadInTime(
    request,
    source,
    () => new Execution(language, source, seed, { ...limits, maxHeldBytes }),
  );
  if (execution === undefined) return { kind: "aborted" };
  return snapshot === null || tryRestore(execution, snapshot) ? execution : { kind: "unusable_snapshot" };
}

function advance(execution: Execution, request: SliceRequest, loadMs: number): SliceResult {
  const { host } = execution;
  const { limits, abortAfterMs, reachedStep = 0, shownStep = 0 } = request;
  const replayedStep = Math.max(reachedStep, shownStep);
  const sliceMs =
    abortAfterMs === undefined ? Math.max(request.sliceMs, MIN_RUN_PER_LOAD * loadMs) : request.sliceMs;
  const runFor = (timed: TimedExecution, ms: number): Pause | undefined =>
    abortAfterMs === undefined ? timed.runFor(ms) : timed.tryFor(ms, abortAfterMs);

  if (execution.steps < reachedStep) rebuilt.add(execution);
  const replay = new TimedExecution(execution, limits.maxCpuMs, 0, replayedStep);
  let pause = execution.steps < replayedStep ? runFor(replay, sliceMs) : OUT_OF_FUEL;
  // An earlier slice has reported what the replay wrote.
  host.errors.collect();
  const isFirstSlice = request.snapshot === null && request.reachedStep === undefined;
  const earlierWarningCount = isFirstSlice ? 0 : host.warnings.length;
  // Parsing and snapshots count as computing, or a large program could hold a lane far beyond its time limit.
  const timed = new TimedExecution(execution, limits.maxCpuMs, request.cpuMs + loadMs);
  if (pause?.kind === "out_of_fuel" && execution.steps >= replayedStep)
    pause = runFor(timed, sliceMs - replay.cpuMs);
  if (pause === undefined) return { kind: "aborted" };

  const isComputing = pause.kind === "out_of_fuel";
  const isPaused = isComputing || pause.kind === "needs_input";
  const canGoOn = isPaused || (pause.kind === "failed" && pause.status === "step_limit");
  const saving = startStopwatch();
  const snapshot = canGoOn
    ? saveWithin(request, isComputing, () => serialize(execution.snapshot()))
    : undefined;
  const holdsLane = isPaused && keep(execution, request, isComputing);
  return {
    kind: "computed",
    pause,
    snapshot: snapshot ?? null,
    savedBytes: snapshot?.length ?? 0,
    holdsLane,
    engineUseMs: engineUseMs(),
    steps: Math.max(execution.steps, reachedStep),
    cpuMs: timed.cpuMs + saving(),
    inputReadBytes: host.input.readBytes,
    output: host.output.collect(),
    outputEndByte: host.output.writtenBytes,
    newWarnings: [
      ...host.warnings.slice(earlierWarningCount),
      ...standardErrorWarnings(host.errors.collect()),
    ],
  };
}

/** Leaves a paused machine in its thread, and says whether its task must keep the lane so as not to lose it. */
function keep(execution: Execution, request: SliceRequest, isComputing: boolean): boolean {
  if (!isComputing) rebuilt.delete(execution);
  const canGiveWay = execution.isOnEngine && !rebuilt.has(execution) && hasRoomToGiveWay(execution);
  keepResident(residentKeyOf(request), execution, stayOf(execution, request, isComputing));
  return isComputing && request.residentKey !== undefined && !canGiveWay;
}

/** A snapshot that a newer Node wrote may not even deserialise. */
function tryRestore(execution: Execution, snapshot: Uint8Array): boolean {
  try {
    return execution.restore(deserialize(snapshot));
  } catch {
    return false;
  }
}

export function requireLanguage(id: string): Language {
  const language = languageOfId(id);
  if (language === undefined) throw new Error(`This worker does not know the language ${id}.`);
  return language;
}
