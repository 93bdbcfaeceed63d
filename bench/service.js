// The whole bot under load: `tarpit` with its default workers, talking to the stand-in in this process.
import { cpus, loadavg, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { memory, throughput } from "./service/capacity.js";
import { hasRedis, Installation } from "./service/installation.js";
import { latency, replies, sharing } from "./service/latency.js";
import { recovery, stopping } from "./service/recovery.js";

/** In this order: the last two end processes. */
const MEASURES = { throughput, latency, sharing, replies, memory, recovery, stopping };
const STORES = ["postgres", "redis"];

const { values } = parseArgs({
  options: { only: { type: "string" }, queues: { type: "string" }, "all-in-chat": { type: "boolean" } },
});
const [names, stores] = [chosen("only", Object.keys(MEASURES)), chosen("queues", STORES)];

function chosen(option, all) {
  const given = values[option]?.split(",") ?? all;
  if (given.every((name) => all.includes(name))) return all.filter((name) => given.includes(name));
  console.error(`--${option} takes any of ${all.join(",")}.`);
  process.exit(2);
}

const hardware = `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${hardware}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)} at the start`);
console.log(`Embedded PostgreSQL, the default workers, and this process as Discord, all on this machine.
Discord's rate limits and Tarpit's limits on runs and steps are lifted. Network time to Discord is not included.`);

const table = {};
for (const store of stores) {
  if (store === "redis" && !hasRedis()) {
    console.log("Redis is left out: redis-server is not on PATH.");
    continue;
  }
  const installation = new Installation();
  try {
    await installation.start(store);
    for (const name of names) {
      await installation.clear();
      for (const [figure, value] of Object.entries(await MEASURES[name].measure(installation, values))) {
        const rounded = Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
        table[figure] = { ...table[figure], [`queues in ${store}`]: rounded };
      }
    }
  } finally {
    await installation.close();
  }
}
console.table(table);
for (const name of names) console.log(`${name}: ${MEASURES[name].method.replace(/\s+/g, " ")}`);
