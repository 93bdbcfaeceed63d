import { randomInt } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { runChaos } from "./chaos.js";
import { startTopology } from "./topology.js";

const seed = Number(process.env.CHAOS_SEED ?? randomInt(2 ** 31));

test.each(["Redis", "PostgreSQL"])(
  `2,000 programs and 55 faults with queues in %s, seed ${seed}`,
  async (store) => {
    const topology = await startTopology({ usesRedis: store === "Redis" });
    onTestFinished(topology.stop);
    const result = await runChaos(topology, {
      seed,
      minRuns: 2000,
      faultCount: 55,
      userCount: 40,
      maxGapMs: 3000,
    });
    console.log({ store, seed, ...result });
    expect(result.violations).toEqual([]);
  },
);
