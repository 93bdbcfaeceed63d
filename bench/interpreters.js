// The speed of every language, with all limits on, through the thread and the slices that workers use.
// docs/performance.md describes the method and the folder of peers.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { comparePeers } from "./languages/peers.js";
import { measureScaling } from "./languages/scaling.js";
import { measureStepLimits } from "./languages/step-limits.js";

const { values } = parseArgs({
  options: {
    peers: { type: "string" },
    only: { type: "string", default: "" },
    rounds: { type: "string", default: "3" },
  },
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number from 1 up.");

const tables = {
  limits: measureStepLimits,
  scaling: measureScaling,
  ...(values.peers !== undefined && { peers: (options) => comparePeers(values.peers, options) }),
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, CPU time, median of ${rounds}`);
for (const [table, measure] of Object.entries(tables)) {
  const isWanted = (row) => new RegExp(values.only, "i").test(`${table} ${row}`);
  const rows = await measure({ rounds, isWanted });
  if (rows.length > 0) console.table(rows);
}
