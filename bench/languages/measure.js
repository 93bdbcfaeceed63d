import { spawnSync } from "node:child_process";
import { findLanguage } from "../../dist/internal/interpreters/registry.js";
import { MachineThread } from "../../dist/internal/queue/machine-thread.js";
import { readLimits } from "../../dist/internal/settings/limits.js";
import { THREAD_ENTRY } from "../../dist/internal/worker.js";

/** As in the quick lane and the slow lane. */
const FIRST_SLICE_MS = 20;
const LATER_SLICE_MS = 250;
const defaults = readLimits({});

/**
 * Runs a program to its end in a new thread, so that no round inherits compiled code. The time is that of the
 * whole process once the thread has started: parsing, snapshots and the engine's compiler threads all count.
 */
export async function runInSlices(
  languageId,
  source,
  { input = "", expected = "ok", sliceMs, ...raised } = {},
) {
  const limits = { ...defaults, maxSteps: findLanguage(languageId).defaultMaxSteps, ...raised };
  const thread = new MachineThread(limits.maxMemoryBytes, THREAD_ENTRY);
  const inputBytes = new TextEncoder().encode(input);
  const request = {
    languageId,
    source: typeof source === "string" ? new TextEncoder().encode(source) : new Uint8Array(source),
    seed: 0,
    limits,
    hasInputEnded: true,
  };
  const compute = (slice, lengthMs, changes) =>
    thread.computeFor("run", {
      ...request,
      snapshot: slice.snapshot,
      input: inputBytes.slice(slice.inputReadBytes),
      cpuMs: slice.cpuMs,
      sliceMs: lengthMs,
      ...changes,
    });
  const output = [];
  let slice = { snapshot: null, inputReadBytes: 0, cpuMs: 0 };
  await compute(slice, 1, { source: new Uint8Array(), limits: { ...limits, maxSteps: 0 } });

  const before = process.cpuUsage();
  do {
    slice = await compute(slice, sliceMs ?? (output.length === 0 ? FIRST_SLICE_MS : LATER_SLICE_MS));
    output.push(slice.output ?? new Uint8Array());
  } while (slice.pause?.kind === "out_of_fuel");
  const { user, system } = process.cpuUsage(before);
  await thread.close();

  const { status = "ok" } = slice.pause ?? slice;
  if (status !== expected) throw new Error(`A ${languageId} program ended with ${status}, not ${expected}.`);
  return { seconds: (user + system) / 1e6, steps: slice.steps, output: Buffer.concat(output).toString() };
}

/** Node cannot tell a child's CPU time, but a POSIX shell can. */
export function runPeer(command, input = "") {
  const script = '"$@" && times >&2';
  const child = spawnSync("bash", ["-c", script, "bash", ...command], { input, encoding: "utf8" });
  if (child.status !== 0) throw new Error(`${command.join(" ")} failed: ${child.error ?? child.stderr}`);
  const times = [...child.stderr.matchAll(/(\d+)m(\d+)[.,](\d+)s/g)].slice(-2);
  const seconds = times.reduce(
    (sum, [, minutes, whole, part]) => sum + 60 * minutes + Number(`${whole}.${part}`),
    0,
  );
  return { seconds, output: child.stdout };
}

/** Takes turns between the measurements, so that a busy spell touches them alike, and gives each one's median. */
export async function medians(rounds, ...measurements) {
  const results = measurements.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measurements.entries()) results[index].push(await measure());
  }
  return results.map((all) => all.sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}

export function rounded(value) {
  return Number(value.toPrecision(3));
}
