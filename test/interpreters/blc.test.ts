import fc from "fast-check";
import { expect, test } from "vitest";
import { blc } from "../../src/interpreters/blc/index.js";
import { NODE_BYTES } from "../../src/interpreters/kit/graph.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import {
  execute,
  executeInSlices,
  executeUpTo,
  startExecution,
  syntaxError,
  testPrograms,
} from "../support/execute.js";
import {
  apply,
  bitsList,
  FALSE,
  lambda,
  listOf,
  loop,
  pack,
  pair,
  TRUE,
  variable,
} from "../support/lambda-programs.js";

const IDENTITY = "0010";
const self = (number) => apply(variable(number), variable(number));
const ENDLESS = lambda(loop(self(1)));
/** Each turn leaves one more argument on the stack. */
const GROWING = lambda(loop(apply(self(1), variable(1))));
const numeral = (count) => lambda(lambda("01110".repeat(count) + variable(1)));
const warning = (text) => ({ warnings: [{ message: expect.stringContaining(text) }] });

testPrograms("blc", [
  ["digits read the low bit of each byte", IDENTITY, { stdout: "01100" }, { input: "01ab\n" }],
  ["white space in digits is skipped, after the term too", "00\n1 0 1\t1\r\n", { stdout: "11" }],
  ["source after the term comes before the input", "001011", { stdout: "110" }, { input: "0" }],
  ["a byte-order mark before digits is ignored", "\ufeff00101", { stdout: "1" }],
  ["a space is the packed identity", " hé", { stdout: "héllo" }, { input: "llo" }],
  ["the rest of a packed term's last byte is dropped", "/A", { stdout: "A" }],
  [
    "a packed source keeps every byte",
    sourceOfBytes(Uint8Array.of(0x20, 0, 0x0d, 0x0a, 0xff, 0x20)),
    { stdout: "\0\r\n\xff " },
    { encoding: "latin1" },
  ],
  [
    "a byte is the last eight bits",
    pack(lambda(listOf([bitsList("101000001"), bitsList("010")]))),
    { stdout: "A\n" },
  ],
  ["an argument that is not needed is not reduced", apply(lambda(IDENTITY), loop(self(1))), { steps: 5 }],
  ["the empty list takes three steps", lambda(FALSE), { steps: 3, warnings: [] }, { maxSteps: 3 }],
  ["and not two", lambda(FALSE), { status: "step_limit", steps: 2 }, { maxSteps: 2 }],
  ["a list may end in something else", lambda(bitsList("01", IDENTITY)), { stdout: "01", warnings: [] }],
  ["a result that is no list gets a warning", lambda(IDENTITY), { stdout: "", ...warning("not a list") }],
  ["so do digits after white space", " 0010", { stdout: "0010", ...warning("read as packed") }],
  [
    "a tail may use the pair's own variable",
    lambda(pair(TRUE, apply(variable(1), FALSE, FALSE))),
    { stdout: "01" },
  ],
  [
    "output may be endless",
    lambda(loop(pair(FALSE, self(2)))),
    { status: "output_limit", stdout: "111" },
    { maxOutputBytes: 3 },
  ],
  ["output may fill its limit", "0010101", { stdout: "101" }, { maxOutputBytes: 3 }],
  ["a free variable", "00 01 10\n110", syntaxError("variable 2, but it is in only 1 lambda", 2, 1)],
  ["a lambda ends with its body", "01 0010 10", syntaxError("in no lambda", 1, 9)],
  ["a term that is cut off", "0001\n", syntaxError("2 more terms", 1, 5, "01 needs two")],
  ["a variable that is cut off", "00001", syntaxError("1 more term", 1, 6)],
  ["an empty source", "", syntaxError("1 more term", 1, 1)],
  ["a letter among the digits", "00l0", syntaxError('"l" is not a bit', 1, 3)],
  ["lambda notation", "\\x.x", syntaxError("in no lambda", 1, 5, "read as packed")],
]);

test("an error in a packed source shows its bits and names its byte", () => {
  expect(execute("blc", pack(`${"0001".repeat(8)}0001${variable(10)}`)).error).toMatchObject({
    line: 2,
    column: 13,
    remark: "byte 5",
    excerpt: "000100010001111111111100\n            ^^^^^^^^^^^",
  });
});

test("only a packed source is binary", () => {
  const texts = ["0010", "1", "\ufeff0010", sourceOfBytes(Uint8Array.of(0xff, 0xfe, 0x30, 0)), ""];
  expect(texts.filter(blc.isBinary)).toEqual([]);
  expect([" ", "\n0010", "\0"].map(blc.extensionFor)).toEqual([".blc8", ".blc8", ".blc8"]);
});

test("input is read only when it is needed", () => {
  const execution = startExecution(
    "blc",
    lambda(apply(variable(1), lambda(lambda(pair(variable(3), FALSE))))),
    {
      input: "10",
    },
  );
  expect(execution.run(100).kind).toBe("halted");
  expect(execution.host.input.readBytes).toBe(1);
});

test("a shared argument is reduced once", () => {
  // Each level uses its argument twice, so without sharing this would take 2^40 steps.
  const doubling = apply(numeral(40), lambda(self(1)), IDENTITY);
  expect(execute("blc", doubling, { input: "10", maxSteps: 200 })).toMatchObject({
    status: "ok",
    stdout: "10",
  });
});

test.each([
  ["a plain loop", ENDLESS],
  ["a loop through shared closures", lambda(loop(apply(IDENTITY, self(1))))],
  ["endless output", lambda(loop(pair(TRUE, self(2))))],
])("%s runs in constant memory", (_name, source) => {
  const { status } = execute("blc", source, { maxSteps: 20_000, maxMemoryBytes: 20 * NODE_BYTES });
  expect(status).toBe("step_limit");
});

test("a closure lets go of the variables that it does not use", () => {
  // Each turn passes on a new identity, which is made where the one before is a variable.
  const source = lambda(apply(loop(lambda(apply(self(2), IDENTITY))), variable(1)));
  expect(execute("blc", source, { maxSteps: 20_000, maxMemoryBytes: 20 * NODE_BYTES }).status).toBe(
    "step_limit",
  );
});

test("a closure keeps the variables that it uses, however many and however far", () => {
  const uses = fc.array(fc.nat(), { maxLength: 12 });
  const values = fc.array(fc.constantFrom("0", "1"), { minLength: 1, maxLength: 300, size: "max" });
  fc.assert(
    fc.property(values, uses, (digits, choices) => {
      const numbers = choices.map((choice) => 1 + (choice % digits.length));
      const list = listOf(numbers.map((number, index) => variable(number + index + 1)));
      const bits = digits.map((digit) => (digit === "0" ? TRUE : FALSE));
      const source = lambda(apply(lambda("").repeat(digits.length) + list, ...bits));
      expect(execute("blc", source).stdout).toBe(numbers.map((number) => digits.at(-number)).join(""));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a growing stack meets the memory limit at the same step however it is sliced", () => {
  const limits = { maxMemoryBytes: 100 * NODE_BYTES };
  const result = execute("blc", GROWING, limits);
  expect(result).toMatchObject({ status: "memory_limit", error: { line: 1 } });
  expect(result.steps).toBeGreaterThan(90);
  expect(result.steps).toBeLessThan(130);
  for (const fuel of [1, 7, 1000]) expect(executeInSlices("blc", GROWING, [fuel], limits)).toEqual(result);
});

test("deep terms and far variables need no recursion", () => {
  const depth = 50_000;
  const source = `${apply(lambda(""), "").repeat(depth + 1)}${apply(IDENTITY, variable(depth + 1))}${IDENTITY.repeat(depth + 1)}`;
  expect(executeInSlices("blc", source, [30_000], { input: "10" })).toMatchObject({
    status: "ok",
    stdout: "10",
  });
});

test("the view shows the term, its arguments and its variables", () => {
  const execution = executeUpTo("blc", apply(lambda(lambda(apply(variable(2), variable(1)))), TRUE), 1);
  const values = execution.inspect().panels.map(({ cells }) => cells.map(({ value }) => value));
  expect(values).toEqual([["λ2 1"], ["second", "first", "input"], ["λλ2"]]);
  expect(execution.locate()).toMatchObject({ line: 1, column: 5 });
});

test("the view spells a packed source in bits", () => {
  expect(executeUpTo("blc", " Hi, you", 0).inspect().listing.lines).toEqual([
    "001000000100100001101001",
    "001011000010000001111001",
    "0110111101110101",
  ]);
});
