import { isUtf8 } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import { Execution, type Snapshot } from "../interpreters/execution.js";
import { failure } from "../interpreters/kit/diagnostic.js";
import { findLanguage } from "../interpreters/registry.js";
import type { SliceTimes } from "../queue/lanes.js";
import { TimedExecution } from "../queue/timed-execution.js";
import type { ThreadRequest } from "../runs/work.js";
import { judgeEntry } from "./judge/judge-entry.js";
import { type Prepared, prepare } from "./judge/prepare.js";
import type { Procedure, Trial, TrialResult } from "./judge/trial.js";
import { MAX_JUDGING_CPU_MS } from "./limits.js";
import type { Case, Program, Proposal, Rejection, Rules, Verdict } from "./shapes.js";

/** Raise it when `Progress` changes shape, or a procedure asks for other trials. */
const PROGRESS_VERSION = 2;
/** Tests are text, and decoding would make different bytes look the same. */
const NOT_TEXT = failure("runtime_error", { message: "The output is not UTF-8 text." });

export type Task =
  | { readonly proposal: Proposal }
  | { readonly entry: Program; readonly rules: Rules; readonly hidden: readonly Case[] };

export interface CasesRequest extends ThreadRequest, SliceTimes {
  readonly task: Task;
  readonly progress: Uint8Array | null;
  /** An earlier attempt at this slice never came back. */
  readonly isRetry?: boolean;
}

export type Conclusion = Verdict | Prepared | Rejection;
export type CasesResult = Conclusion | { readonly kind: "unfinished"; readonly progress: Uint8Array };

interface PausedTrial {
  readonly snapshot: Snapshot;
  readonly output: Uint8Array;
  readonly cpuMs: number;
}

interface Progress {
  readonly version: number;
  readonly results: TrialResult[];
  readonly paused?: PausedTrial | undefined;
}

/** Moves a judging on by one slice of time, which may hold many trials or part of one. Data in, data out. */
export function computeCases({ task, progress, sliceMs, abortAfterMs }: CasesRequest): CasesResult {
  const procedure: Procedure<Conclusion> =
    "proposal" in task ? prepare(task.proposal) : judgeEntry(task.entry, task.rules, task.hidden);
  let { results, paused } = readProgress(progress);
  let step = procedure.next();
  for (const result of results) step = procedure.next(result);

  const endMs = performance.now() + sliceMs;
  while (!step.done) {
    const spentMs = results.reduce((sum, { cpuMs }) => sum + cpuMs, paused?.cpuMs ?? 0);
    if (spentMs >= MAX_JUDGING_CPU_MS) return { kind: "ended", status: "over_budget" };
    const reached = runTrial(step.value, paused, { sliceMs: endMs - performance.now(), abortAfterMs });
    if (reached === undefined || "snapshot" in reached) return unfinished(results, reached);
    paused = undefined;
    results.push(reached);
    step = procedure.next(reached);
    if (!step.done && performance.now() >= endMs) return unfinished(results, undefined);
  }
  return step.value;
}

/** Gives nothing if it was stuck in one step for too long, and must start again. */
function runTrial(
  { program, input, seed, limits, accepts }: Trial,
  paused: PausedTrial | undefined,
  { sliceMs, abortAfterMs }: SliceTimes,
): TrialResult | PausedTrial | undefined {
  const language = findLanguage(program.language);
  if (language === undefined) throw new Error(`This worker does not know the language ${program.language}.`);
  const maxSteps = Math.min(limits.maxSteps, language.defaultMaxSteps);
  const execution = new Execution(language, program.code, seed, { ...limits, maxSteps });
  const earlier = paused !== undefined && execution.restore(paused.snapshot) ? paused : undefined;
  const { host } = execution;
  host.input.feed(Buffer.from(input).subarray(host.input.readBytes));
  host.input.end();

  const timed = new TimedExecution(execution, limits.maxCpuMs, earlier?.cpuMs ?? 0);
  const pause = abortAfterMs === undefined ? timed.runFor(sliceMs) : timed.tryFor(sliceMs, abortAfterMs);
  if (pause === undefined) return undefined;
  const bytes = Buffer.concat([earlier?.output ?? new Uint8Array(), host.output.collect()]);
  if (pause.kind === "out_of_fuel")
    return { snapshot: execution.snapshot(), output: bytes, cpuMs: timed.cpuMs };
  const output = bytes.toString();
  const isAccepted = accepts?.(output) ?? false;
  const failed = pause.kind === "failed" ? pause : isUtf8(bytes) ? undefined : NOT_TEXT;
  return {
    output: isAccepted ? "" : output,
    isAccepted,
    steps: execution.steps,
    cpuMs: timed.cpuMs,
    failure: failed,
  };
}

function unfinished(results: TrialResult[], paused: PausedTrial | undefined): CasesResult {
  const progress: Progress = { version: PROGRESS_VERSION, results, paused };
  return { kind: "unfinished", progress: serialize(progress) };
}

/** Progress that cannot be read is only time lost. */
function readProgress(bytes: Uint8Array | null): Progress {
  const none = { version: PROGRESS_VERSION, results: [] };
  try {
    const progress: Progress = bytes === null ? none : deserialize(bytes);
    return progress.version === PROGRESS_VERSION ? progress : none;
  } catch {
    return none;
  }
}

/** The same with no services and no turns to take. */
export function computeToEnd(task: Task): Conclusion {
  const request = { task, limits: { maxCpuMs: 0 }, cpuMs: 0, sliceMs: Number.POSITIVE_INFINITY };
  for (let progress: Uint8Array | null = null; ; ) {
    const result = computeCases({ ...request, progress });
    if (result.kind !== "unfinished") return result;
    progress = result.progress;
  }
}
