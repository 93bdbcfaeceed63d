import { expect, test } from "vitest";
import { isMessageInUse } from "../../src/all-features/answers.js";
import { debugProgram } from "../../src/debugger/open.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { recordNotice } from "../../src/messages/notices.js";
import { loadRemoval, removeMessages } from "../../src/messages/removals.js";
import { startRun } from "../../src/runs/start.js";
import { SHORT } from "../support/challenges.js";
import { caller, context, db, drain, judgings, open, send, startJudging } from "../support/judging.js";

await startJudging();

test("a judging whose entry is gone reports the deletion", async () => {
  const id = await open();
  await send(id, "a", SHORT, { isTry: true });
  await db.deleteFrom("challenge_entries").execute();
  await drain();
  expect(await judgings()).toMatchObject([{ state: "owed", outcome: { kind: "deleted" } }]);
});

test("a message is in use while a notice, a run or a debugger has it", async () => {
  const request = { language: findLanguage("aeav"), source: "out 1", input: undefined };
  await recordNotice(db, caller("a"), null, "n");
  await startRun(context, request, caller("a"), { slot: { messageId: "r" } });
  await debugProgram(context, request, caller("a"), { messageId: "d" });
  expect(await Promise.all(["n", "r", "d", "x"].map((id) => isMessageInUse(db, id)))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("more removals than one statement has parameters for are all stored, with their slots", async () => {
  const many = Array.from({ length: 20000 }, (_, i) => ({
    botId: "b",
    channelId: "c",
    messageId: `${i}`,
    slot: [null, undefined, { token: "t" }][i % 3],
  }));
  await removeMessages(db, [...many, many[0]], []);
  expect(
    (await Promise.all(["0", "1", "19997"].map((id) => loadRemoval(db, id)))).map((r) => r.slot),
  ).toEqual([null, null, { token: "t" }]);
});
