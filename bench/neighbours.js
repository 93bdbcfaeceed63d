// How long a quiet server waits for its answers while other servers send more than Discord lets the bot answer.
import { cpus, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Installation, ONE_LINER } from "./service/installation.js";
import { percentile } from "./service/latency.js";

const LOADS = {
  idle: { channelCount: 0, peoplePerChannel: 0 },
  "beside 1 flooded channel": { channelCount: 1, peoplePerChannel: 6 },
  "beside 50 busy channels": { channelCount: 50, peoplePerChannel: 2 },
  "beside 50 flooded channels": { channelCount: 50, peoplePerChannel: 6 },
};
/** At a run a second, this uses a person's allowance for the minute and no more. */
const LOAD_SECONDS = 30;
const SAMPLE_INTERVAL_MS = 500;
/** The quiet server's people take turns, each in a channel of their own, and so stay within every limit. */
const QUIET_PEOPLE = 4;
const WARM_UP_RUNS = 200;
const WARM_UP_INTERVAL_MS = 40;

const { values } = parseArgs({ options: { cli: { type: "string" }, only: { type: "string" } } });

function openServer(installation, channelCount, peoplePerChannel) {
  const { chat } = installation.standIn;
  const guildId = chat.guilds.add().id;
  const channels = Array.from({ length: channelCount }, () => chat.addChannel({ guildId }));
  return channels.flatMap((channel) =>
    Array.from({ length: peoplePerChannel }, () => installation.person(channel)),
  );
}

async function flood(person, offsetMs) {
  await sleep(offsetMs);
  for (let count = 0; count < LOAD_SECONDS; count++) {
    person.start(ONE_LINER);
    await sleep(1000);
  }
}

async function timeRun(person, offsetMs) {
  await sleep(offsetMs);
  const startMs = performance.now();
  await person.run(ONE_LINER, "hello");
  return performance.now() - startMs;
}

async function measure(installation, { channelCount, peoplePerChannel }) {
  await installation.start("postgres");
  const warming = openServer(installation, WARM_UP_RUNS, 1);
  await Promise.all(warming.map((person, index) => timeRun(person, index * WARM_UP_INTERVAL_MS)));
  const quiet = openServer(installation, QUIET_PEOPLE, 1);
  const crowd = Array.from({ length: channelCount }, () =>
    openServer(installation, 1, peoplePerChannel),
  ).flat();
  await sleep(1000);

  const { requests, chat } = installation.standIn;
  requests.length = 0;
  const [samples] = await Promise.all([
    Promise.all(
      Array.from({ length: (1000 * LOAD_SECONDS) / SAMPLE_INTERVAL_MS }, (_, index) =>
        timeRun(quiet[index % QUIET_PEOPLE], index * SAMPLE_INTERVAL_MS),
      ),
    ),
    ...crowd.map((person, index) => flood(person, (1000 * index) / crowd.length)),
  ]);
  const isNotice = ({ author, content }) => author.isBot && content.includes("slow down");
  return {
    "median, ms": Math.round(percentile(samples, 0.5)),
    "p90, ms": Math.round(percentile(samples, 0.9)),
    "slowest, ms": Math.round(percentile(samples, 1)),
    "requests a second": Math.round(requests.length / LOAD_SECONDS),
    "429s": requests.filter(({ status }) => status === 429).length,
    notices: [...chat.messages.values()].filter(isNotice).length,
  };
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)}
Default settings, embedded PostgreSQL, and all of the stand-in's limits. Each loaded channel is in a server of its own,
where 2 people (busy) or 6 (flooded) each send a one-liner a second for ${LOAD_SECONDS} s. The times are those of another
server's one-liners meanwhile, one every ${SAMPLE_INTERVAL_MS} ms. Target: within 3 times its idle time.`);
const table = {};
for (const [name, load] of Object.entries(LOADS)) {
  if (values.only !== undefined && !name.includes(values.only)) continue;
  const installation = new Installation({ cli: values.cli, hasLimits: true });
  try {
    table[name] = await measure(installation, load);
  } finally {
    await installation.close();
  }
}
console.table(table);
