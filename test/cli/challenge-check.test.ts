import { describe, expect, test } from "vitest";
import { readTemplate } from "../../src/challenges/starters.js";
import { SHORT } from "../support/challenges.js";
import { runCli } from "../support/cli.js";

const EXAMPLE = "examples:\n  - input: 1\n    output: 2\n";

describe("tarpit challenge check", () => {
  const FILE = `title: Doublé\nstatement: |\n  One\n  Two\n${EXAMPLE}generator: {language: aeav, code: out 1-99999, count: 3}\nreference:\n  language: aeav\n  code: ${SHORT}\n`;

  const check = (contents, ...flags) =>
    runCli(["challenge", "check", "c.yaml", ...flags], { files: { "c.yaml": contents } });

  test("generates the tests and runs the reference", () => {
    expect(check(FILE)).toMatchObject({
      status: 0,
      stdout: "Doublé: 1 example and 3 hidden tests. The reference solution passes.\n",
    });
  });

  test("passes the template, with no warning", () => {
    expect(check(readTemplate())).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("The reference solution passes."),
      stderr: "",
    });
  });

  test("passes the template with its checker and its source rules turned on", () => {
    const text = String(readTemplate()).replace(/^# (?=checker:|source:| {2})/gm, "");
    expect(check(text)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("The checker has"),
      stderr: "",
    });
    expect(check(text.replace("*+", "u")).stderr).toContain(
      'breaks them at line 1, column 2. This challenge forbids "u".',
    );
    expect(check(text.replace("= n mul 2", "= n"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /does not accept the reference solution's output[\s\S]*says: That is not twice 2/,
      ),
    });
  });

  test("reads a file however it was saved", () => {
    const { stdout } = check(FILE, "--json");
    expect(JSON.parse(stdout)).toMatchObject({
      title: "Doublé",
      statement: "One\nTwo",
      tests: { length: 3 },
    });
    const windows = `\ufeff${FILE.replaceAll("\n", "\r\n")}`;
    for (const saved of [windows, Buffer.from(windows, "utf16le"), Buffer.from(windows, "utf16le").swap16()])
      expect(check(saved, "--json").stdout).toBe(stdout);
    expect(check(Buffer.from(FILE, "latin1")).stderr).toContain("not valid UTF-8 on line 1");
  });

  test("fails for a wrong reference, a wrong deadline or no file", () => {
    const wrong = check(FILE.replace("mul 2", "mul 3"));
    expect(wrong.status).toBe(1);
    expect(wrong.stderr).toMatch(/fails example 1.\nInput: "1↵"[\s\S]*expected "2", got "3"/);
    expect(check(`deadline: 1/2/31\n${FILE}`).stderr).toContain(
      'c.yaml: Line 1, deadline: "1/2/31" is ambiguous',
    );
    expect(runCli(["challenge", "check", "none.yaml"])).toMatchObject({
      status: 2,
      stderr: "There is no file none.yaml.\n",
    });
  });
});
