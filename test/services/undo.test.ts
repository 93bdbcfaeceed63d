import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { beforeEach, describe, expect, test } from "vitest";
import { forgetUser } from "../../src/all-features/forget.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask } from "../../src/queue/driver.js";
import { continueRun, runAgain, runCopy } from "../../src/runs/again.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { endInput, giveExactInput, giveInput, stopRun } from "../../src/runs/control.js";
import { copyRun } from "../../src/runs/copy.js";
import { claimOnlookerNotice } from "../../src/runs/onlookers.js";
import { loadReply } from "../../src/runs/replies.js";
import { startRun } from "../../src/runs/start.js";
import { runTask } from "../../src/runs/task.js";
import { MAX_UNDO_DEPTH, undoInput } from "../../src/runs/undo.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs } from "../support/jobs.js";

/** Every prompt shows all the input so far, so a line that is lost, doubled or kept shows. */
const JOINING = 'all = "" loopi out "<[all]>" line = _input_ all = "[all][line]" ;loopi';
const HALVING = 'out "n?" n = _input_ out n div 2';

const db = await openTables();
const { context, tasks } = holdingJobs(db, readLimits({ TARPIT_USER_RUNS_PER_MINUTE: "10000" }));
const using = (limits) => ({ ...context, limits: { ...context.limits, ...limits } });
const from = (authorId = "author", channelId = "channel") => ({
  botId: "bot",
  guildId: null,
  channelId,
  authorId,
  messageId: randomUUID(),
  slot: { token: "token" },
});
/** No slice is cut short by a busy machine, unless a test gives it a length. */
const compute =
  (sliceMs = 60_000) =>
  async (request) =>
    computeSlice({ ...request, sliceMs, abortAfterMs: request.abortAfterMs && 60_000 });
const rowOf = (id) => db.selectFrom("runs").selectAll().where("id", "=", id).executeTakeFirst();

async function drain(sliceMs?) {
  while (tasks.length > 0) await driveTask(context, runTask, tasks.shift(), compute(sliceMs));
  await db.updateTable("replies").set({ state: "done" }).execute();
}

async function open(source, { language = findLanguage("aeav"), input, within = context } = {}) {
  await startRun(within, { language, source, input }, from());
  const { id } = tasks.at(-1);
  await drain();
  const latest = async () => loadReply(db, id, (await rowOf(id)).reply_count);
  /** Lets the run go on, and gives its latest output and how that ended. */
  async function shown(sliceMs?) {
    await drain(sliceMs);
    const { output, ending } = await latest();
    return `${output} ${ending?.status ?? ending?.kind ?? "prompt"}`;
  }
  const type = (text, caller = from()) => giveInput(context, id, text, caller);
  const press = async (limited = context) => undoInput(limited, id, (await rowOf(id)).reply_count, from());
  return {
    id,
    latest,
    shown,
    type,
    press,
    answer: async (text) => (await type(text)) && shown(),
    undo: async (sliceMs?) => (await press()) && shown(sliceMs),
  };
}

beforeEach(async () => {
  await db.deleteFrom("runs").execute();
  await db.deleteFrom("rate_windows").execute();
  tasks.length = 0;
});

describe("Undo", () => {
  test("takes back the input that ended a run, asks again, and leaves posted output as it was", async () => {
    const run = await open(HALVING);
    expect(await run.answer("brb")).toBe(" runtime_error");
    expect(await run.undo()).toBe("n? prompt");
    expect(await run.latest()).toMatchObject({ slot: { undone: 1, token: "token" }, canUndo: false });
    expect(await run.answer("8")).toBe("4 halted");
    expect([await run.undo(), await run.answer("6")]).toEqual(["n? prompt", "3 halted"]);
    const replies = await Promise.all([1, 2, 3, 4, 5, 6].map((number) => loadReply(db, run.id, number)));
    expect(replies.map(({ output }) => String(output))).toEqual(["n?", "", "n?", "4", "n?", "3"]);
  });

  test("goes back one input at a time, as far as its limit", async () => {
    const run = await open(JOINING);
    for (let count = 0; count <= MAX_UNDO_DEPTH; count++) await run.answer("a");
    for (let count = MAX_UNDO_DEPTH; count > 0; count--) {
      expect(await run.undo()).toBe(`<${"a".repeat(count)}> prompt`);
      expect((await run.latest()).slot.undone).toBe(count + 1);
    }
    expect(await run.press()).toBe("no_input");
  });

  test("keeps the seed", async () => {
    const run = await open("out 1-1000000000 x = _input_");
    const first = await run.shown();
    await run.answer("a");
    expect([first, await run.undo()]).toEqual([expect.stringMatching(/^\d+ prompt$/), first]);
  });

  test("takes back End input as one input, however often that was pressed", async () => {
    const run = await open(JOINING);
    await run.answer("a");
    await endInput(context, run.id, "author");
    await endInput(context, run.id, "author");
    expect(await run.shown()).not.toContain("prompt");
    expect([await run.undo(), (await run.latest()).slot.undone]).toEqual(["<a> prompt", "end"]);
    expect([await run.answer("b"), await run.undo(), await run.undo()]).toEqual([
      "<ab> prompt",
      "<a> prompt",
      "<> prompt",
    ]);
  });

  test("takes back a form's text and its end of input together, and no reply shows that text again", async () => {
    const run = await open(JOINING);
    await giveExactInput(context, run.id, { bytes: Buffer.from("a\n"), isLast: true, slot: {} }, from());
    await drain();
    expect(String((await run.latest()).echo.bytes)).toBe("a\n");
    expect([await run.undo(), await run.answer("b")]).toEqual(["<> prompt", "<b> prompt"]);
    expect((await loadReply(db, run.id, 2)).echo).toBeUndefined();
  });

  test("pressed twice takes back one input, whether the second press is early or late", async () => {
    const run = await open(JOINING);
    await run.answer("a");
    await run.answer("b");
    const press = () => undoInput(context, run.id, 3, from());
    expect((await Promise.all([press(), press()])).sort()).toEqual(["outdated", "slot_taken"]);
    await drain();
    expect([await press(), await run.shown()]).toEqual(["outdated", "<a> prompt"]);
  });

  test("throws away a slice that is computing the input", async () => {
    const run = await open(JOINING);
    await run.answer("a");
    await run.type("b");
    await driveTask(context, runTask, tasks.shift(), async (request) => {
      const result = await compute()(request);
      await run.press();
      return result;
    });
    expect([await run.shown(), await run.answer("c")]).toEqual(["<a> prompt", "<ac> prompt"]);
  });

  test("fills the message that a computing run already has", async () => {
    const run = await open(JOINING);
    const slot = { token: "form" };
    await giveExactInput(context, run.id, { bytes: Buffer.from("a\n"), isLast: false, slot }, from());
    expect([await run.press(), await run.shown()]).toEqual(["done", "<> prompt"]);
    expect((await run.latest()).slot).toEqual({ token: "form", undone: 1 });
  });

  test("does not let the undone message count again if it arrives twice", async () => {
    const [run, message] = [await open(JOINING), from()];
    await run.type("a", message);
    await drain();
    await run.undo();
    await run.type("a", message);
    expect(await run.answer("b")).toBe("<b> prompt");
  });

  test("does not use a large machine that was given the undone input", async () => {
    const run = await open(`t = "a" loop 22 t = "[t][t]" ;loop ${JOINING}`);
    // Half a line takes no step, so the resident is not ahead of the point that Undo goes back to.
    await giveExactInput(context, run.id, { bytes: Buffer.from("a"), isLast: false }, from());
    await drain();
    expect([await run.undo(), await run.answer("b")]).toEqual(["<> prompt", "<b> prompt"]);
    expect((await rowOf(run.id)).lane).toBe("large");
  });

  test("replays in many slices without repeating output or counting steps twice", async () => {
    const run = await open(`loop 30000 x = 1 ;loop ${JOINING}`);
    await run.answer("a");
    const { steps } = await run.latest();
    await run.answer("b");
    expect([await run.undo(0), (await run.latest()).steps]).toEqual(["<a> prompt", steps]);
  });

  test("works after Stop and after Continue", async () => {
    const run = await open('out "n?" n = _input_ loop n x = 1 ;loop out n', {
      within: using({ maxSteps: 50 }),
    });
    expect(await run.answer("1000")).toBe(" step_limit");
    await continueRun(context, run.id, from(), undefined);
    await stopRun(context, run.id, "author");
    expect([await run.undo(), await run.answer("3")]).toEqual(["n? prompt", "3 halted"]);
  });

  test("is only for the author, and only for input that answered the run", async () => {
    const run = await open(HALVING);
    await run.answer("2");
    expect(await undoInput(context, run.id, 2, from("other"))).toBe("not_author");
    expect(await (await open(HALVING, { input: "2\n" })).press()).toBe("no_input");
    await forgetUser(db, "author");
    expect(await undoInput(context, run.id, 2, from())).toBe("gone");
  });

  test("counts as starting a run, and a refusal changes nothing", async () => {
    const run = await open(JOINING);
    await run.answer("a");
    await run.answer("b");
    const limited = using({ userRunsPerMinute: 2, userWaitingRuns: 1 });
    expect([await run.press(limited), await run.shown()]).toEqual(["slot_taken", "<a> prompt"]);
    expect(await run.press(limited)).toMatchObject({ reason: "user_rate" });
    expect(await run.answer("c")).toBe("<ac> prompt");
  });

  test("cannot revive a run past the limit on waiting runs", async () => {
    const run = await open(HALVING);
    await run.answer("2");
    await open(HALVING);
    expect(await run.press(using({ userWaitingRuns: 1 }))).toMatchObject({ reason: "user_waiting" });
  });

  test("in any order with replies and slices leaves the program with the input that was not taken back", async () => {
    const actions = fc.array(fc.constantFrom("a", "b", "undo", "undo", "compute"), {
      maxLength: 12,
      size: "max",
    });
    await fc.assert(
      fc.asyncProperty(actions, async (chosen) => {
        const [run, kept] = [await open(JOINING), []];
        for (const action of chosen) {
          if (action === "compute") await drain();
          else if (action !== "undo") kept.push((await run.type(action)) && action);
          else if (["done", "slot_taken"].includes(await run.press())) kept.pop();
        }
        await drain();
        expect(await run.answer("!")).toBe(`<${kept.join("")}!> prompt`);
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});

describe("someone else's run", () => {
  test("is copied without its input or its seed, and only from its own channel", async () => {
    const run = await open(HALVING, { input: "42\n" });
    expect(await runCopy(context, run.id, undefined, from("other", "elsewhere"))).toBe("gone");
    await runCopy(context, run.id, undefined, from("other"));
    const copy = await rowOf(tasks[0].id);
    expect(copy).toMatchObject({ author_id: "other", input_bytes: 0, input_ended: false });
    expect(copy.seed).not.toBe((await rowOf(run.id)).seed);
  });

  describe("is debugged or animated with input from the form", () => {
    const fill = ({ id }, text) =>
      giveExactInput(context, id, { bytes: Buffer.from(text), isLast: false, slot: {} }, from());
    const copied = async ({ id }, name = "other") =>
      String((await copyRun(db, id, from(name))).program.input);

    test.each([
      ["a".repeat(80), true],
      ["a".repeat(81), false],
      [`${"a".repeat(79)}\n`, false],
    ])("only if the channel was shown all of it, case %#", async (text, isShown) => {
      const run = await open(JOINING);
      await fill(run, text);
      expect([await copied(run), await copied(run, "author")]).toEqual([isShown ? text : "", text]);
    });

    test("unless that came while it computed, and has not been taken back", async () => {
      const run = await open(JOINING);
      await giveInput(context, run.id, "typed", from());
      await fill(run, "secret\n");
      expect(await copied(run)).toBe("");
      await drain();
      await run.undo();
      expect(await copied(run)).toBe("typed\n");
    });
  });

  test("tells each person once, and only while it asks for input", async () => {
    const run = await open(HALVING);
    const tell = (name) => claimOnlookerNotice(db, run.id, from(name));
    expect([await tell("a"), await tell("a"), await tell("b")]).toEqual(["author", undefined, "author"]);
    await run.answer("2");
    expect(await tell("c")).toBeUndefined();
  });

  test("tells one person of two runs a minute, and of a third later", async () => {
    const runs = [await open(HALVING), await open(HALVING), await open(HALVING)];
    const told = [];
    for (const { id } of runs) told.push(await claimOnlookerNotice(db, id, from("a")));
    expect(told).toEqual(["author", "author", undefined]);
    await db.deleteFrom("rate_windows").where("name", "=", "refusals").execute();
    expect(await claimOnlookerNotice(db, runs[2].id, from("a"))).toBe("author");
  });
});

test("a language that reads all input first never prompts, and Run again keeps the input of a copy", async () => {
  const run = await open(JOINING, { language: { ...findLanguage("aeav"), readsAllInputFirst: true } });
  expect(await run.latest()).toMatchObject({ number: 1, ending: expect.anything(), canUndo: false });
  await runCopy(context, run.id, Buffer.from("a\n"), from());
  await runAgain(context, tasks[0].id, from(), undefined);
  expect(await rowOf(tasks[1].id)).toMatchObject({ input_bytes: 2, input_ended: true });
});

test("a run from before sizes were stored is counted from its source", async () => {
  const run = await open("out 1\r\n");
  expect((await run.latest()).source_bytes).toBe(5);
  await db.updateTable("runs").set({ counted_bytes: null }).execute();
  expect((await run.latest()).source_bytes).toBe(5);
});
