import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { computeJudging, computeToEnd } from "../../src/challenges/compute-judging.js";
import { compareOutputs } from "../../src/challenges/judge/compare.js";
import { describeDifference, sideBySide } from "../../src/challenges/judge/side-by-side.js";
import { MAX_EXAMPLES, MAX_JUDGING_CPU_MS } from "../../src/challenges/limits.js";
import { findLoopholes } from "../../src/challenges/loopholes.js";
import { DOUBLE, judge, prepared, proposalOf, SHORT } from "../support/challenges.js";

const printing = (output, more = {}) => ({ title: "T", statement: "S", examples: [{ output }], ...more });
/** Right on the example, and otherwise does this with the hidden input `a`. */
const onHidden = (code) => `new f ${code} ;f a = _input_ if a = 2 out 4 if a > 2 f`;

describe("a verdict", () => {
  test("fails a program that prints the sample's answer", () => {
    expect(judge(DOUBLE, SHORT)).toMatchObject({ kind: "passed", bytes: 17, steps: 1 });
    expect(judge(DOUBLE, "out 4")).toEqual({ kind: "failed_hidden", status: "wrong_output" });
  });

  test.each([
    ["out a", "wrong_output"],
    ['b = "[a]x" + 1', "runtime_error"],
    ["loopi ;loopi", "step_limit"],
    ["loopi out a ;loopi", "output_limit"],
    ["loopi a = a ;loopi", "memory_limit"],
  ])("on a hidden test says only the kind of failure: %s", (code, status) => {
    expect(judge(DOUBLE, onHidden(code))).toEqual({ kind: "failed_hidden", status });
  });

  test("counts no step of a hidden test, so a score cannot spell one out", () => {
    const signalling = "a = _input_ loop a ;loop out a + a";
    const other = { ...DOUBLE, tests: [{ input: "50", output: "100" }] };
    expect(judge(DOUBLE, signalling)).toMatchObject({ kind: "passed" });
    expect(judge(DOUBLE, signalling)).toEqual(judge(other, signalling));
  });

  test.each([
    ['out "a  \\nb\\t\\n\\n"', false, "passed"],
    ['out " a\\nb"', false, "failed_example"],
    ['out "a\\n\\nb"', false, "failed_example"],
    ['out "a\\nb"', true, "passed"],
    ['out "a\\nb\\n"', true, "failed_example"],
    ['out "a \\nb"', true, "failed_example"],
    ['out "a\\nb" out unset', false, "failed_example"],
  ])("compares %s, exact: %s, as %s", (code, exact, kind) => {
    expect(judge(printing("a\nb", { exact }), code).kind).toBe(kind);
  });

  test("does not take bytes that are no text for a replacement character", () => {
    expect(judge(printing("\ufffd"), "-.", "brainfuck").report.failure.diagnostic.message).toContain(
      "not UTF-8",
    );
  });

  test("is the same every time for a program that uses randomness", () => {
    const verdicts = Array.from({ length: 5 }, () => judge(DOUBLE, `loop 1-9999 ;loop ${SHORT}`));
    expect(verdicts[0].kind).toBe("passed");
    expect(verdicts).toEqual(Array(5).fill(verdicts[0]));
  });

  test("refuses lnlang's debug, another language, and an empty or oversized program", () => {
    const refusal = (...args) => judge(...args).diagnostic.message;
    expect(refusal(printing("Hi"), "1 debug(72, 105)", "lnlang")).toContain("debug is not allowed");
    expect(refusal({ ...DOUBLE, languages: ["lain"] }, SHORT)).toContain("does not take AEAV");
    expect(refusal(printing(""), "")).toContain("empty");
    expect(refusal({ ...DOUBLE, limits: { size: 16 } }, SHORT)).toContain("It has 17 bytes");
    expect(judge({ ...DOUBLE, limits: { size: 17 } }, `${SHORT}\n`).kind).toBe("passed");
  });

  test("keeps to the challenge's step limit, to the step", () => {
    const limited = { ...DOUBLE, limits: { steps: 2 } };
    expect(judge(limited, `a = 1 ${SHORT}`).kind).toBe("passed");
    expect(judge(limited, `a = 1 a = 1 ${SHORT}`).report.failure.status).toBe("step_limit");
  });
});

describe("size", () => {
  test.each([
    ['out "é😀"', 12],
    ['out "é😀"\n', 12],
    ['\ufeffout\r\n"é😀"\r\n', 12],
    ['out "é😀"\n\n', 13],
  ])("of %j is %i", (code, bytes) => {
    expect(judge(printing("é😀"), code).bytes).toBe(bytes);
  });

  test("counts a final line break that the program needs", () => {
    const printsOne = "   \t\n\t\n \t\n\n\n";
    expect(judge(printing("1"), printsOne, "whitespace")).toMatchObject({ bytes: 12, isNewlineFree: false });
  });
});

test("a quine must print exactly its source, with or without the editor's last line break", () => {
  const quine = { title: "Q", statement: "S", quine: true };
  expect(judge(quine, "(:aSS):aSS\n", "underload")).toMatchObject({ kind: "passed", bytes: 10 });
  expect(judge(quine, "a\n", "lain")).toMatchObject({ kind: "passed", bytes: 2 });
  expect(judge(quine, "a", "lain").kind).toBe("failed_example");
  expect(judge(quine, " ").kind).toBe("failed_example");
  expect(judge(quine, "\n").kind).not.toBe("passed");
  expect(prepared({ ...quine, reference: { language: "aeav", code: "out 1" } }).reason).toContain(
    "does not print itself",
  );
});

test.each([
  [{ title: "Q", statement: "S", quine: true }, "In LAIN and /// plain text prints itself"],
  [{ title: "Q", statement: "S", quine: true, languages: ["aeav", "slashes"] }, "In /// plain text"],
  [{ title: "Q", statement: "S", quine: true, languages: ["golfscript"] }, "a digit and a line break"],
  [{ ...DOUBLE, tests: [] }, "only prints the examples' answers"],
  [{ ...DOUBLE, scoring: "steps" }, "only 1 example"],
])("a host is warned of a loophole in %j", (file, warning) => {
  expect([...findLoopholes(prepared(file).rules, file.scoring ?? "bytes")]).toEqual([
    expect.stringContaining(warning),
  ]);
});

describe("generating tests", () => {
  const reference = { language: "aeav", code: SHORT };
  const generated = (generator) => prepared({ ...DOUBLE, tests: [], reference, generator });
  const random = { language: "aeav", code: "out 10-99999", count: 5 };

  test("depends on the seed alone, which is secret unless the host gives one", () => {
    const { hidden } = generated({ ...random, seed: 1 });
    expect(hidden.map(({ input, output }) => output / input)).toEqual([2, 2, 2, 2, 2]);
    expect(generated({ ...random, seed: 1 }).hidden).toEqual(hidden);
    expect(generated({ ...random, seed: 2 }).hidden).not.toEqual(hidden);
    expect(generated(random).hidden).not.toEqual(generated(random).hidden);
  });

  test("fills up the examples where steps are scored, without the secret seed", () => {
    const file = (seed, scoring) => ({ ...DOUBLE, reference, scoring, generator: { ...random, seed } });
    const [{ rules, hidden }, byBytes] = [prepared(file(1, "both")), prepared(file(1, "bytes"))];
    expect([rules.examples.length, byBytes.rules.examples.length]).toEqual([MAX_EXAMPLES, 1]);
    expect([hidden, prepared(file(2, "steps")).rules.examples]).toEqual([byBytes.hidden, rules.examples]);
    expect(judge(file(1, "steps"), SHORT).steps).toBe(MAX_EXAMPLES);
  });

  test("works in a language with no randomness, and leaves out what is a test already", () => {
    const { hidden } = generated({ language: "lain", code: "n;\nline 2 n;\n?", count: 3 });
    expect(hidden).toEqual([
      { input: "1\n", output: "2" },
      { input: "3\n", output: "6" },
    ]);
  });

  test.each([
    ["out unset", "The generator fails on generated test 1."],
    ["out 2", "no input that is new"],
    ['out "x"', "The reference solution fails generated test 1."],
  ])("with %s is rejected", (code, reason) => {
    expect(generated({ ...random, code }).reason).toContain(reason);
  });
});

describe("slices", () => {
  function inSlices(subject, spoil = (progress) => progress) {
    for (let [progress, count] = [null, 1]; ; count++) {
      const result = computeJudging({
        subject,
        progress,
        sliceMs: 0,
        abortAfterMs: count % 2 ? 60_000 : undefined,
      });
      if (result.kind !== "unfinished") return { result, count };
      progress = spoil(result.progress, count);
    }
  }
  const busy = "a = _input_ out none loop 2000 b = 1-9 ;loop";
  const rows = {
    ...DOUBLE,
    examples: [{ input: "1\n2", output: "1 2" }],
    tests: [{ input: "3\n4", output: "3 4" }],
  };
  const echo = `${busy} out a loop 500-999 ;loop out " " out _input_`;

  test.each([echo, `${echo}\n`, `${busy} out "1 2"\n`, `${busy} out b`])(
    "do not change the verdict of %j",
    (code) => {
      const subject = { kind: "entry", entry: { language: "aeav", code }, ...prepared(rows) };
      const { result, count } = inSlices(subject);
      expect(count).toBeGreaterThan(10);
      expect(result).toEqual(computeToEnd(subject));
      expect(inSlices(subject, (progress, at) => (at === 5 ? Buffer.from("junk") : progress)).result).toEqual(
        result,
      );
    },
  );

  test.each([
    [MAX_JUDGING_CPU_MS - 10_000, { kind: "passed" }],
    [MAX_JUDGING_CPU_MS, { kind: "ended", status: "over_budget" }],
  ])("share one budget: after a test of %i ms the verdict is %j", (cpuMs, verdict) => {
    const charge = (bytes) => {
      const progress = deserialize(bytes);
      if (progress.results.length > 0) progress.results[0].cpuMs = cpuMs;
      return serialize(progress);
    };
    const subject = { kind: "entry", entry: { language: "aeav", code: SHORT }, ...prepared(DOUBLE) };
    expect(inSlices(subject, charge).result).toMatchObject(verdict);
  });

  test("do not change generated tests", () => {
    const generator = { language: "aeav", code: `${busy} out b out "\\n" out a`, count: 3, seed: 1 };
    const subject = {
      kind: "proposal",
      proposal: proposalOf({ ...rows, generator, reference: { language: "aeav", code: echo } }),
    };
    expect(inSlices(subject).result).toEqual(computeToEnd(subject));
    expect(computeToEnd(subject).hidden).toHaveLength(4);
  });
});

describe("the first difference", () => {
  test("is marked on both sides", () => {
    const comparison = compareOutputs("1\nFizz\n3", "1\nFuzz", false);
    expect(sideBySide(comparison).split("\n")).toEqual([
      "Expected │ Actual",
      "─────────┼───────",
      "1        │ 1",
      "Fizz     │ Fuzz",
      " ^       │  ^",
      "3        │",
    ]);
    expect(describeDifference(comparison.difference)).toContain('line 2, column 2: expected "i", got "u"');
  });

  test("stays in view far into a long output", () => {
    const lead = `${"row\n".repeat(50)}${"x".repeat(100)}`;
    const { actual, difference } = compareOutputs(`${lead}A${lead}`, `${lead}B${lead}`, false);
    expect(difference).toMatchObject({ line: 51, column: 101 });
    expect(actual[difference.shownRow][difference.shownColumn]).toBe("B");
  });

  test("is named when it cannot be seen", () => {
    const describeOf = (...args) => describeDifference(compareOutputs(...args).difference);
    expect(describeOf("a", "a\n", true)).toContain("expected the end of the output, got a line break");
    expect(describeOf("a b", "a\u00a0b", false)).toContain("expected a space, got U+00A0");
  });
});
