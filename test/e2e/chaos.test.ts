import { afterAll, expect, test } from "vitest";
import { runChaos } from "../chaos/chaos.js";
import { FAULTS } from "../chaos/faults.js";
import { startTopology } from "../chaos/topology.js";
import { outputOf } from "../support/discord.js";
import { REDIS_SERVER } from "../support/optional-tools.js";
import { until } from "../support/wait.js";

/** A lost answer is waited for at length before the checker names it. */
const FAILING_RUN_MS = 400_000;

const seed = Number(process.env.CHAOS_SEED ?? 1);
const topology = await startTopology({ usesRedis: REDIS_SERVER !== undefined });
afterAll(topology.stop);

test("each bot process holds its own shard, and only the first registers the commands", async () => {
  const { standIn, shards, query } = topology;
  expect(standIn.gateway.connectedShards).toEqual([0, 1]);
  expect(standIn.requests.filter(({ method }) => method === "PUT")).toHaveLength(1);
  for (const { server } of shards) {
    expect(outputOf(await server.openChannel().author.run("lain", "here"))).toBe("here");
    await until(
      async () => (await query("select from memberships where guild_id = $1", [server.guild.id])).length,
    );
  }
});

test(
  `every kind of fault, and every accepted run still has its one right answer (seed ${seed})`,
  async () => {
    const size = { minRuns: 40, faultCount: FAULTS.length, userCount: 8, maxGapMs: 500 };
    const { violations, slashRuns, debuggers, entries, animations, replies } = await runChaos(topology, {
      seed,
      ...size,
    });
    expect(violations).toEqual([]);
    expect(Math.min(slashRuns, debuggers, entries, animations, replies)).toBeGreaterThan(0);
  },
  FAILING_RUN_MS,
);
