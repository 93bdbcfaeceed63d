import { isUtf8 } from "node:buffer";
import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { Execution, type Snapshot } from "../interpreters/execution.js";
import { failure } from "../interpreters/kit/diagnostic.js";
import { stayOf } from "../queue/engine-residents.js";
import type { ThreadRequest } from "../queue/machine-thread.js";
import { keepResident, takeResident } from "../queue/resident.js";
import {
  loadInTime,
  type OutgrownResult,
  type SliceBudget,
  type SliceReport,
  saveWithin,
  unlessOutgrown,
} from "../queue/slice-budget.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { requireLanguage } from "../runs/compute-slice.js";
import { withStandardError } from "../runs/standard-error.js";
import { judgeEntry } from "./judge/judge-entry.js";
import { type Prepared, prepare } from "./judge/prepare.js";
import type { Procedure, Trial, TrialResult } from "./judge/trial.js";
import { MAX_JUDGING_CPU_MS, stepsAllowed } from "./limits.js";
import type { Case, Checker, Program, Proposal, Rejection, Rules, Verdict } from "./shapes.js";

/** Raise this version when `Progress` changes shape, or when a procedure asks for different trials. */
const PROGRESS_VERSION = 3;
/** Output must be UTF-8, because decoding would make different invalid bytes look the same. */
const NOT_TEXT = failure("runtime_error", { message: "The output is not UTF-8 text." });
const CHECKER_OVER_BUDGET: TrialResult = {
  output: "",
  isAccepted: false,
  steps: 0,
  cpuMs: 0,
  isChecker: true,
  failure: failure("time_limit", {
    message: `On all the tests together, a checker may take ${MAX_JUDGING_CPU_MS / 1000} s of computing.`,
  }),
};

/** A judging checks either a proposed challenge or an entry. */
export type Subject =
  | { readonly kind: "proposal"; readonly proposal: Proposal }
  | {
      readonly kind: "entry";
      readonly entry: Program;
      readonly rules: Rules;
      readonly hidden: readonly Case[];
      readonly checker?: Checker | undefined;
    };

export interface JudgingRequest extends ThreadRequest {
  readonly subject: Subject;
  readonly progress: Uint8Array | null;
  /** The checker and the entry get slices of their own, so that it is known which of them ends a thread. */
  readonly isIsolating?: boolean;
}

export type Conclusion = Verdict | Prepared | Rejection;
export type JudgingResult = Conclusion | Unfinished;

interface Unfinished extends SliceReport {
  readonly kind: "unfinished";
  readonly progress: Uint8Array;
  readonly isCheckerNext?: boolean;
}

interface TrialSoFar {
  readonly output: Uint8Array;
  readonly cpuMs: number;
}

interface LoadedTrial extends TrialSoFar {
  readonly execution: Execution;
}

/** A trial that was stuck in one step for too long is paused with no state, and so starts again. */
type TrialProgress =
  | { readonly kind: "paused"; readonly loaded?: LoadedTrial }
  | { readonly kind: "ended"; readonly result: TrialResult };

interface Progress {
  readonly version: number;
  readonly results: TrialResult[];
  readonly paused?: (TrialSoFar & { readonly snapshot: Snapshot }) | undefined;
  /** A trial that was left in its thread is found by this id, which no other trial has. */
  readonly resident?: { readonly id: string; readonly cpuMs: number } | undefined;
}

/** Computes one slice of a judging in the machine thread. A slice may hold many trials, or part of one trial. */
export function computeJudging(request: JudgingRequest): JudgingResult | OutgrownResult {
  return unlessOutgrown(() => judge(request));
}

/** Computes a whole judging at once, with no database or queue. */
export function computeToEnd(subject: Subject): Conclusion {
  const request = { subject, limits: { maxCpuMs: 0 }, cpuMs: 0, sliceMs: Number.POSITIVE_INFINITY };
  for (let progress: Uint8Array | null = null; ; ) {
    const result = judge({ ...request, progress });
    if (result.kind !== "unfinished") return result;
    progress = result.progress;
  }
}

function judge(request: JudgingRequest): JudgingResult {
  const { subject } = request;
  const procedure: Procedure<Conclusion> =
    subject.kind === "proposal"
      ? prepare(subject.proposal)
      : judgeEntry(subject.entry, subject.rules, subject.hidden, subject.checker);
  let progress = readProgress(request.progress);
  const { results } = progress;
  let next = procedure.next();
  for (const result of results) next = procedure.next(result);

  const endMs = performance.now() + request.sliceMs;
  while (!next.done) {
    const { paused, resident } = progress;
    const { isChecker = false } = next.value;
    const isOverBudget =
      timeSpentMs(results, isChecker) + ((paused ?? resident)?.cpuMs ?? 0) >= MAX_JUDGING_CPU_MS;
    if (isOverBudget && !isChecker) return { kind: "ended", status: "over_budget" };
    const reached: TrialProgress = isOverBudget
      ? { kind: "ended", result: CHECKER_OVER_BUDGET }
      : runTrial(next.value, progress, { ...request, sliceMs: endMs - performance.now() });
    progress = { version: PROGRESS_VERSION, results };
    if (reached.kind === "paused") {
      const saved = reached.loaded ? pauseTrial(request, progress, reached.loaded) : unfinished(progress);
      return { ...saved, isCheckerNext: isChecker };
    }
    addResult(results, reached.result);
    next = procedure.next(reached.result);
    if (next.done) break;
    const { isChecker: isCheckerNext = false } = next.value;
    // The end of a resident's trial is a chance to let someone else have the large lane.
    if (performance.now() >= endMs || resident !== undefined || request.isIsolating)
      return { ...unfinished(progress), isCheckerNext };
  }
  return next.value;
}

/** The checker has a budget of its own, so that a slow checker cannot use up an entry's. */
function timeSpentMs(results: readonly TrialResult[], isChecker: boolean): number {
  return results.reduce((sum, each) => sum + ((each.isChecker ?? false) === isChecker ? each.cpuMs : 0), 0);
}

function addResult(results: TrialResult[], result: TrialResult): void {
  const checked = result.isChecker && result.isAccepted ? results.pop() : undefined;
  results.push(...(checked ? [{ ...checked, output: "" }] : []), result);
}

function runTrial(trial: Trial, progress: Progress, budget: SliceBudget): TrialProgress {
  const { residentKey, sliceMs, abortAfterMs } = budget;
  const key = residentKey && `${residentKey}/${progress.resident?.id}`;
  const isOnEngine = requireLanguage(trial.program.language).engine !== undefined;
  const earlier =
    takeResident<LoadedTrial>(key, () => true, isOnEngine) ?? loadTrial(trial, progress, budget);
  if (earlier === undefined) return { kind: "paused" };
  const { execution } = earlier;
  const timed = new TimedExecution(execution, trial.limits.maxCpuMs, earlier.cpuMs);
  const pause = abortAfterMs === undefined ? timed.runFor(sliceMs) : timed.tryFor(sliceMs, abortAfterMs);
  if (pause === undefined) return { kind: "paused" };
  const bytes = Buffer.concat([earlier.output, execution.host.output.collect()]);
  if (pause.kind === "out_of_fuel")
    return { kind: "paused", loaded: { execution, output: bytes, cpuMs: timed.cpuMs } };
  const output = bytes.toString();
  const crash =
    pause.kind === "failed" ? withStandardError(pause, execution.host.errors.collect()) : undefined;
  const failed = crash ?? (isUtf8(bytes) ? undefined : NOT_TEXT);
  const isAccepted = failed === undefined && trial.accepts?.(output) === true;
  const result = { output: isAccepted ? "" : output, isAccepted, steps: execution.steps, cpuMs: timed.cpuMs };
  return { kind: "ended", result: { ...result, failure: failed, isChecker: trial.isChecker } };
}

function loadTrial(
  { program, input, seed, limits }: Trial,
  { paused }: Progress,
  budget: SliceBudget,
): LoadedTrial | undefined {
  const language = requireLanguage(program.language);
  const maxSteps = stepsAllowed(limits, language);
  const allowed = { ...limits, maxSteps, maxHeldBytes: budget.maxHeldBytes };
  const execution = loadInTime(
    budget,
    program.code,
    () => new Execution(language, program.code, seed, allowed),
  );
  if (execution === undefined) return undefined;
  const earlier = paused !== undefined && execution.restore(paused.snapshot) ? paused : undefined;
  const { host } = execution;
  host.input.feed(Buffer.from(input).subarray(host.input.readBytes));
  host.input.end();
  return { execution, output: earlier?.output ?? new Uint8Array(), cpuMs: earlier?.cpuMs ?? 0 };
}

function pauseTrial(budget: ThreadRequest, progress: Progress, loaded: LoadedTrial): Unfinished {
  const { execution, output, cpuMs } = loaded;
  if (budget.residentKey !== undefined) {
    const id = randomUUID();
    keepResident(`${budget.residentKey}/${id}`, loaded, stayOf(execution, budget, true));
    return { ...unfinished({ ...progress, resident: { id, cpuMs } }), holdsLane: true };
  }
  const withTrial = saveWithin(budget, true, () =>
    serialize({ ...progress, paused: { snapshot: execution.snapshot(), output, cpuMs } } satisfies Progress),
  );
  return withTrial
    ? { kind: "unfinished", progress: withTrial, savedBytes: withTrial.length }
    : unfinished(progress);
}

function unfinished(progress: Progress): Unfinished {
  const bytes = serialize(progress);
  return { kind: "unfinished", progress: bytes, savedBytes: bytes.length };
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
