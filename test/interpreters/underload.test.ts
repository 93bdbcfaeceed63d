import fc from "fast-check";
import { expect, test } from "vitest";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";
import { PROGRAMS } from "../support/random-programs.js";

testPrograms("underload", [
  ["every command", "(a)(b)~*:a*(c)!S", { stdout: "ba(ba)", steps: 10 }],
  ["white space between commands is no step", " (a b)\nS\n", { stdout: "a b", steps: 2 }],
  ["joined and quoted texts run", "(x)a(S)*^", { stdout: "x", steps: 7 }],
  ["reserved characters are plain text", '([<">])S', { stdout: '[<">]' }],
  ["a text with no command in it", "( )( )*^", { steps: 4 }, { maxSteps: 4 }],
  [
    "a ^ at the end of a text takes no memory",
    "(:^):^",
    { status: "step_limit" },
    { maxSteps: 500, maxMemoryBytes: 16 },
  ],
  ["underflow", "(a)\n*", runtimeError("needs 2 values", 2, 1)],
  [
    "an error in joined text is located in the source",
    "(())(!x)*^",
    runtimeError('"x" is not a command', 1, 7),
  ],
  ["an unclosed (", "(()", syntaxError("never closed", 1, 1)],
  ["a stray )", "())", syntaxError("no ( before", 1, 3)],
]);

/** The language in plain strings, without the sharing that makes the real one fast. */
function model(source, maxSteps) {
  const stack = [];
  let [rest, stdout] = [source.trimStart(), ""];
  for (let steps = 0; steps < maxSteps && rest !== ""; steps++, rest = rest.trimStart()) {
    let length = 1;
    for (let depth = rest[0] === "(" ? 1 : 0; depth > 0; length++)
      depth += { "(": 1, ")": -1 }[rest[length]] ?? 0;
    const command = rest.slice(0, length);
    rest = rest.slice(length);
    const needed = length > 1 ? 0 : { ":": 1, "!": 1, a: 1, "^": 1, S: 1, "~": 2, "*": 2 }[command];
    if (!(needed <= stack.length)) break;
    const [top, under] = stack.splice(stack.length - needed).reverse();
    if (length > 1) stack.push(command.slice(1, -1));
    else if (command === "^") rest = top + rest;
    else if (command === "S") stdout += top;
    else
      stack.push(
        ...{ ":": [top, top], "!": [], a: [`(${top})`], "~": [top, under], "*": [under + top] }[command],
      );
  }
  return stdout;
}

test("shared texts behave as plain strings do", () => {
  fc.assert(
    fc.property(PROGRAMS.underload, (source) => {
      expect(execute("underload", source, { maxSteps: 60 }).stdout).toBe(model(source, 60));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("texts that are dropped give their memory back", () => {
  const source = "((a)(b)*a:*(!)*()~!!:^):^";
  expect(execute("underload", source, { maxSteps: 100_000, maxMemoryBytes: 200 }).status).toBe("step_limit");
});

test("the view shows what is left to run", () => {
  const panels = executeUpTo("underload", "(x)(:)(*)*^S", 5).inspect().panels;
  expect(panels.map(({ cells }) => cells.map(({ value }) => value))).toEqual([[":*S"], ["(x)"]]);
});

test("running millions of joined blanks costs nothing, so such a loop reaches its step limit", () => {
  const source = `( )${":*".repeat(24)}(~:^~:^):^`;
  expect(execute("underload", source, { maxSteps: 100_000 })).toMatchObject({
    status: "step_limit",
    steps: 100_000,
  });
});
