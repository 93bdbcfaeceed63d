import { randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { discardAnswers } from "../../src/all-features/answers.js";
import { forgetServer, forgetUser } from "../../src/all-features/forget.js";
import { computeAnimation } from "../../src/animations/compute-animation.js";
import { loadOwedAnimation, recordSent } from "../../src/animations/sending.js";
import { ANIMATIONS_PER_MINUTE, animateRun } from "../../src/animations/start.js";
import { animationTask } from "../../src/animations/task.js";
import { secondsFromNow } from "../../src/db/schema.js";
import { debugRun } from "../../src/debugger/open.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask, MAX_ATTEMPTS } from "../../src/queue/driver.js";
import { readBytesOf, storedBytes } from "../../src/queue/storage.js";
import { startRun } from "../../src/runs/start.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";
import { animate } from "../support/pictures.js";

const ECHO = "i:0(?;o";
const db = await openTables();
const { context, tasks, deliveries } = holdingJobs(db, readLimits({}));
const origin = (more) => ({
  botId: "3",
  guildId: "4",
  channelId: "1",
  authorId: "2",
  messageId: randomUUID(),
  ...more,
});
const rows = () => db.selectFrom("animations").selectAll().execute();
const parts = () => db.selectFrom("animation_parts").selectAll().execute();
const advance = (job, more) =>
  driveTask(context, animationTask, job, async (request) => computeAnimation({ ...request, ...more }));

async function drain(more) {
  while (tasks.length > 0) await advance(tasks.shift(), more);
  return (await rows())[0];
}

/** Stores a run. An animation needs only its program, so the run is never computed. */
async function storeRun(source = "1n;", { input, language = "fish", messageDigest } = {}) {
  await startRun(context, { language: findLanguage(language), source, input }, origin(), { messageDigest });
  return db.selectFrom("runs").selectAll().where("id", "=", tasks.pop().id).executeTakeFirstOrThrow();
}

const press = (run, from) => animateRun(context, run.id, origin(from), "channel");

beforeEach(async () => {
  for (const table of ["animations", "debug_sessions", "runs", "rate_windows", "removals"])
    await db.deleteFrom(table).execute();
  for (const list of [tasks, deliveries]) list.length = 0;
});

test("slices in the slow lane, each done twice, add up to the run's own animation", async () => {
  const run = await storeRun(ECHO, { input: "hello" });
  await press(run);
  const lanes = new Set();
  while (tasks.length > 0) {
    const job = tasks.shift();
    lanes.add(job.lane);
    await Promise.all([advance(job, { sliceMs: 0 }), advance(job, { sliceMs: 0 })]);
  }
  const [row] = await rows();
  expect([...lanes]).toEqual(["slow"]);
  expect((await parts()).length).toBeGreaterThan(1);
  expect(
    (await loadOwedAnimation(db, row.id)).gif.equals(
      animate("fish", ECHO, { input: "hello", seed: run.seed }).gif,
    ),
  ).toBe(true);
  expect(deliveries).toMatchObject([{ kind: "animation", id: row.id }]);
});

test("the file counts against its person's storage until it is sent, and is then dropped", async () => {
  await press(await storeRun());
  const row = await loadOwedAnimation(db, (await drain()).id);
  const workBytes = () => readBytesOf(db, storedBytes(context, "work", "2"));
  const before = await workBytes();
  await recordSent(db, row, "9");
  expect(before - (await workBytes())).toBeGreaterThan(row.gif.length);
  expect(await rows()).toMatchObject([{ state: "done", source: Buffer.alloc(0), outcome: null }]);
  expect(await parts()).toEqual([]);
});

test("a person whose GIFs have used up a minute's bytes gets no more, but can still run programs", async () => {
  const small = { ...context, limits: { ...context.limits, userStoredBytes: 20_000 } };
  const run = await storeRun();
  await press(run);
  await recordSent(db, await drain(), "9");
  expect((await animateRun(small, run.id, origin(), "channel")).kind).toBe("too_often");
  expect(await startRun(small, { language: findLanguage("fish"), source: ";" }, origin())).toBe("started");
});

test.each([
  ["a typed command", "digest", "secret"],
  ["a slash command", undefined, ""],
])("someone else's copy of the input of %s", async (_name, messageDigest, input) => {
  const run = await storeRun(ECHO, { input: "secret", messageDigest });
  expect(await press(run, { authorId: "7" })).toEqual({ kind: "started", audience: "not_author" });
  expect(String((await rows())[0].input)).toBe(input);
});

test("only a two-dimensional run in the same channel is animated", async () => {
  expect(await press(await storeRun(), { channelId: "8" })).toEqual({ kind: "gone" });
  expect(await press(await storeRun("iio", { language: "deadfish" }))).toEqual({ kind: "not_drawn" });
});

async function openDebugger(run, from) {
  await debugRun(context, run.id, origin(from), undefined);
  return tasks.pop();
}

test("the animation of a debugger that was opened on a run goes with the run's command", async () => {
  const run = await storeRun();
  await press(await openDebugger(run));
  await recordSent(db, await drain(), "9");
  await discardAnswers(context, [run.source_message_id]);
  expect(await db.selectFrom("removals").select("message_id").execute()).toEqual([{ message_id: "9" }]);
});

test("a debugger is not animated if it is private, someone else's, or in another channel", async () => {
  const run = await storeRun();
  const [own, copy] = [await openDebugger(run), await openDebugger(run, { authorId: "7" })];
  expect(await press(copy, { authorId: "7" })).toEqual({ kind: "gone" });
  expect(await press(own, { authorId: "7" })).toEqual({ kind: "not_owner" });
  expect(await press(own, { channelId: "8" })).toEqual({ kind: "gone" });
});

test("a person gets one animation at a time, and a few in a minute", async () => {
  const run = await storeRun();
  for (let count = 0; count < ANIMATIONS_PER_MINUTE; count++) {
    const outcomes = await Promise.all([press(run), press(run)]);
    const second = count === ANIMATIONS_PER_MINUTE - 1 ? "too_often" : "busy";
    expect(outcomes.map(({ kind }) => kind).sort()).toEqual(["started", second].sort());
    await drain();
  }
  expect((await press(run, { authorId: "7" })).kind).toBe("started");
});

test("a machine that outgrows the slow lane is animated in the large one", async () => {
  await press(await storeRun("111111n;"));
  await advance(tasks.shift(), { maxHeldBytes: 8 });
  expect(tasks).toMatchObject([{ lane: "large" }]);
  expect((await drain()).outcome.kind).toBe("drawn");
});

test("an animation that keeps killing its worker is given up, and says so", async () => {
  await press(await storeRun());
  await db.updateTable("animations").set({ attempts: MAX_ATTEMPTS }).execute();
  expect(await drain()).toMatchObject({ state: "owed", outcome: { kind: "abandoned" } });
});

test("deleting the command removes a posted animation, and cancels one that is being sent", async () => {
  const run = await storeRun();
  await press(run);
  await recordSent(db, await drain(), "9");
  await press(run);
  await drain();
  const sending = await loadOwedAnimation(db, deliveries.at(-1).id);
  await discardAnswers(context, [run.source_message_id]);
  await recordSent(db, sending, "10");
  expect(await db.selectFrom("removals").select("message_id").execute()).toEqual([{ message_id: "9" }]);
  expect(await rows()).toMatchObject([{ state: "owed", outcome: { kind: "run_deleted" } }]);
  expect(await parts()).toEqual([]);
});

test("deleting the command removes an animation that has outlived its run", async () => {
  const run = await storeRun();
  await press(run);
  await recordSent(db, await drain(), "9");
  await db.deleteFrom("runs").execute();
  await discardAnswers(context, [run.source_message_id]);
  expect(await db.selectFrom("removals").select("message_id").execute()).toEqual([{ message_id: "9" }]);
});

test("forgetting a person takes their animations, and their program out of other people's", async () => {
  const run = await storeRun();
  await press(run);
  await press(run, { authorId: "7" });
  await forgetUser(db, "2");
  await drain();
  expect(await rows()).toMatchObject([
    { author_id: "7", source: Buffer.alloc(0), outcome: { kind: "run_deleted" } },
  ]);
  await forgetServer(db, "4");
  expect(await rows()).toEqual([]);
});

test.each([
  ["drawing", 14 * 60, 1],
  ["drawing", 16 * 60, 0],
  ["done", 16 * 60, 1],
  ["done", context.limits.retentionSeconds + 1, 0],
])("the sweep leaves, of a %s animation that is %i seconds old, %i rows", async (state, seconds, count) => {
  await press(await storeRun());
  await db
    .updateTable("animations")
    .set({ state, created_at: secondsFromNow(-seconds) })
    .execute();
  await sweep(context);
  expect(await rows()).toHaveLength(count);
});
