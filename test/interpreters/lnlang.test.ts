import { describe, expect, test } from "vitest";
import { execute, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

describe("lnlang lines", () => {
  testPrograms("lnlang", [
    ["a line with no call takes a step", "1\n2 only words", { steps: 2 }],
    ["indentation and tabs", "  1\t!nop()\t!nop()\n2 print(1)", { stdout: "2\n" }],
    ["the sum is stored when the line ends", "1 !nop() print(1)\n2 print(1)", { stdout: "0\n2\n" }],
    ["modifiers", "1 ~nop() ~nop()\n2 !get(1) ~get(1)\n3 print(1) print(2)", { stdout: "-2\n1\n" }],
    ["comparisons", "1 !nop()\n2 gt(1, 9) lt(1,9) eq(8, -9)\n3 print(2)", { stdout: "2\n" }],
    ["stop counts as a step", "1 stop() print(1)", { stdout: "", steps: 1 }],
    ["debug", "1 debug() debug(128512)", { stdout: "\n😀\n" }],
  ]);

  test("text that looks like a call is ignored, with a warning", () => {
    const result = execute("lnlang", "1 !nop()!nop()\n2 print( 1 )\n3 print(1)");
    expect(result.stdout).toBe("1\n");
    expect(result.warnings).toMatchObject([
      { line: 1, column: 4 },
      { line: 2, column: 3 },
    ]);
  });
});

describe("lnlang jumps", () => {
  testPrograms("lnlang", [
    [
      "to the line after the twin",
      "1 !nop()\n2 print(1)\n1 !nop()",
      { status: "step_limit", stdout: "1\n2\n3\n" },
      { maxSteps: 6 },
    ],
    [
      "to the first N+1 when the twin is not before one",
      "1\n5\n5 print(5)\n9 print(9)\n6 debug(54)",
      { stdout: "6\n" },
    ],
    [
      "a line landed on does not jump again",
      "1\n7\n3 debug(78)\n8 debug(65)\n9 debug(66)",
      { stdout: "A\nB\n" },
    ],
    ["past the end when the twin is last", "1\n3\n9 debug(78)\n3 debug(78)", { stdout: "", steps: 2 }],
    [
      "a failed assert skips the line jumped to",
      "1\n5 assert(9)\n6 debug(78)\n7 debug(65)",
      { stdout: "A\n" },
    ],
    ["a skipped line does not jump", "1 assert(9)\n0 debug(78)\n1 debug(65)", { stdout: "A\n" }],
  ]);
});

describe("lnlang calls", () => {
  testPrograms("lnlang", [
    [
      "a call returns 0, then its modifier applies",
      "1 !call(3) !nop()\n2 print(1) stop()\n3",
      { stdout: "2\n" },
    ],
    [
      "a failed assert ends only the called line",
      "1 call(3)\n2 print(3) stop()\n3 !nop() assert(9) !nop()",
      { stdout: "1\n" },
    ],
    [
      "the first line of that number is called",
      "1 call(2) stop()\n2 debug(65)\n2 debug(66)",
      { stdout: "A\n" },
    ],
    [
      "nested calls end together",
      "1 call(3)\n2 print(3) print(4) stop()\n3 ~call(4)\n4 !call(5)\n5",
      { stdout: "-1\n1\n" },
    ],
  ]);
});

describe("lnlang input", () => {
  const readTwo = "1 read()\n2 read()\n3 print(1) print(2)";
  testPrograms("lnlang", [
    ["a character is a code point", readTwo, { stdout: "128512\n233\n" }, { input: "\ufeff😀é" }],
    ["CRLF is one character", readTwo, { stdout: "10\n97\n" }, { input: "\r\na" }],
    ["a lone CR is itself", readTwo, { stdout: "13\n13\n" }, { input: "\r\r" }],
    ["the end is 3 once, then a stop", readTwo, { stdout: "", steps: 2, atEndOfInput: true }],
    [
      "read and input share a line",
      "1 read()\n2 input()\n3 print(2)",
      { stdout: "23\n" },
      { input: "123\n" },
    ],
    [
      "large integers are exact",
      "1 input()\n2 get(1) get(1)\n3 print(2)",
      { stdout: `1${"9".repeat(29)}8\n` },
      { input: "9".repeat(30) },
    ],
  ]);
});

describe("lnlang errors", () => {
  testPrograms("lnlang", [
    ["a misspelt function", "1 nop()\n2 pritn(1)", syntaxError("no function", 2, 3, 'Did you mean "print"?')],
    ["a name of JavaScript's own", "1 constructor()", syntaxError("no function", 1, 3)],
    ["too many arguments", "1 read(1, 2)", syntaxError("at most 1 argument, not 2", 1, 3)],
    ["too few", "1 eq(1)", syntaxError("2 arguments, not 1", 1, 3)],
    ["an enormous line number", "9007199254740992", syntaxError("too large", 1, 1)],
    ["no lines", "1st", syntaxError("no numbered lines", 1, 1)],
    ["input that is no integer", "1 nop() input()", runtimeError('given "1.5"', 1, 9), { input: "1.5\n" }],
    ["a call of no line", "1 call(2)", runtimeError("no line 2", 1, 3)],
    ["a surrogate", "1 input()\n2 write(1)", runtimeError("No character", 2, 3), { input: "55296" }],
    ["one past the last character", "1 debug(1114111) debug(1114112)", runtimeError("No character", 1, 18)],
  ]);
});

test("print(42) prints line 42's value, with a warning if there is no such line", () => {
  expect(execute("lnlang", "1 print(42)")).toMatchObject({
    stdout: "0\n",
    warnings: [{ message: expect.stringContaining("the value of line 42"), column: 3 }],
  });
  expect(execute("lnlang", "1 print(0) print(1)").warnings).toEqual([]);
});
