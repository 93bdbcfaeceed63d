import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findLoopholes } from "../../src/challenges/loopholes.js";
import { starters } from "../../src/challenges/starters.js";
import { judge, prepared, proposalOf } from "../support/challenges.js";

const textOf = (name) => starters().find((starter) => starter.name === name).text;

const SOLUTIONS = {
  lain: {
    "add-two-numbers": "a;\nb;\na = a + b;\nline 4 a;\n?",
    "hello-tarpit": "Hello, tarpit!",
    countdown: "n;\nline 2 n;\n?\nn = n - 1;\nt = n min 1;\nt = 8 - t;\ngoto t;\ngoto 1;",
    "the-larger-one": "a;\nb;\na = a max b;\nline 4 a;\n?",
    fibonacci:
      "n;\na = 0;\nb = 1;\nt = n min 1;\nt = 7 - t;\ngoto t;\ngoto 8;\ngoto 12;\nb = a + b;\na = b - a;\nn = n - 1;\ngoto 3;\nline 13 a;\n?",
  },
  lnlang: {
    "add-two-numbers": "1 input() input()\n2 print(1)",
    countdown: "1 input()\n2 assert(1) print(1)\n1 ~nop()",
    "the-larger-one": "1 input()\n2 input()\n3 gt(1, 2)\n4 assert(3) print(1) stop()\n5\n6 print(2)",
    fibonacci:
      "1 input()\n2 assert(1) call(4) call(5)\n1 ~nop()\n3 print(5) stop()\n4 get(5) !get(4)\n5 get(4) ~get(5) ~get(5) !nop() !nop()",
  },
  aeav: Object.fromEntries(
    starters().map(({ name, text }) => [name, proposalOf(text).definition.reference.code]),
  ),
};

test("there are ten starters, and one is a quine", () => {
  expect(starters().map(({ text }) => prepared(text).rules.isQuine)).toEqual([...Array(9).fill(false), true]);
});

test.each(starters())(
  "$title has a reference solution that passes, and the title of its file",
  ({ title, text }) => {
    expect(proposalOf(text).definition).toMatchObject({ title, reference: { code: expect.any(String) } });
    expect(prepared(text).kind).toBe("prepared");
  },
);

test.each(starters())("$title has no loophole to warn of, and states the range of its inputs", ({ text }) => {
  const [{ scoring, statement }, { rules, hidden }] = [proposalOf(text).definition, prepared(text)];
  expect([...findLoopholes(rules, scoring)]).toEqual([]);
  const [, least, most] = /from (-?\d+) to (\d+)/.exec(statement.replaceAll(",", "")) ?? [];
  const numbers = [...rules.examples, ...hidden]
    .flatMap(({ input }) => input.match(/\S+/g) ?? [])
    .map(Number);
  expect(numbers.filter((number) => !(number >= least && number <= most))).toEqual([]);
});

describe.each(Object.entries(SOLUTIONS))("%s", (language, solutions) => {
  test("solves at least four", () => expect(Object.keys(solutions).length).toBeGreaterThanOrEqual(4));

  test.each(Object.entries(solutions))("solves %s", (name, code) => {
    expect(judge(textOf(name), code, language)).toMatchObject({ kind: "passed" });
  });
});

// The references make the hidden outputs, so each is checked against the statement as JavaScript reads it.
const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));
const upTo = (n) => Array.from({ length: n }, (_, index) => index + 1);
const factors = (n, by = 2) =>
  n === 1 ? [] : n % by === 0 ? [by, ...factors(n / by, by)] : factors(n, by + 1);
const digit = (value, [one, five, ten]) =>
  value === 9 ? one + ten : value === 4 ? one + five : (value > 4 ? five : "") + one.repeat(value % 5);

test.each([
  ["add-two-numbers", (a, b) => a + b],
  ["countdown", (n) => upTo(n).reverse()],
  ["the-larger-one", Math.max],
  ["fibonacci", (n) => Math.round(((1 + Math.sqrt(5)) / 2) ** n / Math.sqrt(5))],
  ["fizzbuzz", (n) => upTo(n).map((each) => (each % 3 ? "" : "Fizz") + (each % 5 ? "" : "Buzz") || each)],
  ["greatest-common-divisor", gcd],
  ["prime-factors", (n) => factors(n)],
  [
    "roman-numerals",
    (n) =>
      ["M", "CDM", "XLC", "IVX"]
        .map((letters, at) => digit(+String(n).padStart(4, "0")[at], letters))
        .join(""),
  ],
])("the tests of %s agree with its statement", (name, answer) => {
  const { rules, hidden } = prepared(textOf(name));
  expect(hidden.length).toBeGreaterThan(2);
  for (const { input, output } of [...rules.examples, ...hidden])
    expect(output.trimEnd(), input).toBe([answer(...input.trim().split("\n").map(Number))].flat().join("\n"));
});

test("the file in the host's guide passes its check", () => {
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync("docs/challenges.md", "utf8"));
  expect(prepared(text)).toMatchObject({ kind: "prepared", rules: { languages: { length: 3 } } });
});
