import { expect, test } from "vitest";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

testPrograms("brainflak", [
  ["a nilad is one step, and a monad two", "(()[])", { stdout: "3\n7\n8\n", steps: 4 }, { input: "7 8" }],
  [
    "an empty program echoes its input",
    "",
    { stdout: "7\n0\n-3\n", steps: 0 },
    { input: "\ufeff007\t-0\r\n-3\n" },
  ],
  ["an empty stack pops 0", "({})", { stdout: "0\n" }],
  ["a push is worth what it pushes", "((()())())", { stdout: "3\n2\n" }],
  ["negating and zeroing", "(()[()()()]<(())>)", { stdout: "-2\n1\n" }],
  ["only the active stack is written", "(())<>(()())", { stdout: "2\n" }],
  ["a loop is worth all its rounds", "(()<{}>{{}})", { stdout: "8\n0\n9\n" }, { input: "1 3 4 0 9" }],
  ["a skipped loop is one step", "{()()}", { stdout: "", steps: 1 }],
  ["a loop looks at whichever stack is active", "{<>}([])", { stdout: "0\n", steps: 6 }, { input: "1" }],
  ["integers are exact", "(({}){}[()])", { stdout: "18014398509481985\n" }, { input: "9007199254740993" }],
  ["other text is dropped before brackets pair up", "(( one )#)\n)", { stdout: "1\n", steps: 3 }],
  ["-a reads characters", "#-a\n", { stdout: "233\n128512\n10\n" }, { input: "é😀\r\n" }],
  ["-A writes characters and a line feed", "#-A", { stdout: "é😀A\n" }, { input: "233 128512 4294967361" }],
  ["-c does both", "#-c\n({}())", { stdout: "bbc\n" }, { input: "abc" }],
  ["-r reverses both orders", "# -c --reverse\n({}())", { stdout: "abd\n" }, { input: "abc" }],
  ["the last of -a, -A and -c wins", "#-A -a", { stdout: "97\n" }, { input: "a" }],
  ["-n ignores input", "#-n\n([])", { stdout: "0\n" }, { input: "x" }],
  ["-N writes nothing", "#-N\n(())", { stdout: "" }],
  ["flags count only on the first line", "#-----\n#-A\n(())", { stdout: "1\n", warnings: [] }],
  ["an unknown flag", "#-Ax\n(())", { stdout: "1\n", warnings: [{ message: '"#-Ax" is only a comment.' }] }],
  ["a flag without its #", "-A\n(())", { warnings: [{ hint: expect.stringContaining("#-A") }] }],
  [
    "a run that meets its step limit writes nothing",
    "(()){()}",
    { status: "step_limit", stdout: "" },
    { maxSteps: 9 },
  ],
  [
    "input that is no integer",
    " {}",
    runtimeError('"1.5", which is not an integer', 1, 2, "#-a"),
    { input: "2 1.5" },
  ],
  ["a typographic dash in the input", "", runtimeError("not an integer", 1, 1, "dash"), { input: "–5" }],
  ["a value that is no character", "#-A\n([()])", runtimeError("holding -1", 2, 6)],
  ["brackets that cross", "([)]", syntaxError("This ) cannot close a [", 1, 3, "Close the [ with ]")],
  ["a stray closer", "()\n a > b", syntaxError("This > has no <", 2, 4, "comment")],
  ["an opener that is never closed", "{(())", syntaxError("This { is never closed", 1, 1)],
]);

test("stack entries and open monads are metered, to the byte", () => {
  const statusAt = (maxMemoryBytes) =>
    execute("brainflak", "<[(())]>", { input: "1", maxMemoryBytes }).status;
  expect([31, 32].map(statusAt)).toEqual(["memory_limit", "ok"]);
});

test("brackets nest as deeply as a source allows", () => {
  const source = `(${"[".repeat(100_001)}()${"]".repeat(100_001)})`;
  expect(execute("brainflak", source).stdout).toBe("-1\n");
});

test("the view shows both stacks and the sum inside each open monad", () => {
  const execution = executeUpTo("brainflak", "<>(()(()()<>))", 6, { input: "5" });
  const shown = execution
    .inspect()
    .panels.map(({ title, cells }) => `${title}: ${cells.map(({ value }) => value)}`);
  expect(shown).toEqual(["Left: 5", "Right: ", "Active: right", "Sums: 0,1,2"]);
  expect(execution.locate().excerpt).toBe("<>(()(()()<>))\n          ^^");
});
