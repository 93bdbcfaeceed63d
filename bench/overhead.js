// What all of Tarpit's processes cost while nothing happens, and for the smallest run. It needs Linux.
import { cpus, loadavg } from "node:os";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { cpuMs, memoryMib, processesOf } from "./footprint/processes.js";
import { Installation, ONE_LINER } from "./service/installation.js";

/** By then the pools have closed their spare connections, and V8 has made its last collection after the work. */
const SETTLE_SECONDS = 45;
const IDLE_SECONDS = 60;
const WARM_UP_RUNS = 300;
const RUNS_PER_ROUND = 100;
const ROUND_COUNT = 6;

const { values } = parseArgs({
  options: { against: { type: "string" }, only: { type: "string" }, "by-process": { type: "boolean" } },
});
if (![undefined, "idle", "run"].includes(values.only)) {
  console.error("--only takes idle or run.");
  process.exit(2);
}

const builds = [{ name: "this build" }];
if (values.against !== undefined) builds.push({ name: "the other", cli: resolve(values.against) });
const table = {};

const processes = ({ installation }) => processesOf(installation.tarpit.pid);

/** `parts` holds a figure for each kind of process, and their `total`. */
function record(figure, { name }, parts) {
  for (const [part, value] of Object.entries(parts)) {
    if (part !== "total" && !values["by-process"]) continue;
    const row = part === "total" ? figure : `${figure}: ${part}`;
    table[row] = { ...table[row], [name]: Number(value.toPrecision(3)) };
  }
}

/** Returns a function that gives the milliseconds of CPU used since now, divided by its argument. */
function startCpuClock(build) {
  const before = cpuMs(processes(build));
  return (divisor) =>
    Object.fromEntries(
      Object.entries(cpuMs(processes(build))).map(([part, ms]) => [
        part,
        (ms - (before[part] ?? 0)) / divisor,
      ]),
    );
}

async function measureIdle(when) {
  await sleep(1000 * SETTLE_SECONDS);
  for (const build of builds) record(`idle memory ${when}, MiB`, build, memoryMib(processes(build)));
  const clocks = builds.map(startCpuClock);
  await sleep(1000 * IDLE_SECONDS);
  for (const [index, build] of builds.entries())
    record(`idle CPU ${when}, % of a core`, build, clocks[index]((1000 * IDLE_SECONDS) / 100));
}

async function runOneLiners({ installation }, count) {
  const person = installation.person();
  for (let done = 0; done < count; done++) await person.run(ONE_LINER, "hello");
}

/** The builds take turns, so that a change in the machine's speed falls on both. */
async function measureRuns() {
  for (const build of builds) await runOneLiners(build, WARM_UP_RUNS);
  const sums = builds.map(() => ({}));
  for (let round = 0; round < ROUND_COUNT; round++) {
    for (const [index, build] of builds.entries()) {
      const clock = startCpuClock(build);
      await runOneLiners(build, RUNS_PER_ROUND);
      for (const [part, ms] of Object.entries(clock(ROUND_COUNT * RUNS_PER_ROUND)))
        sums[index][part] = (sums[index][part] ?? 0) + ms;
    }
  }
  for (const [index, build] of builds.entries()) record("CPU for a one-line run, ms", build, sums[index]);
  if (builds.length > 1) record("that over the other's", builds[0], { total: sums[0].total / sums[1].total });
}

const hardware = `${cpus().length} x ${cpus()[0].model}`;
console.log(`${hardware}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)} at the start`);
try {
  for (const build of builds) {
    build.installation = new Installation({ cli: build.cli, workerCount: 1 });
    await build.installation.start("postgres");
  }
  if (values.only !== "run") await measureIdle("after the start");
  if (values.only !== "idle") await measureRuns();
  if (values.only === undefined) await measureIdle("after the runs");
} finally {
  for (const { installation } of builds) await installation?.close();
}
console.table(table);
console.log(`Every figure covers all processes, with one worker and the embedded PostgreSQL. The stand-in is not counted.
Memory is Pss_Anon plus Pss_Shmem after ${SETTLE_SECONDS} s of rest, and idle CPU is the mean of the next ${IDLE_SECONDS} s.
A run's CPU is the mean of ${ROUND_COUNT * RUNS_PER_ROUND} runs, one at a time, after ${WARM_UP_RUNS} to warm up.
Targets: 200 MiB, 1% of a core, and two thirds of the CPU that a run takes at commit c7cf587.`);
