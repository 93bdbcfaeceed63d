// How soon a run through an own language's interpreter is answered in chat, and what its engine holds afterwards.
import { cpus, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { MAX_ENGINE_WAIT_MS } from "../dist/internal/queue/engine-residents.js";
import { IN_JAVASCRIPT, IN_PYTHON } from "./engines/interpreters.js";
import { memoryMib, processesOf } from "./footprint/processes.js";
import { Installation, ONE_LINER } from "./service/installation.js";
import { percentile, timeEach } from "./service/latency.js";

const ENGINES = { Python: [IN_PYTHON, 500], JavaScript: [IN_JAVASCRIPT, 100] };
const WARM_UP_RUNS = 5;
const SAMPLE_COUNT = 30;
const REPLY_COUNT = 20;
/** Each figure for replies is the median of this many rounds, in each of which two people take turns. */
const ROUND_COUNT = 3;
/** This is longer than a built-in language's large machine is kept. */
const THINKING_MS = 25_000;

const { values } = parseArgs({ options: { idle: { type: "boolean" } } });
const median = (samples) => percentile(samples, 0.5);
const table = {};

function note(name, value, target) {
  table[name] = { measured: Number(value.toFixed(value < 10 ? 2 : 0)), ...(target && { target }) };
}

const run = (person, interpreter, source, expected) =>
  person.ask(`./run \`\`\`\n${source}\n\`\`\``, expected, undefined, [interpreter]);

/** Starts a conversation, and returns the function that makes its next reply. */
async function converse(person, interpreter) {
  let prompt = await run(person, interpreter, "echo", "Waiting");
  return async (text) => {
    prompt = await person.ask(text, text, prompt);
  };
}

async function measureReplies(installation, name, interpreter) {
  const [firsts, lasts, late] = [[], [], []];
  for (let round = 1; round <= ROUND_COUNT; round++) {
    const pair = await Promise.all([1, 2].map(() => converse(installation.person(), interpreter)));
    const takeTurns = (count) => timeEach(2 * count, (index) => pair[index % 2](`line ${index}`));
    const samples = await takeTurns(REPLY_COUNT);
    firsts.push(...samples.slice(0, 2));
    lasts.push(...samples.slice(-2));
    if (round === ROUND_COUNT) late.push(...(await sleep(THINKING_MS).then(() => takeTurns(1))));
  }
  note(`${name}: first reply, ms`, median(firsts));
  note(`${name}: twentieth reply, ms`, median(lasts));
  note(`${name}: twentieth / first`, median(lasts) / median(firsts), 2);
  note(`${name}: a reply after ${THINKING_MS / 1000} s, ms`, Math.max(...late));
}

async function measure(installation) {
  await installation.start("postgres");
  const person = installation.person();
  const workerMib = () => memoryMib(processesOf(installation.tarpit.pid)).worker;
  const timeBuiltIn = async () => median(await timeEach(SAMPLE_COUNT, () => person.run(ONE_LINER, "hello")));
  await timeBuiltIn();
  note("built-in one-liner, ms", await timeBuiltIn());
  note("the worker before any engine is used, MiB", workerMib());

  for (const [name, [interpreter, targetMs]] of Object.entries(ENGINES)) {
    // One person may attach only so many interpreters in a minute.
    const inventor = installation.person();
    const oneLiner = () => run(inventor, interpreter, "say hello", "hello");
    note(`${name}: cold one-liner, ms`, (await timeEach(WARM_UP_RUNS, oneLiner))[0]);
    note(`${name}: warm one-liner, ms`, median(await timeEach(SAMPLE_COUNT, oneLiner)), targetMs);
    await measureReplies(installation, name, interpreter);
  }
  note("the worker with both engines and their conversations, MiB", workerMib());

  await run(installation.person(), IN_PYTHON, "spin", "Running…");
  note("built-in one-liner beside a loop in Python, ms", await timeBuiltIn());
  await installation.clear();
  if (values.idle)
    note("the worker once it has been idle, MiB", await sleep(1.05 * MAX_ENGINE_WAIT_MS).then(workerMib));
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)}
From a message to its answer at the stand-in, with one worker, embedded PostgreSQL and no rate limits. Each run has its
interpreter attached, and the one in Python imports re and argparse. A one-liner's time is the median of ${SAMPLE_COUNT}.
With --idle, this also waits until the engines are let go.`);
const installation = new Installation({ workerCount: 1 });
try {
  await measure(installation);
} finally {
  await installation.close();
}
console.table(table);
