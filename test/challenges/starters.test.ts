import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { computeToEnd } from "../../src/challenges/compute-judging.js";
import { findLoopholes, findUnprovenRules } from "../../src/challenges/loopholes.js";
import { findStarter, starters } from "../../src/challenges/starters.js";
import { suggestStarters } from "../../src/commands/challenges/suggest-starters.js";
import { prepared, proposalOf } from "../support/challenges.js";
import { ANSWERS, RIGHT_ANSWERS } from "./starter-answers.js";

const SEED = Number(process.env.TEST_SEED ?? 1);
const checkedByName = new Map();

/** Checks each starter once, however many tests use it. */
function starter(name) {
  if (!checkedByName.has(name)) {
    const proposal = proposalOf(findStarter(name).text);
    const { definition } = proposal;
    if (definition.generator) definition.generator.seed = SEED;
    const suite = computeToEnd({ kind: "proposal", proposal });
    expect(suite).toMatchObject({ kind: "prepared" });
    checkedByName.set(name, { ...suite, definition, cases: [...suite.rules.examples, ...suite.hidden] });
  }
  return checkedByName.get(name);
}

const NAMES = starters().map(({ name }) => name);
const judge = (name, entry, changes = {}) =>
  computeToEnd({ ...starter(name), kind: "entry", entry, ...changes });
const valuesOf = (text) => text.trim().split("\n").map(Number);

test("there are 26 starters, one for each file, and the ten released ones keep their names and paths", () => {
  const files = readdirSync("examples/challenges").sort();
  expect(files).toHaveLength(26);
  expect(files.map((file) => file.replace(/^\d+-|\.yaml$/g, "")).sort()).toEqual([...NAMES].sort());
  expect(files.slice(0, 10).join(" ").replaceAll(".yaml", "")).toBe(
    "01-add-two-numbers 02-hello-tarpit 03-countdown 04-the-larger-one 05-fibonacci 06-fizzbuzz " +
      "07-greatest-common-divisor 08-prime-factors 09-roman-numerals 10-quine",
  );
});

test("they are of every kind", () => {
  const definitions = starters().map(({ text }) => proposalOf(text).definition);
  expect(new Set(definitions.map(({ scoring }) => scoring))).toEqual(
    new Set(["bytes", "steps", "both", "solved"]),
  );
  for (const field of ["checker", "source.allowed", "source.forbidden", "limits.size"])
    expect(
      definitions.some((each) => field.split(".").reduce((part, name) => part?.[name], each)),
      field,
    ).toBe(true);
});

test("every starter is suggested, although Discord shows 25", () => {
  expect(suggestStarters("").map(({ value }) => value)).toEqual(NAMES.slice(0, 25));
  expect(suggestStarters("", ["Add two numbers"]).map(({ value }) => value)).toEqual(NAMES.slice(1));
  expect(suggestStarters(" QUI")).toEqual([{ name: "Quine", value: "quine" }]);
  expect(findStarter("Queens at peace").name).toBe("queens");
});

describe.each(starters())("$title", ({ name, title }) => {
  test("has the title of its file, no loophole, and generated tests if it has input", () => {
    const { definition, rules, hidden, cases } = starter(name);
    expect(definition.title).toBe(title);
    expect([
      ...findLoopholes(rules, definition.scoring),
      ...findUnprovenRules(rules, definition.reference),
    ]).toEqual([]);
    if (cases.some(({ input }) => input !== ""))
      expect(hidden.length).toBeGreaterThan(definition.tests.length + 2);
  });

  test("takes its reference solution as an entry", () => {
    expect(judge(name, starter(name).definition.reference)).toMatchObject({ kind: "passed" });
  });

  test("keeps its inputs within what its statement says", () => {
    const { definition, cases } = starter(name);
    const statement = definition.statement.replaceAll(",", "");
    const [, least, most] = /from (-?\d+) to (\d+)/.exec(statement) ?? [];
    const [, length] = /of up to (\d+)/.exec(statement) ?? [];
    // A ticket may be number 1, although there are at least two.
    const lines = cases.flatMap(
      ({ input }) => input.match(name === "missing-ticket" ? /^\S+/ : /\S+/g) ?? [],
    );
    const fits = (line) => (length ? line.length <= length : +line >= least && +line <= most);
    expect(lines.filter((line) => !fits(line))).toEqual([]);
  });
});

describe("the home languages", () => {
  test("AEAV solves at least half, with the reference solutions", () => {
    const inAeav = NAMES.filter((name) => starter(name).definition.reference.language === "aeav");
    expect(inAeav.length).toBeGreaterThanOrEqual(13);
  });

  describe.each(["lain", "lnlang"])("%s", (language) => {
    const solutions = Object.entries(
      parse(readFileSync(`test/challenges/solutions/${language}.yaml`, "utf8")),
    );

    test("solves at least half", () => expect(solutions.length).toBeGreaterThanOrEqual(13));

    test.each(solutions)("solves %s", (name, code) => {
      expect(judge(name, { language, code })).toMatchObject({ kind: "passed" });
    });
  });
});

describe("the expected outputs", () => {
  test("of every starter but the quine are calculated here too", () => {
    expect(NAMES.filter((name) => !(name in ANSWERS || name in RIGHT_ANSWERS))).toEqual(["quine"]);
  });

  test.each(Object.entries(ANSWERS))("of %s agree with its statement", (name, answer) => {
    for (const { input, output } of starter(name).cases) {
      const lines = input.trim().split("\n");
      const values = lines.map((line) => (/^-?\d{1,9}$/.test(line) ? Number(line) : line));
      expect(output.trimEnd(), input).toBe([answer(...values)].flat().join("\n"));
    }
  });

  test.each(Object.entries(RIGHT_ANSWERS))("of %s are right answers", (name, isRight) => {
    for (const { input, output } of starter(name).cases)
      expect(isRight(+input, valuesOf(output)), input).toBe(true);
  });
});

describe.each(Object.entries(RIGHT_ANSWERS))("the checker of %s", (name, isRight) => {
  /** A LAIN program with no semicolon prints itself. */
  function verdictOn(example, output) {
    const rules = {
      ...starter(name).rules,
      examples: [example],
      limits: proposalOf(findStarter("quine").text).limits,
    };
    return judge(name, { language: "lain", code: output || ";" }, { rules, hidden: [] }).kind;
  }

  test("agrees with the statement on answers that are nearly right", () => {
    const kinds = new Set();
    for (const example of starter(name).rules.examples.slice(0, 2)) {
      const right = valuesOf(example.output);
      const nearby = right.flatMap((value, at) =>
        [-2, -1, 1, 2, -value].map((by) => right.with(at, value + by)),
      );
      for (const values of [
        ...nearby,
        right.toReversed(),
        right.slice(1),
        [...right, 1],
        right.map(() => 1),
      ]) {
        const kind = verdictOn(example, values.join("\n"));
        expect(kind, `${example.input} ${values}`).toBe(
          isRight(+example.input, values) ? "passed" : "failed_example",
        );
        kinds.add(kind);
      }
    }
    expect(kinds.size).toBe(2);
  });

  test.each(["", "ok", "1 x", "1.5", "-", "é", "9".repeat(60_000)])(
    "does not fail on rubbish: %#",
    (rubbish) => {
      const [example] = starter(name).rules.examples;
      const lines = valuesOf(example.output).map(() => rubbish.slice(0, 15_000));
      for (const output of [rubbish, lines.join("\n")])
        expect(verdictOn(example, output)).toBe("failed_example");
    },
  );
});

test("the files in the host's guides pass their check", () => {
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync("docs/challenges.md", "utf8"));
  expect(prepared(text)).toMatchObject({ kind: "prepared", rules: { languages: { length: 3 } } });
  const [, checked] = /```yaml\n(.*?)```/s.exec(readFileSync("docs/challenges-kinds.md", "utf8"));
  expect(prepared(checked)).toMatchObject({ kind: "prepared", rules: { hasChecker: true } });
});
