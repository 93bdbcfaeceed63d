import { expect, test } from "vitest";
import { loginDelayMs } from "../../src/discord/login-pace.js";
import { readShards } from "../../src/settings/shards.js";

const DAY_MS = 86_400_000;

test.each([
  [undefined, undefined, undefined],
  [undefined, "3", { ids: [0, 1, 2], count: 3 }],
  ["1", "2", { ids: [1], count: 2 }],
  ["0, 2-3,3", "4", { ids: [0, 2, 3], count: 4 }],
])("shards %s of %s", (TARPIT_SHARDS, TARPIT_SHARD_COUNT, shards) => {
  expect(readShards({ TARPIT_SHARDS, TARPIT_SHARD_COUNT })).toEqual(shards);
});

test.each([
  ["0", undefined],
  ["2", "2"],
  ["1-0", "2"],
  ["0,", "2"],
  ["-1", "2"],
  ["0-99999999999", "2"],
  ["0", "0"],
])("shards %s of %s are refused", (TARPIT_SHARDS, TARPIT_SHARD_COUNT) => {
  expect(() => readShards({ TARPIT_SHARDS, TARPIT_SHARD_COUNT })).toThrow(/^TARPIT_SHARD/);
});

const gatewayInfo = (remaining, resetAfterMs) => ({
  shards: 1,
  session_start_limit: { total: 1000, remaining, reset_after: resetAfterMs },
});

test("logins wait only once half of the day's are gone", () => {
  expect([500, 499].map((remaining) => loginDelayMs(gatewayInfo(remaining, 499_000)))).toEqual([0, 1000]);
});

test.each([1, 16])(
  "a bot of %i shards that crashes each second has logins until the day ends",
  (shardCount) => {
    let [remaining, leftMs] = [1000, DAY_MS];
    while (leftMs > 0) {
      expect(remaining).toBeGreaterThanOrEqual(shardCount);
      leftMs -= loginDelayMs(gatewayInfo(remaining, leftMs), shardCount) + 1000;
      remaining -= shardCount;
    }
  },
);
