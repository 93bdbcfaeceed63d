// How much slower an interpreter is on Tarpit's Python than on this machine's own, on LAIN's original interpreter.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Execution } from "../dist/internal/interpreters/execution.js";
import { engineRunner } from "../dist/internal/interpreters/own/sandbox/load.js";
import { languageOfId } from "../dist/internal/interpreters/registry.js";
import { readInterpreter } from "../dist/internal/uploads/read-interpreter.js";
import { percentile } from "./service/latency.js";

const PROGRAMS = { "sum.lain": 50_000, "rewrite.lain": 30_000 };
const ROUND_COUNT = 5;
const TARGET_RATIO = 4;
const LIMITS = { maxSteps: 2 ** 50, maxMemoryBytes: 2 ** 25, maxOutputBytes: 2 ** 20 };
/** Runs a script, and then writes its processor time, so that Python's start-up is not counted. */
const TIMER = `import runpy, sys, time
sys.argv.pop(0); start = time.process_time(); runpy.run_path(sys.argv[0], run_name="__main__")
print(1000 * (time.process_time() - start))`;

const { values } = parseArgs({
  options: { lain: { type: "string" }, python: { type: "string", default: "python3" } },
});
if (values.lain === undefined) {
  console.log("Skipped: this needs --lain <the path of interpreter.py from Valtsu0/LAIN at cf268c7>.");
  process.exit(0);
}

const interpreter = await readInterpreter({ fileName: "interpreter.py", data: readFileSync(values.lain) });
const language = { ...languageOfId("lain@python.00"), ...engineRunner(interpreter) };

function runNatively(path, input) {
  const lines = execFileSync(values.python, ["-c", TIMER, values.lain, path], { input, encoding: "utf8" });
  const [output, ms] = lines.trim().split("\n");
  return { output, ms: Number(ms) };
}

/** The time is the whole process's, so it includes the threads in which V8 compiles. */
function runOnEngine(path, input) {
  const before = process.cpuUsage();
  const execution = new Execution(language, readFileSync(path, "utf8"), 0, LIMITS);
  execution.host.input.feed(Buffer.from(input));
  while (execution.run(LIMITS.maxSteps).kind === "out_of_fuel");
  const { user, system } = process.cpuUsage(before);
  const output = Buffer.from(execution.host.output.collect()).toString().trim();
  return { output, ms: (user + system) / 1000, steps: execution.steps };
}

const table = {};
for (const [name, count] of Object.entries(PROGRAMS)) {
  const [path, input] = [fileURLToPath(new URL(`programs/${name}`, import.meta.url)), `${count}\n`];
  const first = runOnEngine(path, input);
  const rounds = Array.from({ length: ROUND_COUNT }, () => [
    runNatively(path, input),
    runOnEngine(path, input),
  ]);
  if (rounds.flat().some(({ output }) => output !== first.output))
    throw new Error(`${name}: the outputs differ.`);
  const [nativeMs, engineMs] = [0, 1].map((side) =>
    percentile(
      rounds.map((pair) => pair[side].ms),
      0.5,
    ),
  );
  table[name] = {
    "native, ms": Math.round(nativeMs),
    "first run, ms": Math.round(first.ms),
    "engine, ms": Math.round(engineMs),
    "million steps a second": Math.round(first.steps / engineMs / 1000),
    "engine / native": Number((engineMs / nativeMs).toFixed(1)),
    target: TARGET_RATIO,
  };
}
const version = execFileSync(values.python, ["--version"], { encoding: "utf8" }).trim();
console.log(`${version}, Node ${process.version}, CPU time, median of ${ROUND_COUNT}`);
console.table(table);
