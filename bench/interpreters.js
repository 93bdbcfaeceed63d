// Steps per second of each program in programs/, with every limit on, through the driver that workers use.
import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { extname } from "node:path";
import { Execution } from "../dist/interpreters/execution.js";
import { LANGUAGES } from "../dist/interpreters/registry.js";
import { TimedExecution } from "../dist/runs/timed-execution.js";
import { readLimits } from "../dist/settings/limits.js";

const ROUNDS = 3;
/** Each program reads a repeat count; this one outlasts the step limit, yet keeps the sums below 2^53. */
const REPEAT_COUNT = "100000000\n";
const folder = new URL("programs/", import.meta.url);
const limits = readLimits({});

function secondsToStepLimit(language, source) {
  const execution = new Execution(language, source, 0, { ...limits, maxSteps: language.defaultMaxSteps });
  execution.host.input.feed(Buffer.from(REPEAT_COUNT));
  const timed = new TimedExecution(execution, limits.maxCpuMs, 0);
  const { status } = timed.runFor(limits.maxCpuMs);
  if (status !== "step_limit") throw new Error(`Expected the step limit, but the run ended with ${status}.`);
  return timed.cpuMs / 1000;
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS}`);
const rows = readdirSync(folder).map((program) => {
  const language = LANGUAGES.find(({ extensions }) => extensions.includes(extname(program)));
  const source = readFileSync(new URL(program, folder), "utf8");
  const rounds = Array.from({ length: ROUNDS }, () => secondsToStepLimit(language, source));
  const seconds = rounds.sort((a, b) => a - b)[ROUNDS >> 1];
  return {
    program,
    "M steps/s": Math.round(language.defaultMaxSteps / seconds / 1e6),
    "seconds to the step limit": Number(seconds.toFixed(1)),
  };
});
console.table(rows);
