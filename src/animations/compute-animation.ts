import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { collectGarbage, takeResident } from "../queue/resident.js";
import { type OutgrownResult, type SliceReport, unlessOutgrown } from "../queue/slice-budget.js";
import { interruptAfter, startStopwatch } from "../queue/timed-execution.js";
import { type ProgramRequest, requireLanguage } from "../runs/compute-slice.js";
import { Film, type Progress } from "./film.js";
import { type Extent, findExtent, MAX_STUCK_MS, makePlan, type Plan } from "./plan.js";
import { type AnimatedProgram, Playback } from "./playback.js";
import { MAX_ANIMATED_STEPS } from "./schedule.js";

/** A slice draws for at least this multiple of the time that it took to catch up, so that most of it is progress. */
const MIN_DRAWING_PER_REPLAY = 2;

export interface AnimationRequest extends ProgramRequest {
  /** The first slice makes the plan, and each later one draws. */
  readonly plan: Plan | null;
  readonly progress: Progress | null;
}

export interface DrawnPart extends SliceReport {
  readonly kind: "drawn";
  readonly bytes: Uint8Array;
  readonly progress: Progress;
  readonly shownTexts: readonly string[];
  /** The alt text comes with the last part. */
  readonly description: string | undefined;
  readonly cpuMs: number;
}

export type AnimationResult =
  { readonly kind: "planned"; readonly plan: Plan; readonly cpuMs: number } | DrawnPart | Unfit;

type Unfit = { readonly kind: "too_slow" | "not_loaded" };

const TOO_SLOW = { kind: "too_slow" } as const;

/** Computes one slice of an animation. No machine is kept between slices, since playing it again is cheap. */
export function computeAnimation(request: AnimationRequest): AnimationResult | OutgrownResult {
  const { seed, limits, maxHeldBytes, input, hasInputEnded, plan } = request;
  // In the large lane, another task's machine must leave the thread first.
  takeResident(request.residentKey, () => false);
  const program: AnimatedProgram = {
    language: requireLanguage(request.languageId),
    source: sourceOfBytes(request.source),
    seed,
    limits: { ...limits, maxHeldBytes },
    input,
    hasInputEnded,
  };
  return unlessOutgrown(() =>
    plan === null ? planSlice(program, request) : drawSlice(program, plan, request),
  );
}

function planSlice(program: AnimatedProgram, request: AnimationRequest): AnimationResult {
  const stopwatch = startStopwatch();
  const extent = playOnce(program);
  if ("kind" in extent) return extent;
  // A thread has room for one machine, so the first must go before the second is loaded.
  collectGarbage();
  const plan = interruptAfter(MAX_STUCK_MS, () => makePlan(program, extent));
  return plan === undefined ? TOO_SLOW : { kind: "planned", plan, cpuMs: request.cpuMs + stopwatch() };
}

function playOnce(program: AnimatedProgram): Extent | Unfit {
  const playback = interruptAfter(MAX_STUCK_MS, () => new Playback(program));
  if (playback?.loadFailure !== undefined) return { kind: "not_loaded" };
  return (playback && findExtent(playback, MAX_ANIMATED_STEPS)) ?? TOO_SLOW;
}

function drawSlice(program: AnimatedProgram, plan: Plan, request: AnimationRequest): AnimationResult {
  const stopwatch = startStopwatch();
  const startMs = performance.now();
  const film = new Film(program, plan, request.progress ?? undefined);
  const parts: Uint8Array[] = [];
  for (let sliceMs: number | undefined; ; ) {
    const part = film.drawNext();
    const { progress, isDone } = film;
    const cpuMs = request.cpuMs + stopwatch();
    if (part === undefined || progress === undefined || cpuMs > request.limits.maxCpuMs) return TOO_SLOW;
    parts.push(part);
    const elapsedMs = performance.now() - startMs;
    sliceMs ??= Math.max(
      request.sliceMs,
      request.progress === null ? 0 : (1 + MIN_DRAWING_PER_REPLAY) * elapsedMs,
    );
    if (!isDone && elapsedMs < sliceMs) continue;
    const bytes = Buffer.concat(parts);
    return {
      kind: "drawn",
      bytes,
      progress,
      shownTexts: film.shownTexts,
      description: isDone ? film.describe() : undefined,
      cpuMs,
      savedBytes: bytes.length,
    };
  }
}
