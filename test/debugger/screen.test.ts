import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readPlace, readStep } from "../../src/commands/debugger/controls.js";
import { renderDebugger } from "../../src/commands/debugger/render.js";
import { comparePanels } from "../../src/debugger/compare-panels.js";
import { toPlainText } from "../../src/debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../../src/debugger/screen/screen.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { frameAt } from "../support/debugging.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

const screenAt = (...where) => `\n${toPlainText(screenOf(frameAt(...where), FULL_SIZE))}\n`;

describe("without colour, a screen shows", () => {
  test("a line that was rewritten", () => {
    expect(screenAt("lain", 'hi\nx = 1;\nline 4 "x = x + 1;";\n;\n?', 3)).toMatchInlineSnapshot(`
      "
        0 │ hi
        1 │ x = 1;
        2 │ line 4 "x = x + 1;";
      > 3 │ ;
       *4 │ x = x + 1;

      Variables
        x  1
      Rewritten lines
      * 4  "x = x + 1;"
      Output (3 bytes)
        │ hi
      "
    `);
  });

  test("a step within a line, an earlier value and new output", () => {
    const source = 'x = 1 out "a\\nb"\nloop 2 x = x + 1 out x ;loop';
    expect(screenAt("aeav", source, 4) + screenAt("aeav", source, 5)).toMatchInlineSnapshot(`
      "
        1 │ x = 1 out "a\\nb"
      > 2 │ loop 2 x = x + 1 out x ;loop
                             ^^^^^

      Variables
      * x  2  (was 1)
      Loops
      > loop 2  1 more time
      Output (3 bytes)
        │ a
        │ b

        1 │ x = 1 out "a\\nb"
      > 2 │ loop 2 x = x + 1 out x ;loop
                                   ^^^^^

      Variables
        x  2
      Loops
      > loop 2  1 more time
      Output (4 bytes)
        │ a
      * │ b2
      "
    `);
  });

  test("the head of a tape, far along a line", () => {
    expect(screenAt("brainfuck", `${"+>".repeat(40)}+++.`, 82)).toMatchInlineSnapshot(`
      "
      > 1 … +>+>+>+>+>+>+>+++.
                            ^

      Tape (more after)
        32   33   34   35   36   37   38   39
        1    1    1    1    1    1    1    1
        40   41   42   43   44   45   46   47
       [2]*  0    0    0    0    0    0    0
      "
    `);
  });

  test("a grid that was written to, and what was popped", () => {
    expect(screenAt("befunge93", '"@"01pv\n      <', 6)).toMatchInlineSnapshot(`
      "
                  ▼
      > 1 │ "@"01pv
       *2 │ @     <

      ▼ is on v in column 7

      Stack (empty) * removed 64, 0, 1
      Heading
        right
      "
    `);
  });
});

describe("a window that moves is not a change", () => {
  const panel = (first, count, more) => ({
    title: "t",
    layout: "strip",
    cells: Array.from({ length: count }, (_, index) => ({
      key: String(first + index),
      value: String(first + index),
      isCurrent: index === count - 1,
    })),
    ...more,
  });
  const changes = (before, after) => {
    const [{ cells, removed }] = comparePanels([before], [after]);
    return [cells.filter(({ isChanged }) => isChanged), removed].map((some) =>
      some.map(({ key }) => key).join(),
    );
  };

  test.each([
    ["a push", panel(0, 2), panel(0, 3), ["2", ""]],
    ["a pop", panel(0, 3), panel(0, 1), ["", "1,2"]],
    [
      "a push on a deep stack",
      panel(5, 4, { omittedBefore: 5 }),
      panel(6, 4, { omittedBefore: 6 }),
      ["9", ""],
    ],
    ["a pop from one", panel(5, 4, { omittedBefore: 5 }), panel(3, 4, { omittedBefore: 3 }), ["", "7,8"]],
    ["a tape moving right", panel(0, 8), panel(4, 8), ["", ""]],
    ["a tape moving left", panel(4, 8), panel(0, 8), ["", ""]],
  ])("%s", (_name, before, after, expected) => {
    expect(changes(before, after)).toEqual(expected);
  });
});

describe("the message fits Discord's limits", () => {
  function contentOf(frame, more) {
    const goal = { kind: "step", step: frame.step, shortfall: "out_of_time" };
    const session = {
      id: crypto.randomUUID(),
      language: "lain",
      frame,
      goal,
      askedGoal: goal,
      last_step: 1e15,
      max_cpu_ms: 15_000,
      remark: "abandoned",
      copied_run_id: "1",
      ...more,
    };
    const { content, components } = toPayload(renderDebugger(session)).body;
    expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH - 100);
    expect(content.match(/```/g)).toHaveLength(2);
    const [, block] = content.split("```");
    expect(
      block
        .replaceAll("\u001b[0m", "")
        .split("\u001b")
        .slice(1)
        .filter((rest) => !/^\[(1|34|1;3[123])m/.test(rest)),
    ).toEqual([]);
    expect(content).not.toMatch(/[\0\u202e]|\p{Cs}/u);
    expect(components.length).toBeLessThanOrEqual(5);
    for (const row of components) expect(row.components.length).toBeLessThanOrEqual(5);
    return content;
  }

  test.each(LANGUAGES.map(({ id }) => id))("for random %s programs", (id) => {
    fc.assert(
      fc.property(
        PROGRAMS[id],
        INPUTS,
        fc.nat(300),
        (source, input, step) => void contentOf(frameAt(id, source, step, { input })),
      ),
      { seed: 1, numRuns: 50 },
    );
  });

  test.each(["`", "😀", "*", "\u001b[31m", "\u202e\0", "@everyone"])("for large state made of %j", (unit) => {
    const text = unit.repeat(300);
    const lines = Array.from({ length: 2000 }, (_, index) => `${text.slice(0, 20)}${index} = "${text}";`);
    const source = `${`${text}\n`.repeat(9)}${lines.join("\n")}\nline 1 "${text}";\n${text.slice(0, 20)}999 = 7;\nx = "${text}" - 1;`;
    const content = contentOf(frameAt("lain", source, 2011));
    expect(content).toContain("The next step fails");
    expect(content).toMatch(/\* [^\n]* 7/);
  });
});

test.each([
  [readStep, "1,500", { kind: "to", step: 1500 }],
  [readStep, " 100 000 000 ", { kind: "to", step: 1e8 }],
  [readStep, "+5", { kind: "by", steps: 5 }],
  [readStep, "–25", { kind: "by", steps: -25 }],
  [readStep, "1,5", { problem: expect.stringContaining("not a step") }],
  [readPlace, "0", { kind: "place", lineLabel: 0 }],
  [readPlace, "3:14", { lineLabel: 3, column: 14 }],
  [readPlace, "line 3, column 14", { lineLabel: 3, column: 14 }],
  [readPlace, "3:0", { problem: expect.stringContaining("not a line") }],
])("what is typed in a form: %# %j", (read, text, expected) => {
  expect(read(text)).toMatchObject(expected);
});
