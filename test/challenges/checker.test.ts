import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { computeJudging } from "../../src/challenges/compute-judging.js";
import { readChallengeFile, writeChallengeFile } from "../../src/challenges/format/file.js";
import { writeCheckerInput } from "../../src/challenges/judge/checker.js";
import { MAX_JUDGING_CPU_MS } from "../../src/challenges/limits.js";
import {
  DOUBLE,
  judge,
  LARGER,
  LIMITS,
  prepared,
  proposalOf,
  SECRETS,
  SHORT,
} from "../support/challenges.js";

const aeav = (code) => ({ language: "aeav", code });
const checkedBy = (code, fields = {}) => ({ ...LARGER, checker: aeav(code), ...fields });
/** It does as it is told on an entry's output of 5, and accepts any other. */
const onFive = (action) =>
  `x = _input_ x = _input_ x = _input_ x = _input_ said = "ok" if x = 5 ${action} out said`;

test.each([
  ["1\n2\n", "3\n", "4", false, "2\n1\n2\n1\n3\n1\n4\n"],
  ["", "", "", false, "0\n0\n0\n"],
  ["a \n\n", "\nb \t\n\n", "c \n", false, "2\na \n\n2\n\nb\n1\nc\n"],
  ["a", "b \n\n", "\n", true, "1\na\n2\nb \n\n1\n\n"],
])("a checker reads three counted blocks: %j, %j, %j", (input, output, expected, isExact, text) => {
  expect(writeCheckerInput({ input, output: expected }, output, isExact)).toBe(text);
});

describe("an entry", () => {
  test("passes with any right answer, and has only its own steps", () => {
    expect(judge(LARGER, "out _input_ + 9")).toMatchObject({ kind: "passed", bytes: 15, steps: 1 });
  });

  test("is told what the checker printed for an example, and nothing for a hidden test", () => {
    expect(judge(LARGER, "out 1").report).toMatchObject({
      name: "example 1",
      checkerExcerpt: "1 is not above 2.",
    });
    expect(judge(LARGER, "out 3")).toEqual({ kind: "failed_hidden", status: "wrong_output" });
  });

  test("gets the start of a long reason", () => {
    const { checkerExcerpt } = judge(checkedBy(onFive("said = 10 pow 999")), "out 5").report;
    expect(checkerExcerpt).toBe(`1${"0".repeat(299)}…`);
  });

  test.each([
    ['"ok\\n"', "passed"],
    ['"okay"', "failed_example"],
    ['"not ok"', "failed_example"],
    ['"ok\\nbut"', "failed_example"],
    ["none", "failed_example"],
  ])("whose checker prints %s is %s", (said, kind) => {
    expect(judge(checkedBy(onFive(`said = ${said}`), { tests: [] }), "out 5").kind).toBe(kind);
  });

  test("that fails by itself is not checked", () => {
    const { report } = judge(LARGER, "out 3 out 1 div 0");
    expect(report.failure.status).toBe("runtime_error");
    expect(report.checkerExcerpt).toBeUndefined();
  });

  test.each([
    ["runtime_error", onFive("said = 1 div 0")],
    ["step_limit", `${onFive("said = none")} loopi if x = 5 ;loopi`],
    ["output_limit", onFive("said = 10 pow 70000")],
  ])("is not wrong if the checker ends in a %s", (status, code) => {
    expect(judge(checkedBy(code), "out 5\n")).toMatchObject({
      kind: "checker_failed",
      fault: { failure: { status } },
    });
  });

  test("has tight limits that do not bind the checker", () => {
    expect(judge({ ...LARGER, limits: { steps: 1, size: 17 } }, SHORT).kind).toBe("passed");
  });
});

describe("a judging in slices", () => {
  const tests = Array.from({ length: 20 }, (_, index) => ({ input: String(index) }));
  const subject = { ...prepared({ ...LARGER, tests }), kind: "entry", entry: aeav("out 10 pow 5000") };
  const slice = (progress) =>
    computeJudging({
      subject,
      progress,
      limits: { maxCpuMs: 0 },
      cpuMs: 0,
      sliceMs: 60_000,
      isIsolating: true,
    });

  test("keeps no output that the checker has accepted, but for the last example's", () => {
    let [result, largest] = [slice(null), 0];
    for (; result.kind === "unfinished"; result = slice(result.progress))
      largest = Math.max(largest, result.progress.length);
    expect(result.kind).toBe("passed");
    expect(largest).toBeLessThan(3 * 5000);
  });

  test.each([
    [0, { kind: "ended", status: "over_budget" }],
    [1, { kind: "checker_failed", fault: { failure: { status: "time_limit" } } }],
  ])("counts the time of trial %i against whoever ran it", (index, verdict) => {
    const progress = deserialize(slice(slice(null).progress).progress);
    progress.results[index].cpuMs = MAX_JUDGING_CPU_MS;
    const result = slice(serialize(progress));
    expect(result.kind === "unfinished" ? slice(result.progress) : result).toMatchObject(verdict);
  });
});

describe("a proposal's check", () => {
  test("keeps the checker out of the public rules", () => {
    const { rules, checker } = prepared(LARGER);
    expect(checker.program).toEqual(LARGER.checker);
    expect(JSON.stringify(rules)).not.toMatch(SECRETS);
    expect(JSON.stringify(rules)).not.toContain("_input_");
  });

  test("takes a reference solution whose answers differ from the written ones", () => {
    const { rules, hidden } = prepared({ ...LARGER, tests: [{ input: "5" }], reference: aeav(SHORT) });
    expect([rules.examples[0].output, hidden[0].output]).toEqual(["3", "10"]);
  });

  test("needs no outputs and no reference solution", () => {
    const file = { ...LARGER, tests: [], generator: { ...aeav("out 10-99"), count: 1 } };
    expect(prepared(file).hidden).toEqual([{ input: expect.stringMatching(/^\d\d\n$/), output: "" }]);
  });

  test.each([
    [{ reference: aeav("out 3") }, "does not accept the reference solution's output for hidden test 1"],
    [{ reference: aeav('out "x"') }, "fails on the reference solution's output for example 1"],
    [{ reference: aeav("out 1 div 0") }, "The reference solution fails example 1"],
    [{ reference: aeav(SHORT), tests: [{ input: "5", output: "5" }] }, "does not accept the expected output"],
    [{ checker: aeav("loop") }, "fails on the expected output for example 1"],
    [{ checker: aeav("loop"), examples: [{ input: "1" }] }, "fails on an empty output for example 1"],
  ])("rejects %j", (fields, reason) => {
    expect(prepared({ ...LARGER, ...fields })).toMatchObject({
      kind: "rejected",
      reason: expect.stringContaining(reason),
    });
  });

  test("refuses a checker for a quine", () => {
    const file = JSON.stringify({ title: "T", statement: "S", quine: true, checker: LARGER.checker });
    expect(readChallengeFile(file, LIMITS).problems[0]).toContain("checker: A quine has one test");
  });
});

test("an export keeps the scoring, the checker and the source rules", () => {
  const { definition } = proposalOf({
    ...LARGER,
    scoring: "solved",
    source: { allowed: "# \n[a-z", forbidden: "007" },
  });
  expect(proposalOf(writeChallengeFile(definition)).definition).toEqual(definition);
  expect(writeChallengeFile(proposalOf(DOUBLE).definition)).not.toMatch(/checker|source/);
});
