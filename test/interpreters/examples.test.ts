import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { examplesOf } from "../support/examples.js";
import { execute } from "../support/execute.js";

describe.each(LANGUAGES)("the examples of $id", (language) => {
  const examples = examplesOf(language);

  test("are at least two, and all that their folder holds", () => {
    expect(examples.length).toBeGreaterThanOrEqual(2);
    expect(readdirSync(`examples/${language.id}`).sort()).toEqual(
      [...examples.map(({ name }) => name), "expected.json"].sort(),
    );
  });

  test.each(examples)("$name does what expected.json says, and fits a code block", ({ source, expected }) => {
    const { input, pattern, stdout, status = "ok" } = expected;
    expect(execute(language.id, source, { input })).toMatchObject({
      stdout: pattern === undefined ? stdout : expect.stringMatching(new RegExp(pattern)),
      status,
      warnings: [],
    });
    if (!language.isBinary?.(source)) expect(source).not.toContain("```");
  });
});
