import { isUtf8 } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import { Execution, type Snapshot } from "../interpreters/execution.js";
import { failure } from "../interpreters/kit/diagnostic.js";
import type { SliceTimes } from "../queue/lanes.js";
import type { ThreadRequest } from "../queue/machine-thread.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { requireLanguage } from "../runs/compute-slice.js";
import { judgeEntry } from "./judge/judge-entry.js";
import { type Prepared, prepare } from "./judge/prepare.js";
import type { Procedure, Trial, TrialResult } from "./judge/trial.js";
import { MAX_JUDGING_CPU_MS } from "./limits.js";
import type { Case, Program, Proposal, Rejection, Rules, Verdict } from "./shapes.js";

/** Raise this version when `Progress` changes shape, or when a procedure asks for different trials. */
const PROGRESS_VERSION = 2;
/** Output must be UTF-8, because decoding would make different invalid bytes look the same. */
const NOT_TEXT = failure("runtime_error", { message: "The output is not UTF-8 text." });

/** A judging checks either a proposed challenge or an entry. */
export type Subject =
  | { readonly kind: "proposal"; readonly proposal: Proposal }
  | {
      readonly kind: "entry";
      readonly entry: Program;
      readonly rules: Rules;
      readonly hidden: readonly Case[];
    };

export interface JudgingRequest extends ThreadRequest {
  readonly subject: Subject;
  readonly progress: Uint8Array | null;
}

export type Conclusion = Verdict | Prepared | Rejection;
export type JudgingResult = Conclusion | { readonly kind: "unfinished"; readonly progress: Uint8Array };

interface PausedTrial {
  readonly snapshot: Snapshot;
  readonly output: Uint8Array;
  readonly cpuMs: number;
}

/** A trial that was stuck in one step for too long is paused with no state, and so starts again. */
type TrialProgress =
  | { readonly kind: "paused"; readonly paused?: PausedTrial }
  | { readonly kind: "ended"; readonly result: TrialResult };

interface Progress {
  readonly version: number;
  readonly results: TrialResult[];
  readonly paused?: PausedTrial | undefined;
}

/** Computes one slice of a judging in the machine thread. A slice may hold many trials, or part of one trial. */
export function computeJudging({ subject, progress, sliceMs, abortAfterMs }: JudgingRequest): JudgingResult {
  const procedure: Procedure<Conclusion> =
    subject.kind === "proposal"
      ? prepare(subject.proposal)
      : judgeEntry(subject.entry, subject.rules, subject.hidden);
  let { results, paused } = readProgress(progress);
  let next = procedure.next();
  for (const result of results) next = procedure.next(result);

  const endMs = performance.now() + sliceMs;
  while (!next.done) {
    const spentMs = results.reduce((sum, { cpuMs }) => sum + cpuMs, paused?.cpuMs ?? 0);
    if (spentMs >= MAX_JUDGING_CPU_MS) return { kind: "ended", status: "over_budget" };
    const reached = runTrial(next.value, paused, { sliceMs: endMs - performance.now(), abortAfterMs });
    if (reached.kind === "paused") return unfinished(results, reached.paused);
    paused = undefined;
    results.push(reached.result);
    next = procedure.next(reached.result);
    if (!next.done && performance.now() >= endMs) return unfinished(results, undefined);
  }
  return next.value;
}

/** Computes a whole judging at once, with no database or queue. */
export function computeToEnd(subject: Subject): Conclusion {
  const request = { subject, limits: { maxCpuMs: 0 }, cpuMs: 0, sliceMs: Number.POSITIVE_INFINITY };
  for (let progress: Uint8Array | null = null; ; ) {
    const result = computeJudging({ ...request, progress });
    if (result.kind !== "unfinished") return result;
    progress = result.progress;
  }
}

function runTrial(
  { program, input, seed, limits, accepts }: Trial,
  paused: PausedTrial | undefined,
  { sliceMs, abortAfterMs }: SliceTimes,
): TrialProgress {
  const language = requireLanguage(program.language);
  const maxSteps = Math.min(limits.maxSteps, language.defaultMaxSteps);
  const execution = new Execution(language, program.code, seed, { ...limits, maxSteps });
  const earlier = paused !== undefined && execution.restore(paused.snapshot) ? paused : undefined;
  const { host } = execution;
  host.input.feed(Buffer.from(input).subarray(host.input.readBytes));
  host.input.end();

  const timed = new TimedExecution(execution, limits.maxCpuMs, earlier?.cpuMs ?? 0);
  const pause = abortAfterMs === undefined ? timed.runFor(sliceMs) : timed.tryFor(sliceMs, abortAfterMs);
  if (pause === undefined) return { kind: "paused" };
  const bytes = Buffer.concat([earlier?.output ?? new Uint8Array(), host.output.collect()]);
  if (pause.kind === "out_of_fuel")
    return { kind: "paused", paused: { snapshot: execution.snapshot(), output: bytes, cpuMs: timed.cpuMs } };
  const output = bytes.toString();
  const isAccepted = accepts?.(output) ?? false;
  const failed = pause.kind === "failed" ? pause : isUtf8(bytes) ? undefined : NOT_TEXT;
  const result = { output: isAccepted ? "" : output, isAccepted, steps: execution.steps, cpuMs: timed.cpuMs };
  return { kind: "ended", result: { ...result, failure: failed } };
}

function unfinished(results: TrialResult[], paused: PausedTrial | undefined): JudgingResult {
  const progress: Progress = { version: PROGRESS_VERSION, results, paused };
  return { kind: "unfinished", progress: serialize(progress) };
}

/** Progress is a cache, so a judging whose progress cannot be read starts again. */
function readProgress(bytes: Uint8Array | null): Progress {
  const none = { version: PROGRESS_VERSION, results: [] };
  try {
    const progress: Progress = bytes === null ? none : deserialize(bytes);
    return progress.version === PROGRESS_VERSION ? progress : none;
  } catch {
    return none;
  }
}
