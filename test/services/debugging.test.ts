import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { beforeEach, expect, test } from "vitest";
import { forgetServer, forgetUser } from "../../src/all-features/forget.js";
import { secondsFromNow } from "../../src/db/schema.js";
import { MAX_CHECKPOINTS, STORED_BYTES_PER_MEMORY_BYTE } from "../../src/debugger/checkpoints.js";
import { computeMove } from "../../src/debugger/compute-move.js";
import { CHECKPOINT_LIFE_SECONDS } from "../../src/debugger/feature.js";
import { startMove } from "../../src/debugger/moves.js";
import { debugProgram, debugRun, MAX_SESSIONS_PER_USER } from "../../src/debugger/open.js";
import { findSessionOfMessage, loadSession, recordShown } from "../../src/debugger/session.js";
import { moveTask } from "../../src/debugger/task.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask, MAX_ATTEMPTS } from "../../src/queue/driver.js";
import { startRun } from "../../src/runs/start.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const COUNTER = "i = 0 loopi i = i + 1 ;loopi";
const db = await openTables();

const { context, tasks, deliveries } = holdingJobs(db, readLimits({}));
const withLimits = (limits) => ({ ...context, limits: { ...context.limits, ...limits } });
const origin = (more) => ({
  botId: "3",
  guildId: "4",
  channelId: "1",
  authorId: "2",
  messageId: randomUUID(),
  ...more,
});
const request = (source, input) => ({ language: findLanguage("aeav"), source, input });
const advance = (job, compute = computeMove) =>
  driveTask(context, moveTask, job, async (given) => compute(given));
const count = async (table) => (await db.selectFrom(table).selectAll().execute()).length;

async function drain(compute) {
  while (tasks.length > 0) await advance(tasks.shift(), compute);
}

async function open(source, { using = context, from = origin(), input } = {}) {
  expect(await debugProgram(using, request(source, input), from, undefined)).toBe("started");
  const { id } = tasks.at(-1);
  await drain();
  return id;
}

const press = (id, move, using = context) => startMove(using, id, move, origin(), undefined);

async function go(id, move, compute) {
  expect(await press(id, move)).toEqual({ kind: "started" });
  await drain(compute);
  return loadSession(db, id);
}

beforeEach(async () => {
  for (const table of ["debug_sessions", "runs", "rate_windows"]) await db.deleteFrom(table).execute();
  for (const list of [tasks, deliveries]) list.length = 0;
});

test("the same message opens one session, and a job done twice moves once", async () => {
  const from = origin();
  const id = await open(COUNTER, { from });
  await debugProgram(context, request(COUNTER), from, undefined);
  await press(id, { kind: "by", steps: 1 });
  const job = tasks.shift();
  await Promise.all([advance(job), advance(job)]);
  await drain();
  expect([await count("debug_sessions"), deliveries.length]).toEqual([1, 2]);
  expect((await loadSession(db, id)).frame.step).toBe(1);
});

test("a view whose id is not stored yet is found by the command that it replies to", async () => {
  const from = origin();
  const id = await open("out _input_", { from });
  expect(await findSessionOfMessage(db, "view", from.messageId)).toBe(id);
  await recordShown(db, await loadSession(db, id), "view");
  expect(await findSessionOfMessage(db, "view")).toBe(id);
  expect(await findSessionOfMessage(db, "another answer", from.messageId)).toBeUndefined();
});

test("presses that outrun the worker add up", async () => {
  const id = await open(COUNTER);
  for (const steps of [10, 10, -1]) await press(id, { kind: "by", steps });
  await drain();
  expect((await loadSession(db, id)).frame.step).toBe(19);
});

test("a slice of a move that has been tried before is marked, so that it keeps its lane", async () => {
  await press(await open(COUNTER), { kind: "by", steps: 1 });
  const marks = [];
  const dying = ({ isRetry }) => marks.push(isRetry) && Promise.reject(new Error());
  for (let attempt = 0; attempt < 2; attempt++) await advance(tasks[0], dying).catch(() => {});
  expect(marks).toEqual([false, true]);
});

test("lost jobs are queued again by the sweep", async () => {
  const id = await open(COUNTER);
  await press(id, { kind: "to", step: 5 });
  tasks.length = 0;
  deliveries.length = 0;
  await db
    .updateTable("debug_sessions")
    .set({ changed_at: secondsFromNow(-10), dispatched_at: secondsFromNow(-10) })
    .execute();
  await sweep(context);
  expect(deliveries).toMatchObject([{ id }]);
  await drain();
  expect((await loadSession(db, id)).frame.step).toBe(5);
});

test("checkpoints that cannot be read are rebuilt, with input read once", async () => {
  const id = await open("a = _input_ loop 9000000 ;loop b = _input_", { input: "\0é\nsecond\n" });
  const { frame } = await go(id, { kind: "end" });
  expect(frame.panels[0].cells.map(({ value }) => value)).toEqual(['"\\u0000é"', '"second"']);
  const damaged = await db
    .updateTable("debug_checkpoints")
    .set({ state: Buffer.from("?") })
    .executeTakeFirst();
  expect(damaged.numUpdatedRows).toBeGreaterThan(0n);
  expect((await go(id, { kind: "end" })).frame).toEqual(frame);
});

test.each([
  ["their number", COUNTER, 2 ** 25],
  ["their size", `t = "a" loop 14 t = t ;loop ${COUNTER}`, 2 ** 16],
])("checkpoints are bounded by %s", async (_name, source, maxMemoryBytes) => {
  const id = await open(source, { using: withLimits({ maxMemoryBytes }) });
  const session = await go(id, { kind: "to", step: 20_000 }, (given) =>
    computeMove({ ...given, sliceMs: 0 }),
  );
  const sizes = await db
    .selectFrom("debug_checkpoints")
    .select(sql`octet_length(state)`.as("bytes"))
    .execute();
  expect(session.frame.step).toBe(20_000);
  expect(session.revision).toBeGreaterThan(MAX_CHECKPOINTS);
  expect(sizes.length).toBeGreaterThan(1);
  expect(sizes.length).toBeLessThanOrEqual(MAX_CHECKPOINTS);
  expect(sizes.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThanOrEqual(
    STORED_BYTES_PER_MEMORY_BYTE * maxMemoryBytes,
  );
});

test.each([
  ["abandoned", () => Promise.reject(new Error("killed"))],
  ["too_slow", () => ({ kind: "aborted" })],
  ["too_large", () => ({ kind: "failed", status: "memory_limit" })],
])("a move that is given up as %s leaves the view where it was", async (remark, compute) => {
  const id = await open(COUNTER);
  await press(id, { kind: "to", step: 5 });
  for (let attempt = 0; attempt <= MAX_ATTEMPTS; attempt++)
    await advance(tasks.at(-1), compute).catch(() => {});
  expect(await loadSession(db, id)).toMatchObject({ remark, is_moving: false, frame: { step: 0 } });
  expect(await go(id, { kind: "by", steps: 1 })).toMatchObject({ remark: null, frame: { step: 1 } });
});

test("moves have a rate limit, and opening counts as a run", async () => {
  const using = withLimits({ userRunsPerMinute: 1 });
  const id = await open(COUNTER, { using });
  const kinds = [];
  for (let presses = 0; presses < 5; presses++)
    kinds.push((await press(id, { kind: "by", steps: 1 }, using)).kind);
  expect(kinds).toEqual(["started", "started", "started", "started", "too_fast"]);
  expect(await debugProgram(using, request(COUNTER), origin(), undefined)).toMatchObject({
    reason: "user_rate",
  });
});

test("a move under way and a run share one limit on computing", async () => {
  const using = withLimits({ userConcurrentRuns: 1 });
  const [first, second] = [await open(COUNTER), await open(COUNTER)];
  await press(first, { kind: "end" }, using);
  expect(await press(second, { kind: "end" }, using)).toMatchObject({ kind: "crowded" });
  expect(await startRun(using, request(COUNTER), origin())).toMatchObject({ reason: "user_busy" });
  expect(await press(first, { kind: "stop" }, using)).toEqual({ kind: "started" });
});

test("input is taken up to its limit, and only when it is waited for", async () => {
  const id = await open("x = _input_");
  const give = (text) =>
    press(id, { kind: "input", bytes: Buffer.from(text), isLast: false }, withLimits({ maxInputBytes: 3 }));
  expect([await give("abc\n"), await give("ab\n")]).toEqual([
    { kind: "input_too_large" },
    { kind: "started" },
  ]);
  await drain();
  expect(await give("\n")).toEqual({ kind: "not_waiting" });
});

test("one session too many closes the one that was used longest ago", async () => {
  const ids = [];
  for (let index = 0; index < MAX_SESSIONS_PER_USER; index++) ids.push(await open(COUNTER));
  await go(ids[0], { kind: "by", steps: 1 });
  expect(await count("debug_sessions")).toBe(MAX_SESSIONS_PER_USER);
  await open(COUNTER);
  expect(await count("debug_sessions")).toBe(MAX_SESSIONS_PER_USER);
  expect(await press(ids[1], { kind: "end" })).toEqual({ kind: "gone" });
});

test("checkpoints go after an hour, and sessions with the retention period", async () => {
  await go(await open(COUNTER), { kind: "to", step: 1000 }, (given) => computeMove({ ...given, sliceMs: 0 }));
  await sweep(context);
  expect(await count("debug_checkpoints")).toBeGreaterThan(0);
  await db
    .updateTable("debug_checkpoints")
    .set({ created_at: secondsFromNow(-CHECKPOINT_LIFE_SECONDS - 1) })
    .execute();
  await sweep(context);
  expect([await count("debug_checkpoints"), await count("debug_sessions")]).toEqual([0, 1]);
  await sweep(withLimits({ retentionSeconds: 0 }));
  expect(await count("debug_sessions")).toBe(0);
});

test("forgetting a person takes their sessions and the copies of their runs, and nobody else's", async () => {
  await startRun(context, request("out 1"), origin());
  const { id: runId } = tasks.pop();
  expect(await debugRun(context, runId, origin({ authorId: "9" }), undefined)).toBe("copied");
  await open(COUNTER);
  const kept = await open(COUNTER, { from: origin({ authorId: "9" }) });
  await forgetUser(db, "2");
  expect(await db.selectFrom("debug_sessions").select("id").execute()).toEqual([{ id: kept }]);
  await forgetServer(db, "4");
  expect(await count("debug_sessions")).toBe(0);
});
