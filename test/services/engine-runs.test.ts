// How runs on an engine share the large lane, and what becomes of them when their threads are lost.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { TASK_KINDS } from "../../src/all-features/list.js";
import { computeJudging, computeToEnd } from "../../src/challenges/compute-judging.js";
import { importingMachines } from "../../src/interpreters/kit/on-first-use.js";
import { EngineThread } from "../../src/interpreters/own/sandbox/engine-thread.js";
import { supplyInterpretersFrom } from "../../src/interpreters/own/supply.js";
import { findLanguage, languageOfId } from "../../src/interpreters/registry.js";
import { loadUpload, storeVersion, versionOf } from "../../src/languages/versions.js";
import { driveTask } from "../../src/queue/driver.js";
import {
  ENGINE_THREAD_BYTES,
  engineUseMs,
  evictEngineResidents,
  MAX_ENGINE_WAIT_MS,
  MAX_RESIDENT_ENGINE_BYTES,
  WARM_ENGINE_MS,
} from "../../src/queue/engine-residents.js";
import { continueRun } from "../../src/runs/again.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { endInput, giveInput, stopRun } from "../../src/runs/control.js";
import { loadReply } from "../../src/runs/replies.js";
import { startRun } from "../../src/runs/start.js";
import { undoInput } from "../../src/runs/undo.js";
import { readInterpreter } from "../../src/uploads/read-interpreter.js";
import { prepared } from "../support/challenges.js";
import { caller, context, db, startJudging, tasks } from "../support/judging.js";
import { parrot, wasiModule } from "../support/wasi-modules.js";

await startJudging();
supplyInterpretersFrom(async (id) => readInterpreter(await loadUpload(db, id)));

/** A turn is a step, and an engine gets 2^21 steps at a time, so this takes three of the thinnest slices. */
const SEVERAL_SLICES = 5_000_000;
/** The lane has room for three machines that have grown by this much. */
const THIRD_PAGES = (MAX_RESIDENT_ENGINE_BYTES / 3 - ENGINE_THREAD_BYTES) / 2 ** 16 - 1;

let loads = vi.fn();
beforeEach(() => {
  loads = vi.spyOn(EngineThread.prototype, "compile");
});
afterEach(() => {
  evictEngineResidents();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

async function languageOf(data) {
  const place = { name: "polly", runsOn: "wasi", guildId: "g", authorId: "a", isAttached: true };
  const { id, unstored } = await versionOf(db, { fileName: "polly.wasm", data }, place);
  if (unstored) await storeVersion(db, unstored);
  return languageOfId(id);
}

function drive(job, sliceMs = 60_000) {
  const kind = TASK_KINDS.find(({ table }) => table.kind === job.kind);
  return driveTask(context, kind, job, (request) =>
    importingMachines(() =>
      computeSlice({ ...request, sliceMs, abortAfterMs: request.abortAfterMs && 60_000 }),
    ),
  );
}

async function drain(sliceMs?) {
  const lanes = [];
  for (; tasks.length > 0; await drive(tasks.shift(), sliceMs)) lanes.push(tasks[0].lane);
  return lanes;
}

async function start(module, { author = "a", limits = {} } = {}) {
  const request = { language: await languageOf(module), source: "", input: undefined };
  await startRun({ ...context, limits: { ...context.limits, ...limits } }, request, caller(author));
  const { id } = tasks.at(-1);
  async function latest() {
    const run = await db.selectFrom("runs").selectAll().where("id", "=", id).executeTakeFirst();
    const { output, ending, steps } = await loadReply(db, id, run.reply_count);
    await db.updateTable("replies").set({ state: "done" }).execute();
    return { output: String(output), ending: ending?.status ?? ending?.kind, steps, number: run.reply_count };
  }
  async function after(action, sliceMs?) {
    await action;
    await drain(sliceMs);
    return latest();
  }
  return {
    id,
    latest,
    after,
    say: (text, sliceMs?) => after(giveInput(context, id, text, caller(author)), sliceMs),
  };
}

async function open(...parts) {
  const run = await start(...parts);
  await drain();
  return run;
}

describe("a conversation", () => {
  test("moves to the large lane before its engine is touched, and wakes there", async () => {
    const run = await start(parrot());
    await drive(tasks.shift());
    expect(loads).not.toHaveBeenCalled();
    expect(await drain()).toEqual(["large"]);
    await giveInput(context, run.id, "a", caller("a"));
    expect(await drain()).toEqual(["large"]);
  });

  test("is not replayed when people take turns", async () => {
    const runs = [await open(parrot()), await open(parrot(), { author: "b" })];
    for (const text of ["x", "y"])
      for (const run of runs) expect((await run.say(text)).output).toBe(`${text}\n`);
    expect(loads).toHaveBeenCalledTimes(2);
  });

  test("goes on alike, in output and steps, when its machine is lost before each reply", async () => {
    const [kept, lost] = [await open(parrot(SEVERAL_SLICES)), await open(parrot(SEVERAL_SLICES))];
    const expected = [await kept.say("x"), await kept.say("y")];
    for (const [index, text] of ["x", "y"].entries()) {
      evictEngineResidents();
      expect(await lost.say(text, 0)).toEqual(expected[index]);
    }
    expect(loads).toHaveBeenCalledTimes(4);
  });

  test("can be undone, ended and stopped", async () => {
    const run = await open(parrot());
    const first = await run.say("x");
    const { number } = await run.say("mistake");
    const undone = await run.after(undoInput(context, run.id, number, caller("a")));
    expect(undone).toMatchObject({ output: "x\n", steps: first.steps });
    expect((await run.say("y")).output).toBe("y\n");
    expect((await run.after(endInput(context, run.id, "a"))).ending).toBe("halted");
    const stopped = await open(parrot());
    expect((await stopped.after(stopRun(context, stopped.id, "a"))).ending).toBe("stopped");
  });

  test("can be continued past the step limit, with no output repeated", async () => {
    const run = await open(parrot(5000), { limits: { maxSteps: 5000 } });
    expect(await run.latest()).toMatchObject({
      output: expect.stringMatching(/^.$/),
      ending: "step_limit",
      steps: 5000,
    });
    expect(await run.after(continueRun(context, run.id, caller("a"), undefined))).toMatchObject({
      output: "",
      ending: undefined,
    });
    expect((await run.say("x")).output).toBe("x\n");
  });

  test("shows standard error once, through Continue, a replay and Undo", async () => {
    const report = (at, length = "(i32.const 1)") =>
      `(call $write (i32.const 2) (i32.const ${at}) ${length})`;
    const body = `${report(64)} (call $spin (i32.const 5000)) ${report(65)} (loop $line ${report(1024, "(call $read)")} (br $line))`;
    const run = await open(wasiModule(body, '(data (i32.const 64) "ab")'), { limits: { maxSteps: 5000 } });
    await run.after(continueRun(context, run.id, caller("a"), undefined));
    evictEngineResidents();
    const { number } = await run.say("x");
    await run.after(undoInput(context, run.id, number, caller("a")));
    await run.say("y");
    const replies = db
      .selectFrom("replies")
      .select("warnings")
      .where("run_id", "=", run.id)
      .orderBy("number");
    const shown = (await replies.execute()).map(({ warnings }) => warnings[0]?.message);
    expect(shown).toEqual(["a", "b", "x\n", undefined, "y\n"]);
  });

  test("that is undone while it computes drops the standard error of that input", async () => {
    const echo = "(call $write (i32.const 2) (i32.const 1024) (call $read))";
    const run = await open(wasiModule(`${echo} (loop $ever (br $ever))`));
    const { number } = await run.latest();
    await giveInput(context, run.id, "x", caller("a"));
    await drive(tasks.shift(), 0);
    const unshown = db.selectFrom("runs").select("unshown_warnings").where("id", "=", run.id);
    expect((await unshown.executeTakeFirst()).unshown_warnings).toHaveLength(1);
    await run.after(undoInput(context, run.id, number, caller("a")));
    expect((await loadReply(db, run.id, number + 1)).warnings).toEqual([]);
  });
});

describe("the lane's room", () => {
  test("is taken from the person who holds the most of it", async () => {
    const light = await open(parrot(1, THIRD_PAGES), { author: "light" });
    const heavy = [];
    for (let count = 0; count < 4; count++) heavy.push(await open(parrot(1, THIRD_PAGES)));
    loads.mockClear();
    await light.say("x");
    await heavy[3].say("x");
    expect(loads).not.toHaveBeenCalled();
    expect((await heavy[0].say("x")).output).toBe("x\n");
    expect(loads).toHaveBeenCalledOnce();
  });

  test("all goes to a large machine in a built-in language", async () => {
    const run = await open(parrot());
    const source = 't = "a" loop 22 t = "[t][t]" ;loop';
    await startRun(context, { language: findLanguage("aeav"), source, input: "" }, caller("b"));
    await drain();
    expect((await run.say("x")).output).toBe("x\n");
    expect(loads).toHaveBeenCalledTimes(2);
  });

  test("is wanted for as long as a reply is likely, and then let go", async () => {
    const run = await open(parrot());
    vi.useFakeTimers({ toFake: ["performance"] });
    await run.say("x");
    expect(engineUseMs()).toBe(MAX_ENGINE_WAIT_MS);
    vi.advanceTimersByTime(MAX_ENGINE_WAIT_MS + 1);
    expect(engineUseMs()).toBe(0);
    await open(wasiModule(""));
    expect(engineUseMs()).toBe(WARM_ENGINE_MS);
  });
});

test("two computing runs give way between slices, and a third or a replayed one keeps the lane", async () => {
  const endless = wasiModule("(loop $again (br $again))");
  for (const author of ["a", "b", "c"]) await start(endless, { author });
  const round = async () => {
    const holds = [];
    for (const job of tasks.splice(0)) holds.push((await drive(job, 0)).holdsLane);
    return holds;
  };
  await round();
  expect(await round()).toEqual([false, false, true]);
  evictEngineResidents();
  expect([await round(), await round()].flat()).toEqual(Array(6).fill(true));
});

test("a judging gives the same verdict whole, in slices, and beside a conversation, which it leaves be", async () => {
  const cases = ["a", "b", "c"].map((text) => ({ input: `${text}\n`, output: text }));
  const { rules, hidden } = prepared({
    title: "Cat",
    statement: "Copy.",
    examples: cases.slice(0, 1),
    tests: cases.slice(1),
  });
  const cat = wasiModule(
    `(call $spin (i32.const ${SEVERAL_SLICES})) (call $write (i32.const 1) (i32.const 1024) (call $read))`,
  );
  const entry = { language: (await languageOf(cat)).id, code: "x" };
  const subject = {
    kind: "entry",
    entry,
    rules: { ...rules, limits: { ...rules.limits, maxSteps: 10 ** 8 } },
    hidden,
  };
  const run = await open(parrot());
  async function judge(sliceMs) {
    const request = { subject, limits: rules.limits, cpuMs: 0, sliceMs, residentKey: "challenge/1" };
    for (let progress = null; ; ) {
      const result = await importingMachines(() => computeJudging({ ...request, progress }));
      if (result.kind !== "unfinished") return result;
      progress = result.progress;
    }
  }
  const whole = await judge(60_000);
  expect(whole.kind).toBe("passed");
  expect(await judge(0)).toEqual(whole);
  loads.mockClear();
  await run.say("x");
  expect(loads).not.toHaveBeenCalled();
});

test("a verdict has the standard error of a public example, and nothing of a hidden test's", async () => {
  const cases = ["a", "bb"].map((text) => ({ input: `${text}\n`, output: "x" }));
  const { rules, hidden } = prepared({
    title: "X",
    statement: "Print x.",
    examples: [cases[0]],
    tests: [cases[1]],
  });
  async function judge(longestLine) {
    const body = `
      (call $write (i32.const 2) (i32.const 1024) (local.tee $n (call $read)))
      (call $write (i32.const 1) (i32.const 64) (i32.const 1))
      (call $proc_exit (i32.gt_u (local.get $n) (i32.const ${longestLine})))`;
    const entry = {
      language: (await languageOf(wasiModule(body, '(data (i32.const 64) "x")'))).id,
      code: "x",
    };
    return importingMachines(() => computeToEnd({ kind: "entry", entry, rules, hidden }));
  }
  expect((await judge(1)).report.failure.diagnostic.traceback).toBe("a");
  expect(await judge(2)).toEqual({ kind: "failed_hidden", status: "runtime_error" });
});
