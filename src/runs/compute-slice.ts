import { deserialize, serialize } from "node:v8";
import { Execution, type ExecutionLimits } from "../interpreters/execution.js";
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import type { Language, Pause } from "../interpreters/machine.js";
import { findLanguage } from "../interpreters/registry.js";
import type { ThreadRequest } from "../queue/machine-thread.js";
import { startStopwatch, TimedExecution } from "../queue/timed-execution.js";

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
}

export interface ComputedSlice {
  readonly kind: "computed";
  readonly pause: Pause;
  /** The snapshot is null if the run cannot go on. A run at its step limit has one, for Continue. */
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

/** Computes one slice of a run. It runs in the machine thread, so it takes and returns only data. */
export function computeSlice(request: SliceRequest): SliceResult {
  const language = requireLanguage(request.languageId);
  const loading = startStopwatch();
  const source = Buffer.from(request.source).toString();
  const execution = new Execution(language, source, request.seed, request.limits);
  const { host } = execution;
  if (request.snapshot !== null && !tryRestore(execution, request.snapshot))
    return { kind: "unusable_snapshot" };
  const earlierWarningCount = request.snapshot === null ? 0 : host.warnings.length;
  host.input.feed(request.input);
  if (request.hasInputEnded) host.input.end();

  // Parsing and snapshots count as computing, or a large program could hold a lane far beyond its time limit.
  const loadMs = loading();
  const timed = new TimedExecution(execution, request.limits.maxCpuMs, request.cpuMs + loadMs);
  const { sliceMs, abortAfterMs } = request;
  const pause =
    abortAfterMs === undefined
      ? timed.runFor(Math.max(sliceMs, MIN_RUN_PER_LOAD * loadMs))
      : timed.tryFor(sliceMs, abortAfterMs);
  if (pause === undefined) return { kind: "aborted" };
  const canGoOn = pause.kind === "failed" ? pause.status === "step_limit" : pause.kind !== "halted";
  const saving = startStopwatch();
  const snapshot = canGoOn ? serialize(execution.snapshot()) : null;
  return {
    kind: "computed",
    pause,
    snapshot,
    steps: execution.steps,
    cpuMs: timed.cpuMs + saving(),
    inputReadBytes: host.input.readBytes,
    output: host.output.collect(),
    outputEndByte: host.output.writtenBytes,
    newWarnings: host.warnings.slice(earlierWarningCount),
  };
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
  const language = findLanguage(id);
  if (language === undefined) throw new Error(`This worker does not know the language ${id}.`);
  return language;
}
