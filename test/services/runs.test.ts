import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { beforeEach, describe, expect, test } from "vitest";
import { migrate } from "../../src/db/migrate.js";
import { secondsFromNow } from "../../src/db/schema.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask, MAX_ATTEMPTS } from "../../src/queue/driver.js";
import { OVERDUE_SECONDS } from "../../src/queue/sweep.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { endInput, giveInput, stopRun } from "../../src/runs/control.js";
import { findFollowUp, openFollowUps } from "../../src/runs/follow-ups.js";
import { loadReply } from "../../src/runs/replies.js";
import { startRun } from "../../src/runs/start.js";
import { runTask } from "../../src/runs/task.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const ECHO = 'loopi line = _input_ out "<[line]>" ;loopi';
const db = await openTables();
const limits = readLimits({});

const { context, tasks, deliveries } = holdingJobs(db, limits);
const advanceRun = (job, computation) => driveTask(context, runTask, job, computation);
const compute = async (request) => computeSlice(request);
const message = () => ({ botId: "3", guildId: null, channelId: "1", authorId: "2", messageId: randomUUID() });

async function start(source, { input, origin = message(), using = context } = {}) {
  const outcome = await startRun(using, { language: findLanguage("aeav"), source, input }, origin);
  return { outcome, runId: tasks.at(-1)?.id };
}

async function drain() {
  while (tasks.length > 0) await advanceRun(tasks.shift(), compute);
}

async function repliesOf(runId) {
  const owed = db.selectFrom("replies").select("number").where("run_id", "=", runId).orderBy("number");
  const replies = await Promise.all((await owed.execute()).map(({ number }) => loadReply(db, runId, number)));
  return replies.map(({ output, ending }) => [String(output), ending?.status ?? ending?.kind ?? "prompt"]);
}

const age = (column, seconds) =>
  db
    .updateTable("runs")
    .set({ [column]: secondsFromNow(-seconds) })
    .execute();

beforeEach(async () => {
  await db.deleteFrom("runs").execute();
  tasks.length = 0;
  deliveries.length = 0;
});

describe("doing things twice", () => {
  test("one message makes one run, and one line of input", async () => {
    const [origin, line] = [message(), message()];
    const { runId } = await start(ECHO, { origin });
    await start(ECHO, { origin });
    expect(tasks).toHaveLength(1);
    await drain();
    await Promise.all([giveInput(context, runId, "a", line), giveInput(context, runId, "a", line)]);
    await drain();
    expect(await repliesOf(runId)).toEqual([
      ["", "prompt"],
      ["<a>", "prompt"],
    ]);
  });

  test("a job delivered three times has one effect", async () => {
    const { runId } = await start("out 1");
    const [job] = tasks;
    await Promise.all([advanceRun(job, compute), advanceRun(job, compute)]);
    await advanceRun(job, compute);
    expect(await repliesOf(runId)).toEqual([["1", "halted"]]);
  });
});

describe("what happens during a slice", () => {
  const during = (action) => advanceRun(tasks.shift(), (request) => action().then(() => compute(request)));

  test("input is not lost, and no prompt asks for it", async () => {
    const { runId } = await start("out _input_");
    await during(() => giveInput(context, runId, "early", message()));
    await drain();
    expect(await repliesOf(runId)).toEqual([["early", "halted"]]);
  });

  test("nor is the end of input", async () => {
    const { runId } = await start(ECHO);
    await during(() => endInput(context, runId, "2"));
    expect(await giveInput(context, runId, "late", message())).toBe("input_ended");
    await drain();
    expect(await repliesOf(runId)).toEqual([["", "halted"]]);
  });

  test("Stop wins over the slice's result", async () => {
    const { runId } = await start("out 1");
    await during(() => stopRun(context, runId, "2"));
    expect(await repliesOf(runId)).toEqual([["", "stopped"]]);
  });
});

test("a run that outlasts its quick slice moves to the slow lane", async () => {
  await start("loopi ;loopi");
  await advanceRun(tasks[0], compute);
  expect(tasks.map(({ lane }) => lane)).toEqual(["quick", "slow"]);
});

test("so does one with a single endless step, which the slow lane then ends", async () => {
  const source = `out "once" x = 3 pow 300000 y = x ${"mul x div x ".repeat(20_000)}`;
  const { runId } = await start(source, { using: { ...context, limits: { ...limits, maxCpuMs: 1000 } } });
  const lanes = [];
  while (tasks.length > 0) {
    const job = tasks.shift();
    lanes.push(job.lane);
    // A long slice, so that it cannot end in the steps that lead up to that one, and no patience with it.
    const abortAfterMs = job.lane === "quick" ? 1 : undefined;
    await advanceRun(job, (request) => {
      expect(request.abortAfterMs === undefined).toBe(abortAfterMs === undefined);
      return compute({ ...request, sliceMs: 1000, abortAfterMs });
    });
  }
  expect(lanes).toEqual(["quick", "slow"]);
  expect(await repliesOf(runId)).toEqual([["once", "time_limit"]]);
});

test("a waiting run has no job, and its next slice is given only the new input", async () => {
  const { runId } = await start(ECHO);
  await giveInput(context, runId, "old", message());
  await drain();
  await age("changed_at", OVERDUE_SECONDS + 1);
  await sweep(context);
  expect(tasks).toEqual([]);

  await giveInput(context, runId, "new", message());
  const inputs = [];
  await advanceRun(tasks.shift(), (request) => {
    inputs.push(String(request.input));
    return compute(request);
  });
  expect(inputs).toEqual(["new\n"]);
});

test("an unusable snapshot is rebuilt by replay, and no output is repeated", async () => {
  const { runId } = await start("secret = 1-1000000000 out secret out _input_ out _input_ out secret");
  await giveInput(context, runId, "a", message());
  await drain();
  await db
    .updateTable("runs")
    .set({ snapshot: Buffer.from("from another version") })
    .execute();
  await giveInput(context, runId, "b", message());
  await drain();
  const [[first], second] = await repliesOf(runId);
  expect(first).toMatch(/^\d+a$/);
  expect(second).toEqual([`b${first.slice(0, -1)}`, "halted"]);
});

test.each([
  [MAX_ATTEMPTS - 1, ["1", "halted"]],
  [MAX_ATTEMPTS, ["", "abandoned"]],
])("after %i failed attempts at a slice", async (failures, reply) => {
  const { runId } = await start("out 1");
  for (let attempt = 0; attempt < failures; attempt++) {
    await expect(advanceRun(tasks[0], () => Promise.reject(new Error("died")))).rejects.toThrow("died");
  }
  await drain();
  expect(await repliesOf(runId)).toEqual([reply]);
});

test("NUL and SQL in source, input, output and errors are stored as they are", async () => {
  const { runId } = await start('out "\0\'); drop table runs; --" out _input_ add 1', { input: "\0" });
  await drain();
  const { output, ending } = await loadReply(db, runId, 1);
  expect(String(output)).toBe("\0'); drop table runs; --");
  expect(ending.diagnostic.message).toContain('"\0"');
});

test.each([
  ["maxSourceBytes", 5, "source_too_large"],
  ["maxInputBytes", 2, "input_too_large"],
])("%s, at it and one past it", async (name, needed, refusal) => {
  const at = (limit) =>
    start("out 1", { input: "é", using: { ...context, limits: { ...limits, [name]: limit } } });
  expect([(await at(needed)).outcome, (await at(needed - 1)).outcome]).toEqual(["started", refusal]);
});

test("a plain message counts for two minutes after the prompt is shown", async () => {
  const { runId } = await start(ECHO);
  await drain();
  const elapse = (seconds) =>
    sql`update runs set follow_up_until = follow_up_until - make_interval(secs => ${seconds})`.execute(db);
  expect(await findFollowUp(context, message(), sql`true`)).toBeUndefined();
  await openFollowUps(context, runId);
  await elapse(110);
  expect(await findFollowUp(context, message(), sql`true`)).toEqual({ kind: "input", runId });
  await elapse(10);
  expect(await findFollowUp(context, message(), sql`true`)).toBeUndefined();
});

test("a run that is computing competes for a plain message, and the one that remains takes it", async () => {
  const [first, second] = [(await start(ECHO)).runId, (await start(ECHO)).runId];
  await drain();
  for (const runId of [first, second]) await openFollowUps(context, runId);
  await giveInput(context, second, "now computing", message());
  expect(await findFollowUp(context, message(), sql`true`)).toEqual({
    kind: "ambiguous",
    competingRunCount: 2,
  });
  expect(await findFollowUp(context, message(), sql`true`)).toBeUndefined();
  await stopRun(context, second, "2");
  expect(await findFollowUp(context, message(), sql`true`)).toEqual({ kind: "input", runId: first });
});

describe("the sweep", () => {
  test("queues again a slice and a reply whose jobs were lost", async () => {
    const { runId } = await start("out 1");
    const lostSlice = tasks.pop();
    await age("changed_at", OVERDUE_SECONDS + 1);
    await sweep(context);
    expect(tasks).toEqual([lostSlice]);

    await drain();
    deliveries.length = 0;
    await db
      .updateTable("replies")
      .set({ dispatched_at: secondsFromNow(-OVERDUE_SECONDS - 1) })
      .execute();
    await sweep(context);
    expect(deliveries).toEqual([{ botId: "3", kind: "run", id: runId, revision: 1 }]);
  });

  test("deletes a finished run with all its parts once it is old enough, and never a waiting one", async () => {
    await start("out _input_", { input: "a" });
    const { runId: waitingId } = await start(ECHO);
    await drain();
    const stored = async (table) =>
      (await db.selectFrom(table).selectAll().execute()).map((row) => row.run_id ?? row.id);
    await age("changed_at", limits.retentionSeconds - 60);
    await sweep(context);
    expect(await stored("runs")).toHaveLength(2);
    await age("changed_at", limits.retentionSeconds + 1);
    await sweep(context);
    expect(await Promise.all(["runs", "replies", "run_inputs", "run_outputs"].map(stored))).toEqual([
      [waitingId],
      [waitingId],
      [],
      [],
    ]);
  });
});

test("a database from a newer release is refused", async () => {
  await sql`insert into kysely_migration values ('9999-future', '2100-01-01')`.execute(db);
  await expect(migrate(db)).rejects.toThrow("newer Tarpit");
});
