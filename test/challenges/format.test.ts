import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCaseLines, writeCaseLines } from "../../src/challenges/format/case-lines.js";
import { readDeadline } from "../../src/challenges/format/deadline.js";
import { readChallengeFile, writeChallengeFile } from "../../src/challenges/format/file.js";
import { MAX_FILE_BYTES } from "../../src/challenges/limits.js";
import { DOUBLE, LIMITS } from "../support/challenges.js";

const HEAD = "title: T\nstatement: S\n";
const EXAMPLE = "examples:\n  - input: 1\n    output: 2\n";
const read = (text) => readChallengeFile(text, LIMITS);
const awkwardText = fc.string({ unit: fc.constantFrom(..." \t\n\r\0#:-|>=\"'\\0aé😀\u00a0\ufeff\u0085") });

describe("a deadline", () => {
  const now = Date.parse("2031-03-01T12:00Z");

  test.each([
    ["7d", "2031-03-08T12:00Z"],
    [" 1w 2d 3h30m ", "2031-03-10T15:30Z"],
    ["2 Days", "2031-03-03T12:00Z"],
    ["90 minutes", "2031-03-01T13:30Z"],
    ["2031-05-04", "2031-05-04T23:59:59Z"],
    ["2031-05-04T18:00+02:00", "2031-05-04T16:00Z"],
    ["2031-05-04 18:00 -0530", "2031-05-04T23:30Z"],
    ["2031-05-04 18:00 UTC", "2031-05-04T18:00Z"],
    ["<t:1935000000:R>", "2031-04-26T20:00Z"],
    ["<t:1935000000>", "2031-04-26T20:00Z"],
    ["366d", "2032-03-01T12:00Z"],
  ])("%j is %s", (text, moment) => {
    expect(readDeadline(text, now)).toEqual({ kind: "deadline", atMs: Date.parse(moment) });
  });

  test.each([
    ["04/05/2031", "ambiguous: either the day or the month"],
    ["4.5.", "ambiguous: either the day or the month"],
    ["2031-05-04T18:00", "ambiguous: it has no time zone"],
    ["7", "ambiguous: it has no unit"],
    ["1M", "ambiguous: months"],
    ["2 months", "ambiguous: months"],
    ["friday 6pm", "ambiguous: it depends on a time zone"],
    ["2031-04-31", "not on the calendar"],
    ["2031-13-01", "not on the calendar"],
    ["2031-02-01", "not in the future"],
    ["0d", "not in the future"],
    ["367d", "more than a year"],
    ["<t:1935000000000>", "more than a year"],
    ["1.5d", "not a deadline"],
    ["-7d", "not a deadline"],
    ["", "not a deadline"],
  ])("%j is refused: %s", (text, reason) => {
    expect(readDeadline(text, now).problem).toContain(reason);
  });
});

describe("a challenge file", () => {
  test.each(["007", "no", "1e3", "1.10", "null", "~", "0x1F", "2031-05-04", "12:30"])(
    "keeps %s as text",
    (value) => {
      const { definition } = read(`${HEAD}examples:\n  - input: ${value}\n    output: ${value}\n`);
      expect(definition.examples).toEqual([{ input: value, output: value }]);
    },
  );

  test("may be JSON, with tabs and with numbers that keep their spelling", () => {
    const json =
      '{\n\t"title": "T", "statement": "S", "exact": true,\n\t"examples": [{"input": 1.50, "output": "a\\n"}]\n}';
    expect(read(json).definition).toMatchObject({
      exact: true,
      examples: [{ input: "1.50", output: "a\n" }],
    });
  });

  test("takes JSON's null for a field that is left out", () => {
    expect(read(JSON.stringify({ ...DOUBLE, deadline: null })).definition.deadline).toBeUndefined();
    expect(read(JSON.stringify({ ...DOUBLE, tests: [{ output: null }] })).problems[0]).toContain(
      "output: It is missing",
    );
  });

  test("takes languages by any name, and false is one of them", () => {
    expect(read(`${HEAD}${EXAMPLE}languages: [LN, false, lnlang]`).definition.languages).toEqual([
      "lnlang",
      "false",
    ]);
    expect(read(`${HEAD}${EXAMPLE}languages: lain, aeav`).definition.languages).toEqual(["lain", "aeav"]);
  });

  test.each([
    ["statment: S\n", 'Line 6, statment: There is no such field. Did you mean "statement"?'],
    ["scoring: speed\n", "Line 6, scoring: It must be bytes, steps, both or solved."],
    ["exact: maybe\n", "Line 6, exact: It must be true or false."],
    [
      "languages:\n  - lain\n  - aeva\n",
      'Line 8, languages[2]: There is no language called "aeva". Did you mean',
    ],
    ["tests:\n  - input: 1\n    output: 2\n  - input: 3\n", "Line 9, tests[2].output: It is missing"],
    ["tests:\n  - input: [1, 2]\n    output: 2\n", "Line 7, tests[1].input: It must be text"],
    ["tests:\n  - input: 1\n    output: !x\n", "Line 8, tests[1].output: YAML takes a leading !"],
    ["tests:\n  - input: 1\n    output: **\n", "Line 8, tests[1].output: YAML takes a leading *"],
    ["tests:\n  - input: 1\n    output: &x\n", "Line 8, tests[1].output: YAML takes a leading &"],
    ["tests:\n  - input: 1\n    output: a: b\n", "Line 8, tests[1].output"],
    ["tests:\n  - input: 1\n    output: ###\n", "Line 8, tests[1].output: YAML takes # for"],
    ["tests:\n  - output: ###\n    input: 1\n", "Line 7, tests[1].output: YAML takes # for"],
    ["tests:\n  - input: a #b\n    output: 1\n", "Line 7, tests[1].input: YAML takes # for"],
    ["tests:\n  - output:\n      #\n      ##\n", "Line 7, tests[1].output: YAML takes # for"],
    ["tests:\n  - output: a\n      #\n", "Line 7, tests[1].output: YAML takes # for"],
    ["tests:\n  - output: #\n      a\n", "Line 7, tests[1].output: YAML takes # for"],
    ["reference:\n  language: befunge93\n  code: 1 #,_@\n", "Line 8, reference.code: YAML takes # for"],
    ["limits:\n  steps: 1,000\n", "Line 7, limits.steps: It must be a whole number"],
    ["limits:\n  size: 65537\n", "Line 7, limits.size: The most that is allowed here is 65536."],
    ["title: again\n", "Line 6, title: It is given twice."],
    ["generator:\n  language: aeav\n  code: out 1\n", "Line 6, generator: It needs a reference solution"],
    ["reference:\n  language: aeav\n", "Line 6, reference.code: It is missing."],
    ["quine: true\n", "Line 3, examples: A quine has one test"],
    ["__proto__: x\n", "Line 6, __proto__: There is no such field."],
    ["---\ntitle: U\n", "A file holds one challenge"],
  ])("names the line and the field: %j", (rest, problem) => {
    expect(read(HEAD + EXAMPLE + rest).problems[0]).toContain(problem);
  });

  test.each([
    [
      "title: Weekly golf #3",
      "Line 1, title: YAML takes # for the start of a comment. Put the text in quotes",
    ],
    ["", "Line 1: It must have fields"],
    [`title: "\\0\\u200b"\nstatement: S\n${EXAMPLE}`, "Line 1, title: It has nothing to read."],
    [`// a note\n${HEAD}`, "Line 1: A field is a name, a colon and an ordinary space."],
    [HEAD, "examples: Players need at least one example."],
    [`${HEAD}tests: ${"]".repeat(20_000)}`, "Line 3: The file has too many values."],
    [`${HEAD}tests: ${"[".repeat(3500)}${"]".repeat(3500)}`, "Line 3, tests[1][1]: It is nested too deeply."],
  ])("says what is wrong with a file that is no challenge: %#", (text, problem) => {
    expect(read(text).problems[0]).toContain(problem);
  });

  test("may have 100 hidden tests, with comments, but no more", () => {
    const file = (count) =>
      `${HEAD}${EXAMPLE}tests:\n${"  # why\n  - input: |\n      1\n    output: '2' # so\n\n".repeat(count)}`;
    expect(read(file(100)).definition.tests).toHaveLength(100);
    expect(read(file(101)).problems).toEqual(["Line 6, tests: There may be 100 at most."]);
  });

  test("may have comments wherever they cannot be lost text", () => {
    const lines = [
      'title: "Golf #3" # quoted',
      "statement: C# or F#",
      "# between fields",
      "deadline: 7d # a week",
      "examples: # public",
      "  - { input: 1, output: 2 } # closed",
      "  - input:",
      "    # none",
      "    output: | # a block",
      "      ###",
    ];
    expect(read(lines.join("\n")).definition).toMatchObject({
      title: "Golf #3",
      statement: "C# or F#",
      examples: [{ output: "2" }, { input: "", output: "###\n" }],
    });
  });

  test.each(["1\n", "\n", "\\", "é\n"])("full of %j is exported as a file that can be read", (unit) => {
    const input = unit.repeat((250_000 / Buffer.byteLength(unit)) | 0);
    const { definition } = read(JSON.stringify({ ...DOUBLE, tests: [{ input, output: "1" }] }));
    const exported = writeChallengeFile(definition);
    expect(Buffer.byteLength(exported)).toBeLessThanOrEqual(MAX_FILE_BYTES);
    expect(read(exported).definition).toEqual(definition);
  });

  test("is refused if its export could not be read", () => {
    const text = `${HEAD}examples: [{input: "${"\\0".repeat(200_000)}", output: 1}]`;
    expect(read(text).problems[0]).toContain("an export would exceed 1 MiB");
  });

  test("may use aliases, but not as a bomb or a loop", () => {
    expect(read(`${HEAD}examples: &e [{input: 1, output: 2}]\ntests: *e`).definition.tests).toHaveLength(1);
    const levels = ["a", "b", "c", "d"].map((name, level, names) => {
      const item = level === 0 ? "x" : `*${names[level - 1]}`;
      return `${name}: &${name} [${Array(200).fill(item)}]`;
    });
    expect(read(levels.join("\n")).problems[0]).toContain("too many values");
    expect(read("a: &a [*a]").problems[0]).toContain("nested too deeply");
    const big = `${HEAD}examples: [{input: &x ${"x".repeat(10_000)}, output: 1}]\ntests: [${Array(30).fill("{input: *x, output: 1}")}]`;
    expect(read(big).problems[0]).toContain("larger than 256 KiB");
  });

  test("reads back as it was written, whatever its tests hold", () => {
    const { definition } = read(JSON.stringify({ ...DOUBLE, limits: { steps: 5 }, exact: true }));
    expect(writeChallengeFile(definition)).toContain("title: Double\n");
    fc.assert(
      fc.property(
        fc.array(fc.record({ input: awkwardText, output: awkwardText }), { maxLength: 3 }),
        (tests) => {
          expect(read(writeChallengeFile({ ...definition, tests })).definition).toEqual({
            ...definition,
            tests,
          });
        },
      ),
    );
  });
});

describe("tests in a form", () => {
  test("are one on each line", () => {
    expect(readCaseLines("2\\n3 => 5\r\n\n=> hi\\s\n7").cases).toEqual([
      { input: "2\n3", output: "5" },
      { input: "", output: "hi " },
      { input: "7" },
    ]);
    expect(readCaseLines("1 => 2\n\\q => 1")).toMatchObject({
      line: 2,
      message: expect.stringContaining("not an escape"),
    });
    expect(readCaseLines("1 => 2 => 3")).toMatchObject({
      line: 1,
      message: expect.stringContaining("two arrows"),
    });
  });

  test("read back as they were written", () => {
    const text = fc.oneof(awkwardText, fc.constantFrom("", "(empty)", "=>"));
    fc.assert(
      fc.property(
        fc.array(fc.record({ input: text, output: text }, { requiredKeys: ["input"] })),
        (cases) => {
          expect(readCaseLines(writeCaseLines(cases)).cases).toEqual(cases);
        },
      ),
    );
  });
});
