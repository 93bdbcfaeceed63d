import fc from "fast-check";
import { expect, test } from "vitest";
import { execute, executeUpTo, testPrograms } from "../support/execute.js";

const loops = { maxSteps: 50 };

testPrograms("slashes", [
  ["text prints itself, a character a step", "é😀\n", { stdout: "é😀\n", steps: 3 }],
  ["reading a substitution and each replacement are steps", "/a/b/aa", { stdout: "bb", steps: 5 }],
  ["a replacement can make an earlier match", "/ab/b/aaab", { stdout: "b" }],
  ["the leftmost match goes first", "/aa/b/aaa", { stdout: "ba" }],
  ["a backslash escapes in every part", "\\/\\\\/\\/x/\\y/\\/x", { stdout: "/\\y" }],
  ["a replacement can write a substitution", "/-/\\//-a-b-a", { stdout: "b" }],
  ["an unfinished substitution ends the program", "a/b/c", { stdout: "a", steps: 2 }],
  ["so does a last backslash", "a\\", { stdout: "a" }],
  ["an empty pattern never ends", "x///", { status: "step_limit", stdout: "x" }, loops],
  [
    "nor does a replacement that holds its pattern",
    "x\ny/a/ba/a",
    { status: "step_limit", error: { line: 2, column: 2 } },
    loops,
  ],
]);

/** The language as it is defined: every search starts again from the beginning. */
function model(source, maxSteps) {
  let [rest, stdout, steps] = [source, "", 0];
  const unescaped = (text) => text.replace(/\\(.)/gs, "$1");
  while (rest !== "" && steps++ < maxSteps) {
    const [read, character, pattern, replacement] =
      /^(?:([^/\\]|\\.)|\/((?:[^/\\]|\\.)*)\/((?:[^/\\]|\\.)*)\/)/s.exec(rest) ?? [rest, ""];
    rest = rest.slice(read.length);
    if (character !== undefined) stdout += unescaped(character);
    while (character === undefined && rest.includes(unescaped(pattern)) && steps++ < maxSteps) {
      rest = rest.replace(unescaped(pattern), unescaped(replacement));
    }
  }
  return { stdout, steps: Math.min(steps, maxSteps) };
}

test("searching from the last match gives what searching from the start does", () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom(..."aaabbb", "\\/", "\\\\", "a".repeat(40)), maxLength, size: "max" });
  const sources = fc.array(fc.tuple(text(4), text(4), text(30)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(sources, (parts) => {
      const source = parts
        .map(([pattern, replacement, rest]) => `/a${pattern}/${replacement}/${rest}`)
        .join("");
      expect(execute("slashes", source, { maxSteps: 300 })).toMatchObject(model(source, 300));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the view shows what is left to run, under the substitution at work", () => {
  const execution = executeUpTo("slashes", "hi/a/\\//a\naa", 5);
  expect(execution.inspect().listing).toEqual({ firstLine: 1, firstColumn: 1, lines: ["  /a/\\///", "/a"] });
  expect(execution.locate()).toMatchObject({ line: 1, column: 3 });
});
