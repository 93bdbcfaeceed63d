import { setTimeout as sleep } from "node:timers/promises";
import { ONE_LINER } from "./installation.js";

const WARM_UP_RUNS = 50;
const SAMPLE_COUNT = 200;
/** So that one run's tidying up is not counted in the next. */
const PAUSE_MS = 10;
const LOOP_COUNT = 100;
const GREEDY_LOOP_COUNT = 10;
const SHARING_SECONDS = 5;
const REPLY_COUNT = 500;
const REPLY_WINDOW = 50;

export const percentile = (samples, fraction) =>
  samples.toSorted((a, b) => a - b)[Math.ceil(fraction * samples.length) - 1];

export async function timeEach(count, action, pauseMs = PAUSE_MS) {
  const samples = [];
  while (samples.length < count) {
    const startMs = performance.now();
    await action(samples.length);
    samples.push(performance.now() - startMs);
    await sleep(pauseMs);
  }
  return samples;
}

export const latency = {
  method: `From a message with a one-line program to its answer at the stand-in, ${SAMPLE_COUNT} in a row: first idle,
    then with ${LOOP_COUNT} people's endless loops in the slow lane. Targets: an idle median of 30 ms, or 20 ms
    with Redis; under load, a median within 3x of idle and a p99 within 10x.`,
  async measure(installation) {
    const person = installation.person();
    const run = () => person.run(ONE_LINER, "hello");
    await timeEach(WARM_UP_RUNS, run, 0);
    const idle = await timeEach(SAMPLE_COUNT, run);
    await installation.startLoops(Array.from({ length: LOOP_COUNT }, () => installation.person()));
    const loaded = await timeEach(SAMPLE_COUNT, run);
    if ((await installation.slowCount()) < LOOP_COUNT) throw new Error("Some of the loops ended.");
    return {
      "idle median, ms": percentile(idle, 0.5),
      "idle p99, ms": percentile(idle, 0.99),
      "loaded median, ms": percentile(loaded, 0.5),
      "loaded p99, ms": percentile(loaded, 0.99),
      "loaded median / idle median": percentile(loaded, 0.5) / percentile(idle, 0.5),
      "loaded p99 / idle p99": percentile(loaded, 0.99) / percentile(idle, 0.99),
      "loaded p99 / idle median": percentile(loaded, 0.99) / percentile(idle, 0.5),
    };
  },
};

export const sharing = {
  method: `One person has one endless loop and another has ${GREEDY_LOOP_COUNT}. Each one's part of what was computed
    in ${SHARING_SECONDS} s. Target: half.`,
  async measure(installation) {
    const [modest, greedy] = [installation.person(), installation.person()];
    await installation.startLoops([modest, ...Array(GREEDY_LOOP_COUNT).fill(greedy)]);
    const totals = async () =>
      installation.query(
        "select sum(steps)::float8 as steps, sum(cpu_ms) as ms from runs group by author_id order by count(*)",
      );
    const before = await totals();
    await sleep(1000 * SHARING_SECONDS);
    const after = await totals();
    const share = (figure) => {
      const [one, many] = after.map((row, index) => row[figure] - before[index][figure]);
      return (100 * one) / (one + many);
    };
    return { "one loop's share of time, %": share("ms"), "one loop's share of steps, %": share("steps") };
  },
};

export const replies = {
  method: `${REPLY_COUNT} replies to one run that echoes them. The medians of the first and last ${REPLY_WINDOW}.
    Target: the same.`,
  async measure(installation) {
    const person = installation.person();
    async function converse(count) {
      let prompt = await person.run("loopi out _input_ ;loopi", "Waiting");
      const reply = async (index) => {
        prompt = await person.ask(`line ${index}`, `line ${index}`, prompt);
      };
      return timeEach(count, reply, 0);
    }
    await converse(WARM_UP_RUNS);
    const samples = await converse(REPLY_COUNT);
    return {
      "first replies, ms": percentile(samples.slice(0, REPLY_WINDOW), 0.5),
      "500th reply, ms": percentile(samples.slice(-REPLY_WINDOW), 0.5),
    };
  },
};
