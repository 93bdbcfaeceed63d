import { randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { secondsFromNow } from "../../src/db/schema.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { SLOW_TURN_MS, sliceTimes } from "../../src/queue/lanes.js";
import { startRun } from "../../src/runs/start.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs } from "../support/jobs.js";
import { startPostgres } from "../support/postgres.js";

const { url } = await startPostgres();
// Two pools stand for two bot processes.
const [db, otherDb] = [await openTables(url), await openTables(url)];
const PROGRAM = { language: findLanguage("lain"), source: "a", input: undefined };

/** No job is ever done, so every run stays computing. */
async function start(limits, origin = {}, database = db) {
  const { context } = holdingJobs(database, { ...readLimits({}), ...limits });
  const defaults = { botId: "1", guildId: "2", channelId: "3", authorId: "4", messageId: randomUUID() };
  const outcome = await startRun(context, PROGRAM, { ...defaults, ...origin });
  return outcome.reason ?? outcome;
}

beforeEach(async () => {
  for (const table of ["runs", "rate_windows"]) await db.deleteFrom(table).execute();
});

const samePerson = (index) => ({ guildId: `server ${index}` });
const sameServer = (index) => ({ authorId: `person ${index}` });

test.each([
  ["userRunsPerMinute", "user_rate", samePerson],
  ["memberRunsPerMinute", "user_rate", () => ({})],
  ["serverRunsPerMinute", "server_rate", sameServer],
  ["userConcurrentRuns", "user_busy", samePerson],
  ["serverConcurrentRuns", "server_busy", sameServer],
])("%s is exact when two processes race, and spares others", async (name, reason, originOf) => {
  const attempts = Array.from({ length: 12 }, (_, index) =>
    start({ [name]: 3 }, originOf(index), index % 2 ? db : otherDb),
  );
  expect((await Promise.all(attempts)).sort()).toEqual(
    [...Array(3).fill("started"), ...Array(9).fill(reason)].sort(),
  );
  expect(await start({ [name]: 3 }, { authorId: "stranger", guildId: "elsewhere" })).toBe("started");
});

test("the backlog is capped for everyone, until a run finishes", async () => {
  const stranger = () => start({ maxBacklog: 2 }, { authorId: randomUUID(), guildId: null });
  expect([await stranger(), await stranger(), await stranger()]).toEqual(["started", "started", "backlog"]);
  await db.updateTable("runs").set({ state: "waiting" }).execute();
  expect(await stranger()).toBe("started");
});

test("runs that wait for input have a cap of their own", async () => {
  const startWaiting = async () => {
    const outcome = await start({ userWaitingRuns: 2 });
    await db
      .updateTable("runs")
      .set({ state: "waiting", expires_at: secondsFromNow(60) })
      .execute();
    return outcome;
  };
  expect([await startWaiting(), await startWaiting(), await startWaiting()]).toEqual([
    "started",
    "started",
    "user_waiting",
  ]);
});

test("a rate limit lifts when its minute is over", async () => {
  const again = () => start({ userRunsPerMinute: 1 });
  expect([await again(), await again()]).toEqual(["started", "user_rate"]);
  await db
    .updateTable("rate_windows")
    .set({ ends_at: secondsFromNow(0) })
    .execute();
  expect([await again(), await again()]).toEqual(["started", "user_rate"]);
});

test("one person's refused attempts do not use up their server's allowance", async () => {
  const limits = { userRunsPerMinute: 1, serverRunsPerMinute: 2 };
  for (let attempt = 0; attempt < 5; attempt++) await start(limits);
  expect(await start(limits, { authorId: "other" })).toBe("started");
});

test("a message that is handled twice is not refused the second time", async () => {
  const same = () => start({ userConcurrentRuns: 1 }, { messageId: "5" });
  expect([await same(), await same()]).toEqual(["started", "started"]);
});

test("a person's turn in the slow lane is divided among their runs", async () => {
  for (const authorId of ["one", "five", "five", "five", "five", "five"]) await start({}, { authorId });
  const { context } = holdingJobs(db, readLimits({}));
  expect([await sliceTimes(context, "slow", "one"), await sliceTimes(context, "slow", "five")]).toEqual([
    { sliceMs: SLOW_TURN_MS },
    { sliceMs: SLOW_TURN_MS / 5 },
  ]);
});
