// The memory of the bot's process in many servers, before and after people chat in them. It needs Linux.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { nextId } from "../dist/internal/playground/stand-in/ids.js";
import { memoryMib } from "./footprint/processes.js";
import { chatLine, SHAPE, server } from "./servers/packets.js";
import { Installation, until } from "./service/installation.js";

const SERVERS_PER_SHARD = 2500;
const ACTIVE_CHANNELS = 10;
const LINES_PER_CHANNEL = 10;
/** The bot catches up after this many packets, so that the figures show what it keeps and not a backlog. */
const BATCH_SIZE = 250;
/** V8 gives memory back only after some idle seconds. */
const REST_MS = 15_000;

const { values } = parseArgs({
  options: {
    servers: { type: "string", default: "10000" },
    active: { type: "string" },
    cli: { type: "string", default: fileURLToPath(new URL("../dist/cli.js", import.meta.url)) },
  },
});
const serverCount = Number(values.servers);
const activeCount = Number(values.active ?? Math.ceil(serverCount / 10));
if (![serverCount, activeCount].every(Number.isInteger) || activeCount < 1 || activeCount > serverCount) {
  console.error("--servers and --active take whole numbers from 1 up, and --active is at most --servers.");
  process.exit(2);
}
const shardCount = Math.ceil(serverCount / SERVERS_PER_SHARD);

const installation = new Installation();
const { standIn, resources } = installation;

async function startBot() {
  const dataDir = mkdtempSync(join(tmpdir(), "tarpit-bench-"));
  resources.add({ close: async () => rmSync(dataDir, { recursive: true, force: true }) });
  await standIn.listen(0);
  const env = {
    DISCORD_TOKEN: standIn.token,
    DISCORD_API_URL: standIn.apiUrl,
    TARPIT_DATA_DIR: dataDir,
    TARPIT_SHARD_COUNT: String(shardCount),
    TARPIT_MONITOR_PORT: "off",
  };
  const probe = ["--expose-gc", "--import", new URL("servers/report-heap.js", import.meta.url).href];
  const args = [...probe, resolve(values.cli), "--stop-with-parent", "bot"];
  return (await installation.spawn(process.execPath, args, { env, cwd: dataDir }, /Press Ctrl/)).child;
}

/** A shard reads its packets in order, so an answer to `/help` on each shard means that it has read them all. */
function catchingUp() {
  const asker = { id: nextId(), name: "Player", isBot: false };
  const channels = Array.from({ length: shardCount }, (_, shardId) => {
    const guild = standIn.chat.guilds.add({ id: String(BigInt(shardCount * 2 ** 30 + shardId) << 22n) });
    return standIn.chat.addChannel({ guildId: guild.id });
  });
  const isAnswered = async ({ id }) =>
    (await standIn.interactions.useCommand(asker, id, "help")) !== "unanswered";
  return () => Promise.all(channels.map((channel) => until(() => isAnswered(channel))));
}

async function measure(bot) {
  await sleep(REST_MS);
  const { total } = memoryMib([{ pid: bot.pid, name: "bot" }]);
  let heapBytes;
  bot.stdout.once("data", (text) => {
    heapBytes = Number(/live heap: (\d+)/.exec(text)[1]);
  });
  bot.kill("SIGUSR2");
  await until(() => heapBytes);
  return { "process (MiB)": Math.round(total), "live heap (MiB)": Math.round(heapBytes / 2 ** 20) };
}

const table = {};
try {
  const catchUp = catchingUp();
  const bot = await startBot();
  let sentCount = 0;
  const send = async (event, data, guildId) => {
    standIn.gateway.dispatch(event, data, guildId);
    if (++sentCount % BATCH_SIZE === 0) await catchUp();
  };
  table["after the login"] = await measure(bot);

  const places = [];
  while (places.length < serverCount) {
    const { data, place } = server();
    places.push(place);
    await send("GUILD_CREATE", data, place.id);
  }
  await catchUp();
  table[`in ${serverCount} servers`] = await measure(bot);

  const linesPerServer = ACTIVE_CHANNELS * LINES_PER_CHANNEL;
  for (let line = 0; line < linesPerServer; line++)
    for (const place of places.slice(0, activeCount))
      await send("MESSAGE_CREATE", chatLine(place, line % ACTIVE_CHANNELS, line), place.id);
  await catchUp();
  table[`after ${linesPerServer * activeCount} lines of chat`] = await measure(bot);
} finally {
  await installation.close();
}

console.log(
  `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
console.table(table);
const method = `tarpit bot, with ${shardCount} shards. Each server has ${SHAPE.textChannels} text and ${SHAPE.voiceChannels} voice channels
  in ${SHAPE.categories} categories, half of them with two permission overwrites, ${SHAPE.roles} roles and ${SHAPE.emojis} emojis. In
  ${activeCount} of them, ${SHAPE.talkers} people then send ${LINES_PER_CHANNEL} lines to each of ${ACTIVE_CHANNELS} channels. "process" is
  Pss_Anon plus Pss_Shmem after ${REST_MS / 1000} idle seconds, and "live heap" is what a full collection then leaves.`;
console.log(method.replace(/\s+/g, " "));
