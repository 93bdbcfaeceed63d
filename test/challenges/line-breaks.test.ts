import { describe, expect, test } from "vitest";
import { renderCard, renderDetails } from "../../src/commands/challenges/render/card.js";
import { renderVerdict } from "../../src/commands/challenges/render/verdict.js";
import { toPayload } from "../../src/discord/draft.js";
import { judge, prepared } from "../support/challenges.js";

const REVERSE = { title: "Reverse", statement: "Reverse it.", examples: [{ input: "abc", output: "cba" }] };

const challengeOf = (file) => ({
  ...file,
  ...prepared(file),
  id: "b",
  scoring: "bytes",
  deadline: new Date(9e12),
});
const cardOf = (file) => toPayload(renderCard(challengeOf(file), [], {})).body.content;
const show = (file, code, verdict) =>
  toPayload(
    renderVerdict(
      challengeOf(file),
      { number: 1, standing: "try", language: "brainfuck", source: Buffer.from(code), verdict },
      [],
    ),
  ).body.content;
const verdictOn = (file, code) => show(file, code, judge(file, code, "brainfuck"));

describe("a verdict", () => {
  test("shows the input's final line break, and the blank line that it became", () => {
    expect(verdictOn(REVERSE, ">,[>,]<[.<]").split("\n")).toEqual([
      "❌ **Failed example 1.**",
      "Input: `abc↵`, which ends in a line break",
      "```",
      "Expected │ Actual",
      "─────────┼───────",
      "cba      │ ↵",
      "^        │ ^",
      "         │ cba",
      "```",
      'The first difference is at line 1, column 1: expected "c", got a line break.',
      "-# Reverse · brainfuck · 11 bytes · a try",
    ]);
  });

  test("shows both for the program that starts on the first cell", () => {
    expect(verdictOn(REVERSE, ",[>,]<[.<]")).toMatch(/`abc↵`[\s\S]*cba +│ ↵\n[\s\S]*got a line break/);
  });

  test("says when an input has no final line break", () => {
    expect(verdictOn({ ...REVERSE, exact: true }, ",.")).toContain(
      "Input: `abc`, with no line break at its end",
    );
  });

  test.each([
    ["\n", "`↵`"],
    ["a\n\n", "`a↵↵`"],
    ["a".repeat(99), `\`${"a".repeat(60)}…↵\``],
  ])("keeps the end of the input %j in sight", (input, shown) => {
    expect(verdictOn({ ...REVERSE, examples: [{ input, output: "x" }] }, "+")).toContain(`Input: ${shown}`);
  });

  test("does not draw an empty output as a line break", () => {
    expect(verdictOn(REVERSE, "+")).toContain("cba      │\n^        │ ^");
  });

  test("claims nothing about the end of an input that an older report left out", () => {
    const report = { name: "example 1", inputExcerpt: "abc" };
    expect(show(REVERSE, "+", { kind: "failed_example", report })).toContain("Input: `abc`\n");
  });
});

describe("a challenge's examples", () => {
  test("show each line break of an input, and an output's leading blank lines", () => {
    expect(cardOf({ ...REVERSE, examples: [{ input: "a\nb", output: "\nba\n" }] })).toContain(
      "a↵    │ ↵\nb↵    │ ba\n```\n-# ↵ is a line break.\n",
    );
  });

  test("show where an exact challenge has none", () => {
    const examples = [
      { input: "a", output: "b\n" },
      { input: "c\n", output: "d" },
    ];
    const file = { ...REVERSE, exact: true, examples };
    expect(cardOf(file)).toContain(
      "a     │ b↵\nc↵    │ d\n```\n-# ↵ is a line break. No line break is added",
    );
    expect(String(renderDetails(challengeOf(file)).files[0].data)).toMatch(
      /1: input, with no final line break[\s\S]*1: output, with a final[\s\S]*2: input, with a final/,
    );
  });

  test("keep the final line break of an input that is cut", () => {
    expect(cardOf({ ...REVERSE, examples: [{ input: "a".repeat(99), output: "b" }] })).toContain("a…↵\n");
    expect(cardOf({ ...REVERSE, examples: [{ input: "a\n".repeat(99), output: "b" }] })).toContain("\n…↵ ");
  });
});
