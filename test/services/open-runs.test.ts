import { randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { forgetUser } from "../../src/all-features/forget.js";
import { renderReply } from "../../src/commands/runs/render.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { driveTask } from "../../src/queue/driver.js";
import { countTasksIn } from "../../src/queue/lanes.js";
import { readBytesOf, storedBytes } from "../../src/queue/storage.js";
import { continueRun } from "../../src/runs/again.js";
import { computeSlice } from "../../src/runs/compute-slice.js";
import { MAX_SHOWN_CONTRIBUTIONS } from "../../src/runs/contributions.js";
import { giveExactInput, giveInput, stopRun } from "../../src/runs/control.js";
import { copyRun } from "../../src/runs/copy.js";
import { maxParticipantInputBytes } from "../../src/runs/participants.js";
import { loadReply } from "../../src/runs/replies.js";
import { startRun } from "../../src/runs/start.js";
import { runTask } from "../../src/runs/task.js";
import { undoInput } from "../../src/runs/undo.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs } from "../support/jobs.js";

const ECHO = "loopi out _input_ ;loopi";

const db = await openTables();
const { context, tasks } = holdingJobs(db, readLimits({}));
const from = (authorId, channelId = "channel") => ({
  botId: "bot",
  guildId: "server",
  channelId,
  authorId,
  messageId: randomUUID(),
});

/** Does the queued slices, and lists whom each was charged to. `meanwhile` happens in the middle of the first. */
async function drain(meanwhile?) {
  const payers = [];
  while (tasks.length > 0) {
    const receipt = await driveTask(context, runTask, tasks.shift(), async (request) => {
      if (payers.length === 0) await meanwhile?.();
      return computeSlice({ ...request, sliceMs: 60_000, abortAfterMs: request.abortAfterMs && 60_000 });
    });
    payers.push(receipt?.userId);
  }
  return payers;
}

async function open(source, limits = {}) {
  const request = { language: findLanguage("aeav"), source, input: undefined, isOpen: true };
  await startRun({ ...context, limits: { ...context.limits, ...limits } }, request, from("author"));
  const { id } = tasks.at(-1);
  await drain();
  const latest = async () => {
    const run = await db.selectFrom("runs").select("reply_count").where("id", "=", id).executeTakeFirst();
    return loadReply(db, id, run.reply_count);
  };
  const said = async () =>
    (await latest()).contributions.shown.map(
      ({ number, authorId, bytes, isLate }) =>
        `${number} ${authorId} ${String(bytes).trim()}${isLate ? " late" : ""}`,
    );
  return { id, latest, said, type: (who, text) => giveInput(context, id, text, from(who)) };
}

beforeEach(async () => {
  await db.deleteFrom("runs").execute();
  await db.deleteFrom("rate_windows").execute();
  tasks.length = 0;
});

test("a reply that comes while the run computes is read next, or is marked as late", async () => {
  const { type, said, latest } = await open("a = _input_ b = _input_ out a - b");
  await type("a", "7");
  await drain(async () => [await type("b", "2"), await type("c", "9")]);
  expect(await said()).toEqual(["1 a 7", "2 b 2", "3 c 9 late"]);
  expect(toPayload(renderReply(await latest())).body.content).toMatch(
    /`2`\n```\n5\n```\n\*\*Too late.*\n3.* `9`/,
  );
});

test("Continue reads what had come too late", async () => {
  const run = await open("a = _input_ i = 0 loop 10 i = i + 1 ;loop out _input_", { serverMaxSteps: 20 });
  await run.type("a", "1");
  await run.type("b", "2");
  await drain();
  expect(await run.said()).toEqual(["1 a 1", "2 b 2 late"]);
  while ((await continueRun(context, run.id, from("author"), undefined)) === "started") await drain();
  expect([String((await run.latest()).output), await run.said()]).toEqual(["2", ["2 b 2"]]);
});

test("Stop shows the replies that were waiting", async () => {
  const { id, type, said } = await open(ECHO);
  await type("a", "1");
  await type("b", "2");
  await stopRun(context, id, "author");
  expect(await said()).toEqual(["1 a 1", "2 b 2 late"]);
});

test("a prompt that is still owed gathers later replies, and fits one message however many there are", async () => {
  const { type, latest } = await open(ECHO);
  const count = MAX_SHOWN_CONTRIBUTIONS + 6;
  for (let index = 0; index < count; index++) {
    await type("9".repeat(20), "x".repeat(300));
    await drain();
  }
  const reply = await latest();
  expect([reply.number, reply.contributions.count]).toEqual([3, count - 1]);
  const { content } = toPayload(renderReply(reply)).body;
  expect(content).toContain("And the next 5");
  expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);

  const diagnostic = { message: "*".repeat(300), traceback: "a line\n".repeat(200) };
  const crashed = {
    ...reply,
    is_spoiler: true,
    ending: { kind: "failed", status: "runtime_error", diagnostic },
  };
  expect(toPayload(renderReply(crashed)).body.content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
});

test("a participant pays for the time, the writing and the storage that their input causes", async () => {
  const { type } = await open(ECHO);
  const workOf = (userId) => readBytesOf(db, storedBytes(context, "work", userId));
  const windowsOf = (userId) =>
    db.selectFrom("rate_windows").selectAll().where("owner_id", "=", userId).orderBy("name").execute();
  const before = [await workOf("author"), await windowsOf("author")];
  await type("participant", "x".repeat(20_000));
  expect(await countTasksIn(context, "quick")).toEqual(new Map([["participant", 1]]));
  expect(new Set(await drain())).toEqual(new Set(["participant"]));
  expect([await workOf("author"), await windowsOf("author")]).toEqual(before);
  expect(await workOf("participant")).toBeGreaterThan(40_000);
  await type("author", "y");
  expect(await drain()).toEqual(["author"]);
});

test("one participant can use only a part of the run's input, cannot end it, and must be in its channel", async () => {
  const { id, type } = await open(ECHO);
  const limit = maxParticipantInputBytes(context.limits);
  expect(await type("a", "x".repeat(limit))).toBe("participant_input_too_large");
  expect(await type("a", "x".repeat(limit - 1))).toBe("done");
  expect([await type("a", "x"), await type("b", "x")]).toEqual(["participant_input_too_large", "done"]);
  expect(await giveExactInput(context, id, { bytes: Buffer.from("x"), isLast: true }, from("b"))).toBe(
    "not_author",
  );
  expect(await giveInput(context, id, "x", from("b", "elsewhere"))).toBe("not_author");
});

test("Undo never takes back a participant's reply that its author has not seen", async () => {
  const { id, type } = await open(ECHO);
  await type("a", "1");
  await drain();
  await type("b", "2");
  expect(await undoInput(context, id, 2, from("author"))).toBe("outdated");
});

test("a participant can undo only their own input, and only if the program failed on it", async () => {
  const { id, type, latest } = await open("loopi out _input_ div 2 ;loopi");
  const undo = (who, replyNumber) => undoInput(context, id, replyNumber, from(who));
  await type("a", "4");
  await drain();
  expect(await undo("a", 2)).toBe("not_author");
  await type("b", "brb");
  await drain();
  expect([await undo("a", 3), await undo("b", 3)]).toEqual(["not_author", "slot_taken"]);
  expect([new Set(await drain()), (await latest()).ending]).toEqual([new Set(["b"]), null]);
  await stopRun(context, id, "author");
  expect(await undo("a", 5)).toBe("not_author");
});

test("what a participant put into the form is kept even from the run's author", async () => {
  const { id } = await open(ECHO);
  const input = { bytes: Buffer.from("too long to be shown whole"), isLast: false, slot: { token: "token" } };
  await giveExactInput(context, id, input, from("participant"));
  const withheld = async (userId) => (await copyRun(db, id, from(userId))).isInputWithheld;
  expect([await withheld("author"), await withheld("other"), await withheld("participant")]).toEqual([
    true,
    true,
    false,
  ]);
});

test("forgetting a participant erases an error that quotes them, and a slice under way stores nothing", async () => {
  const failed = await open("out _input_ div 2");
  await failed.type("participant", "secret");
  await drain();
  expect(JSON.stringify((await failed.latest()).ending)).toContain("secret");
  const computing = await open(ECHO);
  await computing.type("participant", "secret");
  await drain(() => forgetUser(db, "participant"));
  for (const run of [failed, computing]) {
    const { ending, output, canUndo } = await run.latest();
    expect([ending, String(output), canUndo]).toEqual([{ kind: "stopped", wasForgotten: true }, "", false]);
  }
});
