// What all of Tarpit takes of a machine while ten people do their worst, and what that costs someone else.
import { cpus, loadavg } from "node:os";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { ACTS, Person } from "./footprint/crowd.js";
import { SAMPLE_INTERVAL_MS, watch } from "./footprint/watch.js";
import { Installation, ONE_LINER, until } from "./service/installation.js";

const ACT_INTERVAL_MS = 1000;
/** Three people take turns, so that each keeps within the limits on runs and on a channel's messages. */
const BYSTANDER_COUNT = 3;
const ONE_LINER_INTERVAL_MS = 750;
const ONE_LINER_PATIENCE_MS = 60_000;
/** What the bot's messages to the crowd say, by which to see that the load was real. */
const SIGNS = {
  "out of memory": /needs more than/,
  "out of steps or time": /still running after/,
  prompts: /Waiting/,
  "runs on engines": /errand|greedy/i,
  "debugger views": /step [\d,]+/,
  refusals: /Try again/,
  "given up": /several times|than a worker can give/,
};

const { values } = parseArgs({
  options: {
    cli: { type: "string" },
    seconds: { type: "string", default: "120" },
    people: { type: "string", default: "10" },
  },
});
const [seconds, crowdSize] = [Number(values.seconds), Number(values.people)];
if (process.platform !== "linux" || !(seconds > 0) || !(crowdSize >= 0)) {
  console.error(
    "This needs Linux. It takes --cli <a checkout's dist/cli.js>, --seconds <n> and --people <n>.",
  );
  process.exit(2);
}

/** Calls `action` at an interval until `endMs`, without waiting for it, and resolves to all of its results. */
async function repeat(endMs, intervalMs, action) {
  const results = [];
  for (; performance.now() < endMs; await sleep(intervalMs)) results.push(action(results.length));
  return Promise.all(results);
}

async function timeOneLiner(person) {
  const startMs = performance.now();
  const { id } = person.say(`./run aeav \`\`\`\n${ONE_LINER}\n\`\`\``);
  const isAnswer = ({ replyToId, content }) => replyToId === id && content.includes("hello");
  await Promise.race([
    person.standIn.nextMessage(person.channel.id, isAnswer),
    sleep(ONE_LINER_PATIENCE_MS, undefined, { ref: false }),
  ]);
  return performance.now() - startMs;
}

async function measure(installation) {
  const { standIn } = installation;
  const people = (count) => Array.from({ length: count }, (_, serial) => new Person(standIn, 2 * serial));
  const [crowd, bystanders] = [people(crowdSize), people(BYSTANDER_COUNT)];
  await installation.start("postgres");
  for (const person of crowd) {
    await person.host();
    await until(() => person.messagesWith("Submit").length > 0);
  }

  // Messages that follow a deleted command are gone by the end, so they are counted as they come.
  const seen = new Map(Object.keys(SIGNS).map((name) => [name, new Set()]));
  const note = ({ id, author, content }) => {
    for (const [name, ids] of seen) if (author.isBot && SIGNS[name].test(content)) ids.add(id);
  };
  standIn.chat.on("created", note).on("edited", note);

  const endMs = performance.now() + 1000 * seconds;
  const [peaks, waits] = await Promise.all([
    watch(installation, seconds),
    repeat(endMs, ONE_LINER_INTERVAL_MS, (count) => timeOneLiner(bystanders[count % BYSTANDER_COUNT])),
    ...crowd.map((person) => repeat(endMs, ACT_INTERVAL_MS, (count) => ACTS[count % ACTS.length](person))),
  ]);
  waits.sort((a, b) => a - b);
  const { total, ...parts } = peaks.memory;
  const rows = [
    ["peak memory, MiB", total, 640],
    ...Object.entries(parts).map(([name, mib]) => [`  of that, ${name}`, mib]),
    ["peak data folder, MiB", peaks.folderMib, 300],
    [`slowest of ${waits.length} one-liners, ms`, waits.at(-1), 1000],
    ["median one-liner, ms", waits[waits.length >> 1]],
    ["Tarpit's CPU, s", peaks.cpuSeconds],
    ["workers that died", peaks.workerPids.size - 1],
    ...[...seen].map(([name, ids]) => [`the crowd's messages: ${name}`, ids.size]),
  ];
  console.table(
    Object.fromEntries(
      rows.map(([name, value, target]) => [name, { measured: Math.round(value), ...(target && { target }) }]),
    ),
  );
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)}
Default settings, one worker, embedded PostgreSQL and Discord's rate limits. For ${seconds} s, ${crowdSize} people send runs,
replies, entries and debugger moves in every language, and runs on every engine, all at the same moment each second. Others send one-liners.
Memory is Pss_Anon plus Pss_Shmem of all of Tarpit's processes, watched every ${SAMPLE_INTERVAL_MS} ms.`);
const installation = new Installation({
  cli: values.cli && resolve(values.cli),
  hasLimits: true,
  workerCount: 1,
});
try {
  await measure(installation);
} finally {
  await installation.close();
}
