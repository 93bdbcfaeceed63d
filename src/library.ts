// This is what `import … from "tarpit-bot"` gives, and later releases must keep all of it. The types are written
// out here, apart from the interpreters' own, so that the interpreters stay free to change. See docs/library.md.
import { randomInt } from "node:crypto";
import { setImmediate as letOthersRun } from "node:timers/promises";
import { isUint8Array } from "node:util/types";
import { Execution } from "./interpreters/execution.js";
import { MAX_SEED } from "./interpreters/host/random.js";
import { type Failure, failure } from "./interpreters/kit/diagnostic.js";
import { describeBytes } from "./interpreters/kit/text.js";
import type { Pause } from "./interpreters/machine.js";
import { describeUnknownLanguage, findLanguage, LANGUAGES } from "./interpreters/registry.js";
import { TimedExecution } from "./queue/timed-execution.js";
import { MAX_BYTES_SETTING, MAX_CPU_SECONDS_SETTING, readLimits } from "./settings/limits.js";
import { decodeSource } from "./text/decode.js";

/** A slice blocks the event loop, and a delay of this length goes unnoticed. */
const DEFAULT_SLICE_MS = 20;
const MAX_CPU_MS = 1000 * MAX_CPU_SECONDS_SETTING;

export interface LanguageInfo {
  readonly id: string;
  readonly name: string;
  readonly aliases: readonly string[];
  readonly extensions: readonly string[];
  readonly summary: string;
}

export interface RunOptions {
  /** The seed makes random numbers repeatable. It is random unless it is given. */
  readonly seed?: number | undefined;
  readonly maxSteps?: number | undefined;
  readonly maxCpuMs?: number | undefined;
  readonly maxMemoryBytes?: number | undefined;
  readonly maxOutputBytes?: number | undefined;
  readonly maxSourceBytes?: number | undefined;
}

export interface ProgramError {
  /** This names the failure, as in `syntax_error` or `step_limit`. A later release may add names. */
  readonly status: string;
  readonly message: string;
  /** Lines and columns count from 1. */
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly excerpt?: string | undefined;
  readonly hint?: string | undefined;
}

export type Slice = {
  /** These are the exact bytes that the program wrote during this slice. */
  readonly output: Uint8Array;
  /** This is the output read as UTF-8. A character that two slices share is in the later slice. */
  readonly text: string;
  /** Steps are counted from the start of the run. */
  readonly steps: number;
} & (
  | { readonly kind: "running" }
  | { readonly kind: "needs_input" }
  | { readonly kind: "finished" }
  | { readonly kind: "failed"; readonly error: ProgramError }
);

export interface Run {
  /** Computes until the program ends, needs input, or has computed for about `sliceMs`. */
  advance(sliceMs?: number): Promise<Slice>;
  /** Adds to the program's input. No line break is added. */
  giveInput(input: string | Uint8Array): void;
  endInput(): void;
}

export function listLanguages(): LanguageInfo[] {
  return LANGUAGES.map(({ id, name, aliases, extensions, summary }) =>
    structuredClone({ id, name, aliases, extensions, summary }),
  );
}

/** Loads a program, given as text or as a file's bytes. A syntax error is reported by the first slice. */
export async function createRun(
  language: string,
  source: string | Uint8Array,
  options: RunOptions = {},
): Promise<Run> {
  if (typeof language !== "string") throw new TypeError("The language must be a string.");
  const found = findLanguage(language);
  if (found === undefined) throw new RangeError(describeUnknownLanguage(language));
  const bytes = toBytes("The source", source);
  const { seed, maxCpuMs, maxSourceBytes, ...limits } = readOptions(options, found.defaultMaxSteps);
  if (bytes.length > maxSourceBytes) {
    const message = `The source is larger than the limit of ${describeBytes(maxSourceBytes)}.`;
    return runOf(() => failure("memory_limit", { message }));
  }
  const decoded =
    typeof source === "string" ? ({ kind: "text", text: source } as const) : decodeSource(bytes, found);
  if (decoded.kind === "problem")
    return runOf(() => failure("syntax_error", { message: `The source ${decoded.problem}` }));
  await found.importMachine?.();
  const execution = new Execution(found, decoded.text, seed, limits);
  const timed = new TimedExecution(execution, maxCpuMs, 0);
  return runOf((sliceMs) => timed.runFor(sliceMs), execution);
}

/** A source that could not be read has no execution. */
function runOf(compute: (sliceMs: number) => Pause, execution?: Execution): Run {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let hasEnded = false;
  let hasInputEnded = false;
  const checkInputIsOpen = (): void => {
    if (hasEnded) throw new Error("The run has ended, so it takes no input.");
    if (hasInputEnded) throw new Error("The input has already been ended by endInput().");
  };
  return {
    async advance(sliceMs = DEFAULT_SLICE_MS) {
      checkWholeNumber("sliceMs", sliceMs, 1, MAX_CPU_MS);
      // Without this wait, a loop over slices would starve the timers and sockets of its process.
      await letOthersRun();
      if (hasEnded) throw new Error("The run has ended, so it cannot advance.");
      const pause = compute(sliceMs);
      hasEnded = pause.kind === "halted" || pause.kind === "failed";
      const output = execution?.host.output.collect() ?? new Uint8Array();
      const progress = {
        output,
        text: decoder.decode(output, { stream: !hasEnded }),
        steps: execution?.steps ?? 0,
      };
      switch (pause.kind) {
        case "out_of_fuel":
          return { kind: "running", ...progress };
        case "needs_input":
          return { kind: "needs_input", ...progress };
        case "halted":
          return { kind: "finished", ...progress };
        case "failed":
          return { kind: "failed", ...progress, error: toProgramError(pause) };
      }
    },
    giveInput(input) {
      const bytes = toBytes("The input", input);
      checkInputIsOpen();
      execution?.host.input.feed(bytes);
    },
    endInput() {
      checkInputIsOpen();
      hasInputEnded = true;
      execution?.host.input.end();
    },
  };
}

function toProgramError({ status, diagnostic }: Failure): ProgramError {
  const { message, line, column, excerpt, hint } = diagnostic;
  return { status, message, line, column, excerpt, hint };
}

function readOptions(given: RunOptions, defaultMaxSteps: number): Record<keyof RunOptions, number> {
  if (typeof given !== "object" || given === null) throw new TypeError("The options must be an object.");
  const defaults = readLimits({});
  const read = (name: keyof RunOptions, fallback: number, max = MAX_BYTES_SETTING, min = 1): number =>
    given[name] === undefined ? fallback : checkWholeNumber(name, given[name], min, max);
  const options = {
    seed: read("seed", randomInt(MAX_SEED + 1), MAX_SEED, 0),
    maxSteps: read("maxSteps", defaultMaxSteps, Number.MAX_SAFE_INTEGER),
    maxCpuMs: read("maxCpuMs", defaults.maxCpuMs, MAX_CPU_MS),
    maxMemoryBytes: read("maxMemoryBytes", defaults.maxMemoryBytes),
    maxOutputBytes: read("maxOutputBytes", defaults.maxTerminalOutputBytes),
    maxSourceBytes: read("maxSourceBytes", defaults.maxSourceBytes),
  };
  // A misspelt limit must not leave a program running under the default.
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(options, name));
  if (unknown === undefined) return options;
  throw new TypeError(`There is no option ${unknown}. The options are ${Object.keys(options).join(", ")}.`);
}

function checkWholeNumber(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}.`);
}

function toBytes(name: string, data: string | Uint8Array): Uint8Array {
  if (typeof data === "string") return Buffer.from(data);
  if (isUint8Array(data)) return data;
  throw new TypeError(`${name} must be a string or a Uint8Array.`);
}
