import { randomUUID } from "node:crypto";
import { setImmediate as tick } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { secondsFromNow } from "../../src/db/schema.js";
import { SharedMutex } from "../../src/db/shared-mutex.js";
import { Execution } from "../../src/interpreters/execution.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { createLog } from "../../src/log.js";
import { KeyedMutex } from "../../src/mutex.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { startRun } from "../../src/runs/start.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";
import { startPostgres } from "../support/postgres.js";

const [{ url }, log] = [await startPostgres(), createLog("test", "silent")];
const db = await openTables(url);
const limits = readLimits({});

test("under a backlog, the sweep queues again only the runs that their lane has passed by", async () => {
  const { context, tasks: queued } = holdingJobs(db, limits);
  const { dispatch } = context;
  dispatch.waitSecondsIn = async () => 600;
  for (const idleSeconds of [900, 300]) {
    const origin = { botId: "3", guildId: null, channelId: "1", authorId: "2", messageId: randomUUID() };
    await startRun(context, { language: findLanguage("lain"), source: "a", input: undefined }, origin);
    const aged = { changed_at: secondsFromNow(-idleSeconds) };
    await db.updateTable("runs").set(aged).where("id", "=", queued.at(-1).id).execute();
  }
  const [passed, inLine] = queued.splice(0);
  await sweep(context);
  expect(queued.splice(0)).toEqual([passed]);

  dispatch.waitSecondsIn = async () => 0;
  await sweep(context);
  expect(queued).toEqual([passed, inLine]);
});

test("a mutex runs one action at a time, until that action releases it, ends or fails", async () => {
  const [mutex, started] = [new KeyedMutex(), []];
  const tasks = [0, 1, 2].map(() =>
    mutex.take(
      "key",
      (release) => new Promise((resolve, reject) => started.push({ release, resolve, reject })),
    ),
  );
  const results = Promise.allSettled(tasks);
  const counts = [];
  for (const act of [
    () => {},
    () => started[0].release(),
    () => started[0].resolve(),
    () => started[1].reject(),
  ]) {
    act();
    await tick();
    counts.push(started.length);
  }
  started[2].resolve();
  expect(counts).toEqual([1, 2, 2, 3]);
  expect((await results).map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
});

test("one process at a time holds a key, and the end of a process frees what it held", async () => {
  const [first, second, events] = [new SharedMutex(url, log), new SharedMutex(url, log), []];
  await expect(second.take("run", () => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
  await new Promise((hasBegun) => first.take("run", () => new Promise(hasBegun)));
  const waiting = second.take("run", async () => events.push("same key"));
  await second.take("other run", async () => events.push("other key"));
  events.push("first ends");
  await first.close();
  await waiting;
  await second.close();
  expect(events).toEqual(["other key", "first ends", "same key"]);
});

test("loading and saving a machine count as computing time", () => {
  // On these clocks, only loading and saving take any time.
  let nowMs = 0;
  vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  vi.spyOn(process, "cpuUsage").mockImplementation((since) => ({
    user: 1000 * nowMs - (since?.user ?? 0),
    system: 0,
  }));
  const slowDown = (object, name, ms) => {
    const original = object[name];
    vi.spyOn(object, name).mockImplementation(function (...args) {
      nowMs += ms;
      return original.apply(this, args);
    });
  };
  slowDown(findLanguage("aeav"), "load", 30);
  slowDown(Execution.prototype, "snapshot", 7);
  const { cpuMs } = computeSlice({
    languageId: "aeav",
    source: Buffer.from("out _input_"),
    seed: 0,
    limits: { ...limits, maxSteps: 100 },
    snapshot: null,
    input: Buffer.alloc(0),
    hasInputEnded: false,
    cpuMs: 100,
    sliceMs: 20,
  });
  vi.restoreAllMocks();
  expect(cpuMs).toBe(137);
});
