import { randomBytes, randomUUID } from "node:crypto";
import { sql } from "kysely";
import { beforeEach, describe, expect, test } from "vitest";
import { TASK_KINDS } from "../../src/all-features/list.js";
import { computeJudging } from "../../src/challenges/compute-judging.js";
import { upgradeContext } from "../../src/compat/context.js";
import { up as addBudgets } from "../../src/db/migrations/0006-budgets.js";
import { countRows } from "../../src/db/schema.js";
import { computeMove } from "../../src/debugger/compute-move.js";
import { startMove } from "../../src/debugger/moves.js";
import { debugProgram } from "../../src/debugger/open.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask, MAX_ATTEMPTS } from "../../src/queue/driver.js";
import { takeResident } from "../../src/queue/resident.js";
import { serveInTurns } from "../../src/queue/serve-lanes.js";
import { trimStorage } from "../../src/queue/trim.js";
import { MAX_OWED_PROMPTS } from "../../src/runs/change.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { endInput, giveInput, stopRun } from "../../src/runs/control.js";
import { loadReply } from "../../src/runs/replies.js";
import { startRun } from "../../src/runs/start.js";
import { DOUBLE, SHORT } from "../support/challenges.js";
import { context, db, deliveries, open, send, startJudging, tasks, verdictOf } from "../support/judging.js";

await startJudging();

const [KIB, MIB] = [2 ** 10, 2 ** 20];
const ECHO = 'loopi line = _input_ out "<[line]>" ;loopi';
/** Makes a text of 2 to the power of this many characters. Each is metered as two bytes, and stored as one. */
const hoard = (power) => `t = "a" loop ${power} t = "[t][t]" ;loop`;
const LARGE = hoard(22);
const COMPUTATIONS = { run: computeSlice, challenge: computeJudging, debug: computeMove };

const from = (authorId = "a") => ({
  botId: "b",
  guildId: "g",
  channelId: "c",
  authorId,
  messageId: randomUUID(),
});
const using = (limits) => ({ ...context, limits: { ...context.limits, ...limits } });
const program = (source, input?) => ({ language: findLanguage("aeav"), source, input });
const kindOf = (job) => TASK_KINDS.find(({ table }) => table.kind === job.kind);
const runRow = (id) => db.selectFrom("runs").selectAll().where("id", "=", id).executeTakeFirst();
const evict = () => takeResident("another task", () => false);
/** No slice is cut short by a busy machine, unless a test gives it a length. */
const compute = (job, budget?) => async (request) =>
  COMPUTATIONS[job.kind]({
    ...request,
    sliceMs: 60_000,
    abortAfterMs: request.abortAfterMs && 60_000,
    ...budget,
  });
const drive = (job, budget?, within = context) => driveTask(within, kindOf(job), job, compute(job, budget));

/** Does every job, and returns their lanes. */
async function drain(budget?, within?) {
  const lanes = [];
  for (; tasks.length > 0; await drive(tasks.shift(), budget, within)) lanes.push(tasks[0].lane);
  return lanes;
}

async function start(source, { input, authorId, within = context } = {}) {
  const outcome = await startRun(within, program(source, input), from(authorId));
  return outcome === "started" ? tasks.at(-1).id : outcome.reason;
}

async function outputsOf(id) {
  const numbers = Array.from({ length: (await runRow(id)).reply_count }, (_, index) => index + 1);
  return Promise.all(numbers.map(async (number) => String((await loadReply(db, id, number)).output)));
}

const markDelivered = () => db.updateTable("replies").set({ state: "done" }).execute();

/** Makes all that is stored so far the work of an earlier release. */
async function upgrade() {
  for (const table of ["runs", "debug_sessions", "challenge_entries"])
    await db.schema.alterTable(table).dropColumn("is_budgeted").execute();
  await addBudgets(db);
}

// An upgrade moves its column to the end. Once that has happened, prepared statements outlive further upgrades.
await upgrade();
beforeEach(evict);

describe("a large machine", () => {
  test("is never stored, wakes in the large lane, and is rebuilt with no output repeated", async () => {
    const id = await start(`secret = 1-1000000000 out secret ${LARGE} out _input_ out _input_ out secret`);
    expect(await drain()).toEqual(["quick", "large"]);
    await giveInput(context, id, "a", from());
    expect(await drain()).toEqual(["large"]);
    expect((await runRow(id)).snapshot).toBeNull();
    evict();
    await giveInput(context, id, "b", from());
    await drain();
    const [secret, ...rest] = await outputsOf(id);
    expect([secret, ...rest]).toEqual([expect.stringMatching(/^\d+$/), "a", `b${secret}`]);
  });

  test("loses no output when a slice is computed but not stored", async () => {
    const id = await start(`${LARGE} ${ECHO}`);
    await drain();
    await giveInput(context, id, "once", from());
    const [job] = tasks;
    const failing = (request) => compute(job)(request).then(() => Promise.reject(new Error("lost")));
    await expect(driveTask(context, kindOf(job), job, failing)).rejects.toThrow("lost");
    await drain();
    expect(await outputsOf(id)).toEqual(["", "<once>"]);
  });

  test.each([
    [MAX_ATTEMPTS - 1, "running"],
    [MAX_ATTEMPTS, "finished"],
  ])("that has killed %i workers, with stored slices between, is %s", async (deathCount, state) => {
    const id = await start(`${LARGE} loopi ;loopi`);
    await drive(tasks.shift());
    for (let count = 0; count < deathCount; count++) {
      await driveTask(context, kindOf(tasks[0]), tasks[0], () => Promise.reject(new Error())).catch(() => {});
      await drive(tasks.shift(), { sliceMs: 0 });
    }
    expect((await runRow(id)).state).toBe(state);
  });

  test("keeps its lane until it pauses, or until its worker stops, and tells of a wait for the lane", async () => {
    const [first, second] = [await start(`${LARGE} loop 3000 ;loop`), await start(`${LARGE} loopi ;loopi`)];
    for (const job of tasks.splice(0)) await drive(job);
    expect(deliveries).toMatchObject([{ id: second, revision: 0 }]);
    const thread = {
      computeFor: async (_kind, request) => computeSlice({ ...request, sliceMs: 0, abortAfterMs: 60_000 }),
    };
    let isStopping = false;
    const serve = serveInTurns("large", {
      context,
      thread,
      trimmer: { trimSoon() {} },
      isStopping: () => isStopping,
    });
    await serve(kindOf(tasks[0]), tasks.shift());
    expect([(await runRow(first)).state, tasks.length]).toEqual(["finished", 1]);
    expect((await runRow(first)).revision).toBeGreaterThan(3);
    isStopping = true;
    await serve(kindOf(tasks[0]), tasks.shift());
    expect(tasks).toMatchObject([{ id: second, lane: "large", revision: 2 }]);
  });

  test("is judged as any other, in pieces, and its verdict is held back", async () => {
    const id = await open(DOUBLE);
    await send(id, "a", `${LARGE} loop 1000 ;loop ${SHORT}`);
    await drive(tasks.shift());
    for (let count = 0; count < 3; count++) await drive(tasks.shift(), { sliceMs: 0 });
    evict();
    expect(new Set(await drain({ sliceMs: 0 }))).toEqual(new Set(["large"]));
    const judging = await db.selectFrom("judgings").selectAll().executeTakeFirst();
    expect([judging.state, judging.outcome.kind, await verdictOf(id, 1)]).toEqual(["held", "passed", null]);
  });

  test("is debugged with no checkpoint of its size", async () => {
    await debugProgram(context, program(`${LARGE} out 1 out 2`), from(), undefined);
    const { id } = tasks[0];
    const outputs = [];
    for (const move of [{ kind: "end" }, { kind: "by", steps: -1 }]) {
      await startMove(context, id, move, from(), undefined);
      await drain();
      outputs.push(await db.selectFrom("debug_sessions").select(["lane", "frame"]).executeTakeFirst());
    }
    const [end, before] = outputs;
    expect([end.lane, end.frame.ending.kind, before.frame.step]).toEqual([
      "large",
      "halted",
      end.frame.step - 1,
    ]);
    expect(await db.selectFrom("debug_checkpoints").selectAll().execute()).toEqual([]);
  });

  describe("in the debugger", () => {
    const session = () => db.selectFrom("debug_sessions").selectAll().executeTakeFirst();
    const press = async (kind) => startMove(context, (await session()).id, { kind }, from(), undefined);

    async function startLongMove() {
      await debugProgram(context, program(`${LARGE} loopi ;loopi`), from(), undefined);
      await drain();
      await press("end");
      for (let count = 0; count < 20; count++) await drive(tasks.shift(), { sliceMs: 0 });
      expect(await session()).toMatchObject({ lane: "large", is_moving: true });
    }

    function pressDuringSlice(kind) {
      const job = tasks.shift();
      return driveTask(context, kindOf(job), job, (request) =>
        press(kind).then(() => compute(job, { sliceMs: 0 })(request)),
      );
    }

    test("is not given up for slices that a press has outdated", async () => {
      await startLongMove();
      for (let count = 0; count < MAX_ATTEMPTS; count++) await pressDuringSlice("end");
      await drive(tasks.shift(), { sliceMs: 0 });
      expect(await session()).toMatchObject({ is_moving: true, remark: null, attempts: 0 });
    });

    test("stops where it is, with no replay", async () => {
      await startLongMove();
      const { reached_step: reachedStep } = await session();
      await pressDuringSlice("stop");
      expect(await drain({ sliceMs: 0 })).toEqual(["large"]);
      expect((await session()).frame.step).toBeGreaterThan(reachedStep);
    });
  });

  test("that an earlier release stored goes on waiting, and takes its reply", async () => {
    const id = await start(`out "hello" a = _input_ ${LARGE} out _input_ out a`);
    await giveInput(context, id, "old", from());
    await drain({ maxHeldBytes: undefined, maxSnapshotBytes: undefined });
    expect((await runRow(id)).snapshot.length).toBeGreaterThan(4 * MIB);
    await upgrade();
    expect(await runRow(id)).toMatchObject({ state: "waiting", snapshot: null });
    await giveInput(context, id, "new", from());
    await drain();
    expect(await outputsOf(id)).toEqual(["hello", "newold"]);
  });
});

describe("snapshots", () => {
  const spin = async (authorId, within = context) => {
    const id = await start(`${hoard(19)} loopi ;loopi`, { authorId });
    // The machine is at its full size within the first fuel, so each slice may end there.
    for (let count = 0; count < 4; count++) await drive(tasks.pop(), { sliceMs: 0 }, within);
    const { lane, snapshot } = await runRow(id);
    return [lane, snapshot?.length > 512 * KIB];
  };

  test("of half a mebibyte are stored for each person until their budget is full", async () => {
    expect([await spin("a"), await spin("a"), await spin("a"), await spin("other")]).toEqual([
      ["slow", true],
      ["slow", true],
      ["large", false],
      ["slow", true],
    ]);
  });

  test("that were not stored repeat no warning that came just before a wait", async () => {
    await startRun(context, { ...program("x=5;"), language: findLanguage("lain") }, from());
    const [job] = tasks.splice(0);
    const within = { maxSnapshotBytes: 0 };
    await drive(job, within);
    await giveInput(context, job.id, "1", from());
    await drain(within);
    const replies = await db.selectFrom("replies").select("warnings").orderBy("number").execute();
    expect(replies.map(({ warnings }) => warnings.length)).toEqual([1, 0]);
  });

  test("are not stored while the disk is nearly full", async () => {
    expect(await spin("a", { ...context, isDiskNearlyFull: () => true })).toEqual(["large", false]);
  });
});

describe("replies", () => {
  test("past their rate wake a run in the slow lane, and none is lost", async () => {
    const id = await start(ECHO);
    await drain();
    const lanes = [];
    for (const line of "abcde") {
      await markDelivered();
      await giveInput(using({ userRunsPerMinute: 1 }), id, line, from());
      lanes.push(...(await drain()));
    }
    expect([lanes, (await outputsOf(id)).join("")]).toEqual([
      [...Array(4).fill("quick"), "slow"],
      "<a><b><c><d><e>",
    ]);
  });

  test("that outrun Discord are answered together", async () => {
    const id = await start(ECHO);
    await drain();
    for (const line of "abcde") await giveInput(context, id, line, from()).then(() => drain());
    expect(await outputsOf(id)).toHaveLength(MAX_OWED_PROMPTS);
    await markDelivered();
    await giveInput(context, id, "f", from()).then(() => drain());
    expect(await outputsOf(id)).toEqual(["", "<a>", "<b><c><d><e>", "<f>"]);
  });
});

describe("storage", () => {
  const within = using({ userStoredBytes: MIB });
  const text = (bytes) => randomBytes(bytes).toString("hex").slice(0, bytes);
  const nextMinute = () => db.deleteFrom("rate_windows").execute();

  test("takes half of a person's budget in a minute, counting their output, and a refusal costs nothing", async () => {
    const printing = `${hoard(17)} out t`;
    await start(printing, { input: text(384 * KIB - printing.length - 2), within });
    await drain();
    const next = (authorId?) => start("1", { within, authorId }).finally(() => tasks.splice(0));
    expect(
      [await next(), await next(), await next(), await next(), await next("other")].map(
        (id) => id === "user_writing",
      ),
    ).toEqual([false, false, true, true, false]);
    expect(
      await db
        .selectFrom("rate_windows")
        .select("used")
        .where(sql`(owner_id, name) = ('a', 'bytes')`)
        .execute(),
    ).toEqual([{ used: 512 * KIB }]);
  });

  test("refuses someone whose unfinished runs fill half of their budget, until they stop one", async () => {
    const [id, other] = [await start(ECHO, { within }), await start(ECHO, { within })];
    await giveInput(within, id, text(510 * KIB), from());
    await nextMinute();
    expect(await start("out 1", { within })).toBe("user_storage");
    expect(await giveInput(within, other, text(64 * KIB), from())).toMatchObject({ reason: "user_storage" });
    expect(await giveInput(within, other, "a short reply", from())).toBe("done");
    await stopRun(within, id, "a");
    expect(await giveInput(within, other, text(64 * KIB), from())).toBe("done");
  });

  test("that is full for everyone refuses only large programs", async () => {
    const full = using({ totalStoredBytes: MIB });
    const startFor = (authorId, bytes) => start("1", { input: text(bytes), authorId, within: full });
    await startFor("a", 512 * KIB);
    expect(await startFor("b", 64 * KIB - 1)).toBe("storage");
    expect(await runRow(await startFor("b", 64 * KIB - 2))).toBeDefined();
  });

  test("makes room by deleting the large history of whoever is over, but nothing that is owed or under way", async () => {
    const small = await start("out 1");
    const large = [];
    for (const authorId of ["a", "a", "a", "other"])
      large.push(await start("out 1", { input: text(300 * KIB), authorId }));
    const waiting = await start("loopi line = _input_ ;loopi");
    await giveInput(context, waiting, text(300 * KIB), from());
    await drain();
    await sql`update runs set changed_at = created_at - interval '1 minute'`.execute(db);
    const left = async (limits) => {
      const isFull = await trimStorage(using(limits));
      const rows = await Promise.all([small, ...large, waiting].map(runRow));
      return [isFull, rows.map((row) => (row ? "x" : "-")).join("")];
    };
    expect(await left({ userStoredBytes: MIB })).toEqual([false, "xxxxxx"]);
    await markDelivered();
    expect(await left({ userStoredBytes: 1300 * KIB })).toEqual([false, "xxxxxx"]);
    expect(await left({ userStoredBytes: MIB })).toEqual([false, "x-xxxx"]);
    expect(await left({ totalStoredBytes: MIB })).toEqual([true, "x--xxx"]);
  });

  test("leaves alone what an earlier release stored, which takes no room from anything new", async () => {
    await send(await open(DOUBLE), "a", SHORT, { isTry: true });
    await debugProgram(context, program("out 1", text(600 * KIB)), from(), undefined);
    await start("out 1", { input: text(600 * KIB) });
    const waiting = await start("loopi line = _input_ ;loopi");
    await giveInput(context, waiting, text(600 * KIB), from());
    await drain();
    await upgrade();
    await nextMinute();
    expect(await giveInput(within, waiting, text(64 * KIB), from())).toBe("done");
    await start("out 1", { input: text(400 * KIB), within });
    await drain();
    await markDelivered();
    await sql`delete from judgings; update debug_sessions set shown_view_number = view_number`.execute(db);
    const countsAt = async (userStoredBytes) => {
      await trimStorage(using({ userStoredBytes }), ["a"]);
      return Promise.all(
        ["runs", "debug_sessions", "challenge_entries"].map((table) => countRows(db.selectFrom(table))),
      );
    };
    expect([await countsAt(MIB), await countsAt(1)]).toEqual([
      [3, 1, 1],
      [2, 1, 1],
    ]);
  });

  test("has its default budgets for a caller whose limits are from before them", async () => {
    const { userStoredBytes, totalStoredBytes, ...limits } = context.limits;
    const released = upgradeContext({ ...context, limits });
    expect(released.limits).toEqual(context.limits);
  });

  test("deletes checkpoints first, and then idle debuggers and tries", async () => {
    const id = await open(DOUBLE);
    await send(id, "a", SHORT + " ".repeat(60 * KIB), { isTry: true });
    await send(id, "a", SHORT + " ".repeat(60 * KIB));
    await debugProgram(context, program("loopi ;loopi", text(100 * KIB)), from(), undefined);
    await startMove(context, tasks.at(-1).id, { kind: "to", step: 2000 }, from(), undefined);
    await drain({ sliceMs: 0 });
    await sql`delete from judgings; update debug_sessions set shown_view_number = view_number`.execute(db);
    const rowsOf = (table) => db.selectFrom(table).selectAll().execute();
    await sql`update debug_checkpoints set state = repeat('?', 50000)::bytea`.execute(db);
    await trimStorage(using({ userStoredBytes: 170 * KIB }));
    expect([(await rowsOf("debug_checkpoints")).length, (await rowsOf("debug_sessions")).length]).toEqual([
      0, 1,
    ]);
    await trimStorage(using({ userStoredBytes: 1 }));
    expect([await rowsOf("debug_sessions"), await rowsOf("challenge_entries")]).toMatchObject([
      [],
      [{ standing: "timely" }],
    ]);
  });
});

test("a nearly full disk refuses new work of every kind, and lets old work end", async () => {
  const id = await start(ECHO);
  await debugProgram(context, program(ECHO), from(), undefined);
  const sessionId = tasks.at(-1).id;
  await drain();
  const full = { ...context, isDiskNearlyFull: () => true };
  expect([
    await start("out 1", { within: full }),
    (await giveInput(full, id, "a", from())).reason,
    (await startMove(full, sessionId, { kind: "end" }, from(), undefined)).refusal.reason,
    (await runRow(id)).state,
    await endInput(full, id, "a"),
    await stopRun(full, id, "a"),
  ]).toEqual(["disk", "disk", "disk", "waiting", "done", "done"]);
});
