import { expect, test } from "vitest";
import { toPlainText } from "../../src/debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../../src/debugger/screen/screen.js";
import { runCli } from "../support/cli.js";
import { frameAt } from "../support/debugging.js";

const trace = (language, source, flags = [], input = "") =>
  runCli(["trace", language, "program", ...flags], { files: { program: source }, input });

const COUNTER = "i = 0 loopi i = i + 1 ;loopi";

test("prints each step with what it changed, and no control character", () => {
  expect(trace("lain", "x;\nline 2 x;\n?", [], "a\u0007\n")).toMatchObject({
    status: 0,
    stdout: String.raw`   1  0:1      x;                        Variables: x = "a\u0007"
   2  1:1      line 2 x;                 Rewritten lines: 2 = "a\u0007"
   3  2:1      a␇                        Output: "a\u0007\n"
`,
    stderr: "The program finished after 3 steps.\n",
  });
});

test("prints a range far into a run, both ends included", () => {
  const { status, stdout, stderr } = trace("aeav", COUNTER, ["--from", "2000001", "--to", "2000003"]);
  expect(stdout.match(/^\d+|i = \d+$/gm)).toEqual([
    "2000001",
    "i = 1000000",
    "2000002",
    "2000003",
    "i = 1000001",
  ]);
  expect([status, stderr]).toEqual([0, "The program goes on: --from 2000004 prints more.\n"]);
});

test("an endless program gets a thousand lines", () => {
  expect(trace("aeav", COUNTER).stdout.match(/\n/g)).toHaveLength(1000);
});

test("--full prints what the debugger shows", () => {
  const screen = toPlainText(screenOf(frameAt("aeav", COUNTER, 7), FULL_SIZE));
  expect(trace("aeav", COUNTER, ["--from", "7", "--to", "7", "--full"]).stdout).toBe(`Step 7\n${screen}\n\n`);
});

test.each([
  ["x = 0 out 1 div x", [], 1, 2, "Cannot divide by zero"],
  ["x =", [], 1, 0, "Syntax error"],
  [COUNTER, ["--max-steps", "5"], 1, 5, "Step limit reached"],
  ["x = 1", ["--from", "9"], 0, 0, "finished after 1 step."],
  ["x = 1", ["--from", "9", "--to", "3"], 2, 0, "--to"],
])("%j %j ends with its reason", (source, flags, status, lineCount, reason) => {
  const result = trace("aeav", source, flags);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect(result.stdout.split("\n")).toHaveLength(lineCount + 1);
});
