import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { until } from "./installation.js";

const KILL_COUNT = 2;
const LOOP_COUNT = 20;
/** Each pass is a multiplication of integers with hundreds of thousands of digits. */
const LONG_STEPS = "a = 7 pow 180000 loopi b = a mul a ;loopi";

function workerPids({ tarpit }) {
  return execFileSync("ps", ["-Aww", "-o", "pid=,ppid=,args="], { encoding: "utf8" })
    .split("\n")
    .map((row) => row.trim().split(/\s+/))
    .filter((words) => Number(words[1]) === tarpit.pid && words.at(-1) === "worker")
    .map(([pid]) => Number(pid));
}

export const recovery = {
  method: `From kill -9 of every worker, in the middle of a slice, until that run has stored another. The longest of
    ${KILL_COUNT}. Target: 10 s.`,
  async measure(installation) {
    await installation.startLoops([installation.person()]);
    const read = async () => (await installation.query("select revision, attempts from runs"))[0];
    const seconds = [];
    while (seconds.length < KILL_COUNT) {
      const pids = workerPids(installation);
      const earlier = await read();
      const { revision } = await until(async () => {
        const run = await read();
        return run.revision > earlier.revision && run.attempts > 0 && run;
      }, 5);
      const startMs = performance.now();
      for (const pid of pids) process.kill(pid, "SIGKILL");
      await until(async () => (await read()).revision > revision);
      seconds.push((performance.now() - startMs) / 1000);
    }
    return { "a killed worker's run resumes, s": Math.max(...seconds) };
  },
};

export const stopping = {
  method: `From SIGTERM until tarpit has ended, database and all, with ${LOOP_COUNT} loops of expensive steps under way.
    Target: 10 s.`,
  async measure(installation) {
    const people = Array.from({ length: LOOP_COUNT }, () => installation.person());
    await installation.startLoops(people, LONG_STEPS);
    const startMs = performance.now();
    installation.tarpit.kill("SIGTERM");
    const [exitCode] = await once(installation.tarpit, "exit");
    if (exitCode !== 0) throw new Error(`tarpit ended with ${exitCode}.`);
    return { "SIGTERM to exit, s": (performance.now() - startMs) / 1000 };
  },
};
