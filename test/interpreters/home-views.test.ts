import { expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { MAX_PANEL_CELLS, showValue } from "../../src/interpreters/kit/view.js";
import { findLanguage } from "../../src/interpreters/registry.js";

function viewAfter(language, source, steps) {
  const limits = { maxSteps: 1e9, maxMemoryBytes: 2 ** 25, maxOutputBytes: 1000 };
  const execution = new Execution(findLanguage(language), source, 0, limits);
  while (execution.steps < steps) expect(execution.run(steps - execution.steps).kind).not.toBe("failed");
  return execution.inspect();
}

const summary = ({ panels }) =>
  Object.fromEntries(
    panels.map(({ title, cells }) => [
      title,
      cells.map(({ label, value }) => (label ? `${label}: ${value}` : value)),
    ]),
  );

test("LAIN shows its variables, and its lines as they now stand", () => {
  const view = viewAfter("lain", 'b = "x = 1;";\na = 2;\nline 3 b;\n?', 3);
  expect(summary(view)).toEqual({ Variables: ['b: "x = 1;"', "a: 2"], "Rewritten lines": ['3: "x = 1;"'] });
  expect(view.listing.lines.at(-1)).toBe("x = 1;");
});

test("lnlang shows values, the sum so far and calls", () => {
  expect(summary(viewAfter("lnlang", "1 !nop()\n2 ~get(1) call(3)\n3 !get(9) nop()", 4))).toEqual({
    Values: ["1: 1", "2: 0", "3: 0"],
    "This line": ["sum: 1"],
    Calls: ["2 call(3), sum -2"],
  });
});

test("AEAV shows variables, parameters, loops and calls", () => {
  const source = "new f (a) (b) loopi (a) = 7 ;loopi ;f loop 3 f x 5 ;loop";
  expect(summary(viewAfter("aeav", source, 5))).toEqual({
    Variables: ["x: 7"],
    Parameters: ["(a) → x: 7", "(b): 5"],
    Loops: ["loop 3: 2 more times", "loopi: endless"],
    Calls: ["f x 5"],
  });
});

const thousand = (line) => Array.from({ length: 1000 }, (_, index) => line(index)).join("\n");

test.each([
  ["lain", `${thousand((index) => `v${index} = 0;`)}\nv500 = 1;`],
  ["aeav", `${thousand((index) => `v${index} = 0`)}\nv500 = 1`],
  ["lnlang", `${thousand((index) => `${index}`)}\n500 !nop()`],
])("among a thousand %s values, the one just changed is shown", (language, source) => {
  const [{ cells, omittedBefore, omittedAfter }] = viewAfter(language, source, 1001).panels;
  expect([cells.length, omittedBefore + omittedAfter]).toEqual([MAX_PANEL_CELLS, 1000 - MAX_PANEL_CELLS]);
  expect(cells.filter(({ isCurrent }) => isCurrent)).toMatchObject([{ value: "1" }]);
});

test.each([
  ["a\n", '"a\\n"'],
  [`${"a".repeat(9)}😀${"b".repeat(99)}`, '"aaaaaaaaa…bbbbbbbbbb" (109 characters)'],
  [-(10n ** 40n), "-1000000000…0000000000 (41 digits)"],
  [10n ** 3000n + 7n, "…0000000007 (9,966 bits)"],
  [2n ** 16_384n - 1n, "…9964066815 (16,384 bits)"],
  [-(2n ** 16_384n), "-…9964066816 (16,385 bits)"],
])("a value is shortened at its middle: %#", (value, shown) => {
  expect(showValue(value)).toBe(shown);
});

test.each(["lain", "aeav", "lnlang"])("the cheat sheet of %s fits a message", (id) => {
  const { commands, step, endOfInput } = findLanguage(id).cheatSheet;
  expect([...commands.flat(), step, endOfInput].join("  ").length).toBeLessThan(1500);
});

test.each([
  ["1 nop()\n2 !debug(72)", 2],
  ["1 debug(72) oops()", 1],
  ["debug(72)\n1 nop() debug is off, debug( 72 )", undefined],
])("lnlang in a challenge: %j is refused at line %s", (source, line) => {
  expect(findLanguage("lnlang").refuseInChallenge(source)?.line).toBe(line);
});
