import { expect, test } from "vitest";
import { forgetUser } from "../../src/all-features/forget.js";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { loadResults, SHORT_PROGRAM } from "../../src/commands/challenges/render/results.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { place } from "../support/boards.js";
import { DOUBLE } from "../support/challenges.js";
import { db, open, startJudging } from "../support/judging.js";

await startJudging();

/** Each entry is its author, its language, its source and optionally its steps. */
async function closeWith(entries, scoring = "bytes") {
  const id = await open({ ...DOUBLE, scoring });
  for (const [author, language, source, steps] of entries)
    await place(id, author, language, Buffer.from(source), steps);
  await db.updateTable("challenges").set({ is_closed: true }).execute();
  return async () => {
    const { content, components } = toPayload(await loadResults(db, await loadChallenge(db, id))).body;
    const controls = components.slice(1).flatMap((row) => row.components);
    return {
      content,
      runs: controls.flatMap((each) => each.label ?? each.options.map(({ label }) => label)),
    };
  };
}

test("the results show each board's winning program once, with Run, until its author is forgotten", async () => {
  const results = await closeWith([
    ["1", "befunge93", "&2*.@"],
    ["2", "aeav", "out _input_ mul 2"],
    ["3", "aeav", "out _input_  mul 2"],
  ]);
  const { content, runs } = await results();
  expect(content).toContain("**5 bytes** · Befunge-93\n```\n&2*.@\n```\n🥈");
  expect(content).toContain(
    "- Befunge-93 · <@1> · 5\n- AEAV · <@2> · 17\n```\nout _input_ mul 2\n```\n-# 3 players",
  );
  expect(runs).toEqual(["Run the winner", "Befunge-93 · 5 bytes", "AEAV · 17 bytes"]);
  await forgetUser(db, "1");
  expect(await results()).toMatchObject({
    content: expect.not.stringContaining("&2*.@"),
    runs: ["Run the winner"],
  });
});

test("the winners by bytes and by steps each have a button", async () => {
  const results = await closeWith(
    [
      ["1", "aeav", "short", 9],
      ["2", "aeav", "quicker", 1],
    ],
    "both",
  );
  expect(await results()).toMatchObject({
    content: expect.stringMatching(/short.*Fewest steps.*quicker/s),
    runs: ["Run fewest bytes", "Run fewest steps"],
  });
});

test.each([
  ["of the greatest length", "aeav", "+".repeat(SHORT_PROGRAM.length), true],
  ["one character longer", "aeav", "+".repeat(SHORT_PROGRAM.length + 1), false],
  ["of the most lines", "aeav", "+\n".repeat(SHORT_PROGRAM.lineCount), true],
  ["one line taller", "aeav", "+\n".repeat(SHORT_PROGRAM.lineCount + 1), false],
  ["that would end its code block", "aeav", "```@everyone", false],
  ["that is not text", "brainfuck", [43, 255, 0], false],
  ["in Whitespace", "whitespace", "  \t\n", false],
])(
  "a winner %s can be run, and is shown only if it is short text",
  async (_name, language, source, isShown) => {
    const { content, runs } = await (await closeWith([["1", language, source]]))();
    expect([content.includes("```"), runs]).toEqual([isShown, ["Run the winner"]]);
  },
);

test("programs are left out, the overall winner's last, when the message is full", async () => {
  const entries = LANGUAGES.slice(0, 8).map(({ id }, index) => [
    `${index}`.repeat(19),
    id,
    `${index}`.repeat(290 + index),
  ]);
  const { content } = await (await closeWith(entries, "both"))();
  expect(content.length).toBeLessThan(MAX_CONTENT_LENGTH - 50);
  expect([content.includes("0".repeat(290)), content.includes("4".repeat(294))]).toEqual([true, false]);
});
