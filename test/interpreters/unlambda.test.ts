import fc from "fast-check";
import { expect, test } from "vitest";
import { NODE_BYTES } from "../../src/interpreters/kit/graph.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { unlambda } from "../../src/interpreters/unlambda/index.js";
import { execute, executeInSlices, executeUpTo, syntaxError, testPrograms } from "../support/execute.js";
import { LAMBDA_PROGRAMS } from "../support/lambda-programs.js";

const ENDLESS = "```sii``sii";
/** Each turn leaves one more `i` waiting for a result. */
const GROWING = "```sii``s`ki``sii";

testPrograms("unlambda", [
  ["a value alone takes no step", "k", { steps: 0 }, { maxSteps: 0 }],
  ["the function is evaluated before the argument", "``.ai`.bi", { stdout: "ab", steps: 3 }, { maxSteps: 3 }],
  ["one step too many", "``.ai`.bi", { status: "step_limit", steps: 2 }, { maxSteps: 2 }],
  ["s and k", "````s`k.a.b.ci", { stdout: "bac", steps: 8 }],
  ["v swallows its arguments, once they are evaluated", "```v`.ai.bi", { stdout: "a" }],
  ["d holds an expression back", "`d`.ai", { stdout: "", steps: 1 }],
  ["a promise is evaluated after its argument", "``d`.ai`.bi", { stdout: "ba" }],
  ["and again each time", "````sii`d`.aii", { stdout: "aa" }],
  ["a function that comes out as d holds back too", "```kdi`.ai", { stdout: "" }],
  ["so does one inside s", "`.b```s`kd.ai", { stdout: "b" }],
  ["a promise of d does not", "```ddi`.ai", { stdout: "a" }],
  ["a continuation leaves", "`.b`c``s`k.a``si`ki", { stdout: "b" }],
  ["a continuation can be used after it has returned", "``ci`.ai", { stdout: "aa" }],
  ["e ends the program", "`.b`e`.ai", { stdout: "a", steps: 2 }],
  ["@ gives i, and ? compares", "````@i`?xi.yi", { stdout: "y" }, { input: "x" }],
  ["? gives v for another character", "````@i`?xi.yi", { stdout: "" }, { input: "z" }],
  ["| prints the byte", "``@|i", { stdout: "\xc3" }, { input: "é", encoding: "latin1" }],
  ["the end of input clears the character", "``k``@|i`k``|i`@i", { stdout: "xx" }, { input: "x" }],
  ["with no character, ? and | give v", "````k`|i```?xi.ai.bi", { stdout: "" }],
  ["any byte follows a full stop", "````. .#.`.\ni", { stdout: " #`\n" }],
  [
    "even one that is not text",
    sourceOfBytes(Uint8Array.of(0x60, 0x60, 0x2e, 0, 0x2e, 0xff, 0x69)),
    { stdout: "\0\xff" },
    { encoding: "latin1" },
  ],
  ["capitals, comments and white space", "` # é\n`\tR.A\u00a0I", { stdout: "\nA" }],
  ["the zero-width spaces of chat", "`\u200b`.a.bi", { stdout: "ab" }],
  ["text after the expression is ignored", "`.ai is all", { stdout: "a", warnings: [] }],
  [
    "a function that touches its end gets a warning",
    "`.a.bi",
    { stdout: "a", warnings: [{ column: 6, hint: expect.stringContaining("add a backtick") }] },
  ],
  ["output may fill its limit", "``.a.bi", { stdout: "ab" }, { maxOutputBytes: 2 }],
  ["and no more", "``.a.bi", { status: "output_limit", error: { column: 5 } }, { maxOutputBytes: 1 }],
  ["a missing argument", "``.a\n`.b", syntaxError("no argument", 2, 1, "needs 2 more expressions")],
  ["a missing function", "`i`", syntaxError("no function", 1, 3, "needs 2 more expressions")],
  ["a full stop at the end", "`i.", syntaxError("no character after it", 1, 3)],
  ["no program", "# nothing", syntaxError("empty", 1, 1)],
  ["text after one full stop", "``.Hoi", syntaxError('"o" is not a function', 1, 5, "of its own")],
  ["an apostrophe for a backtick", "'.ai", syntaxError("not a function", 1, 1, "Only the backtick")],
  ["a character of two bytes", "`.éi", syntaxError("more than one byte", 1, 3)],
]);

/** The language in closures, with a continuation for what waits. It has no graph and no short cut. */
function model(source, input, maxSteps) {
  let [position, steps, stdout, unread, current] = [0, 0, "", [...input], undefined];
  const apply = (applied, argument, next) => () => (steps++ < maxSteps ? applied(argument, next) : undefined);
  const give = (make) => (argument, next) => next(make(argument));
  const evaluate = (term, next) => {
    if (!Array.isArray(term)) return next(term);
    return evaluate(term[0], (applied) =>
      applied === d ? apply(d, term[1], next) : evaluate(term[1], (value) => apply(applied, value, next)),
    );
  };
  const [i, v] = [give((x) => x), give(() => v)];
  const d = give((held) => (argument, next) => evaluate([held, argument], next));
  const print = (character) => (argument, next) => {
    stdout += character;
    return next(argument);
  };
  const letters = {
    "`": () => [read(), read()],
    ".": () => print(source[position++]),
    "?":
      (wanted = source[position++]) =>
      (x, next) =>
        apply(x, current === wanted ? i : v, next),
    "@": () => (x, next) => {
      current = unread.shift();
      return apply(x, current === undefined ? v : i, next);
    },
    "|": () => (x, next) => apply(x, current === undefined ? v : print(current), next),
    r: () => print("\n"),
    s: () =>
      give((x) =>
        give(
          (y) => (z, next) =>
            evaluate(
              [
                [x, z],
                [y, z],
              ],
              next,
            ),
        ),
      ),
    k: () => give((x) => give(() => x)),
    c: () => (x, next) => apply(x, (value) => next(value), next),
    e: () => () => undefined,
    i: () => i,
    v: () => v,
    d: () => d,
  };
  const read = () => letters[source[position++]]();
  for (let step = evaluate(read(), () => undefined); step !== undefined; ) step = step();
  return { stdout, steps: Math.min(steps, maxSteps) };
}

test("the graph gives the same output and steps as closures do", () => {
  fc.assert(
    fc.property(LAMBDA_PROGRAMS.unlambda, (source) => {
      expect(execute("unlambda", source, { input: "12", maxSteps: 300 })).toMatchObject(
        model(source, "12", 300),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a loop runs in constant memory", () => {
  expect(execute("unlambda", ENDLESS, { maxSteps: 20_000, maxMemoryBytes: 8 * NODE_BYTES }).status).toBe(
    "step_limit",
  );
});

test("functions outlive many collections of young nodes", () => {
  // Each Church numeral 2 raises 2 to the power of those before it, so four of them make 65,536.
  const source = `${"`".repeat(5)}${"``s``s`kski".repeat(4)}.ai`;
  const limits = { maxSteps: 2_000_000, maxOutputBytes: 2 ** 16 };
  const result = execute("unlambda", source, limits);
  expect(result).toMatchObject({ status: "ok", stdout: "a".repeat(2 ** 16) });
  expect(executeInSlices("unlambda", source, [100_001], limits)).toEqual(result);
});

test("recursion meets the memory limit at the same step however it is sliced", () => {
  const limits = { maxMemoryBytes: 100 * NODE_BYTES };
  const result = execute("unlambda", GROWING, limits);
  expect(result).toMatchObject({ status: "memory_limit", error: { line: 1 } });
  for (const fuel of [1, 2, 7, 1000])
    expect(executeInSlices("unlambda", GROWING, [fuel], limits)).toEqual(result);
});

test.each([
  ["functions", `${"`".repeat(50_000)}.a${"i".repeat(50_000)}`],
  ["arguments", `${"`i".repeat(49_999)}\`.ai`],
])("deeply nested %s need no recursion", (_name, source) => {
  expect(executeInSlices("unlambda", source, [20_000])).toMatchObject({ stdout: "a", steps: 50_000 });
});

test("the view shows the next application and what waits for it", () => {
  const execution = executeUpTo("unlambda", "`r```s`k. .b`@i", 5, { input: "x" });
  const values = execution.inspect().panels.map(({ cells }) => cells.map(({ value }) => value));
  expect(values).toEqual([["``s`k.<32>.b", "i", "x"], ["`r _"]]);
});

test("a last line break counts towards the size only as a character", () => {
  expect(["`i.\n", "`i?\n", "`i..\n", "`ii#.\n", "`ii\n"].map(unlambda.needsFinalLineBreak)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});
