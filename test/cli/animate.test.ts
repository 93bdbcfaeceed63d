import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCli } from "../support/cli.js";
import { animate } from "../support/pictures.js";

function animateFile(language, source, flags = [], input = "") {
  const path = join(folderWith({}), "out.gif");
  const result = runCli(["animate", language, "program", "-o", path, ...flags], {
    files: { program: source },
    input,
  });
  return { ...result, gif: existsSync(path) ? readFileSync(path) : undefined };
}

test("writes the file that a worker draws for the same seed and input, and prints its alt text", () => {
  const source = "&v\n@?.@\n >1+.@";
  const { status, stdout, gif } = animateFile("befunge", source, ["--seed", "5"], "7");
  const drawn = animate("befunge93", source, { seed: 5, input: "7" });
  expect([status, stdout, gif.equals(drawn.gif)]).toEqual([0, `${drawn.description}\n`, true]);
});

test("--to cuts a run short", () => {
  expect(animateFile("fish", "1n", ["--to", "3"]).stdout).toMatch(/the first 3 steps.*It goes on.*: 1\n/);
});

test("a program that fails gets its file, and one that cannot load gets none", () => {
  expect(animateFile("fish", "1~~")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Runtime error at line 1, column 3"),
    gif: expect.any(Buffer),
  });
  expect(animateFile("fish", "\n;")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Syntax error"),
    gif: undefined,
  });
});

test.each([
  [["deadfish", "program"], /Deadfish is not two-dimensional.*befunge93/],
  [["fish", "program", "-o", "./program"], /is the program itself/],
  [["fish", "program", "-o", "missing/out.gif"], /missing\/out.gif cannot be written/],
  [["fish", "program", "--to", "1000001"], /--to/],
])("refuses %j", (args, message) => {
  expect(runCli(["animate", ...args], { files: { program: ";" } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
