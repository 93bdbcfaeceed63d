import { expect, test } from "vitest";
import { executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

testPrograms("false", [
  ["arithmetic wraps at 32 bits", "2147483647 1+.65536$*.4294967297.", { stdout: "-214748364801" }],
  ["division truncates", "7_2/.", { stdout: "-3" }],
  ["true is -1", "1 1=.1 2>.6 3&.6 3|.0~.", { stdout: "-1027-1" }],
  ["@ brings up the third", "1 2 3@...", { stdout: "132" }],
  ["pick and flush have two spellings", "7 8 1øß.0OB...", { stdout: "7887" }],
  ["variables hold any value", "[1.]f:f;!fg:g;;!", { stdout: "11" }],
  ["? runs a lambda if not 0", "0[1.]?2[3.]?", { stdout: "3" }],
  ["# takes a step to start and one for each test", "1[$][1-]#%", { steps: 14 }],
  ["brackets in characters, strings and comments are text", `['],"["{]}]!`, { stdout: "][" }],
  ["a source may end in a string", '"é"', { stdout: "é" }],
  [
    ", writes a byte, and ^ gives -1 at the end",
    "^.^.511,",
    { stdout: "97-1\xff" },
    { input: "a", encoding: "latin1" },
  ],
  ["a number where a lambda belongs", "1!", runtimeError("Expected a lambda", 1, 2)],
  ["a variable where a number belongs", "1a+", runtimeError("found a variable", 1, 3, "fetches")],
  ["an unset variable", "x;", runtimeError('"x" has no value', 1, 2)],
  ["values left at the end", "1 2.\n", { ...runtimeError("1 value on the stack", 1, 4, "%"), stdout: "2" }],
  ["underflow", "1\\", runtimeError("needs 2 values", 1, 2)],
  ["a pick below the bottom", "1 1ø", runtimeError("no value 1", 1, 4)],
  ["division by zero", "1 0/", runtimeError("divides by zero", 1, 4)],
  ["the one quotient that overflows", "2147483648 1_/", runtimeError("32 bits", 1, 14)],
  ["machine code", "1`", syntaxError("68000", 1, 2)],
  ["less-than", "1 2<", syntaxError("not a command", 1, 4, "swap")],
  ["an unclosed lambda", "[[]", syntaxError("never closed", 1, 1)],
  ["a stray ]", "]", syntaxError("no [ before", 1, 1)],
  ["an unclosed string", '1 "a', syntaxError("string is never closed", 1, 3)],
  ["an unclosed comment", "{a", syntaxError("comment is never closed", 1, 1)],
  ["a quote with no character", "'", syntaxError("must follow", 1, 1)],
]);

test("the view shows lambdas by their text and variables by name", () => {
  const [stack, variables] = executeUpTo("false", "[1\n+]f: 5 f", 5).inspect().panels;
  expect(stack.cells).toMatchObject([{ value: "5" }, { value: "f", isCurrent: true }]);
  expect(variables.cells).toMatchObject([{ label: "f", value: "[1 +]" }]);
});
