import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, runCli } from "../support/cli.js";

const SUMS =
  "import sys\nwords = sys.stdin.read().split()\nn = int(words[0])\nprint(eval(open(sys.argv[-1]).read()))";
const COPY = "base: brainfuck\nwords: {copy: ',[.,]'}";
const START = "title: T\nstatement: S\nexamples: [{input: 2}]\n";

/** The command runs in a folder other than the challenge's, which holds `given.yaml`. */
function check(challenge, files = {}, ...flags) {
  const folder = folderWith({ "c.yaml": START + challenge, ...files });
  return runCli(["challenge", "check", join(folder, "c.yaml"), ...flags], { files: { "given.yaml": COPY } });
}

describe("tarpit challenge check with an own language", () => {
  test("finds an interpreter beside the file, as a reference, a generator and a checker", () => {
    const challenge = `languages: sums.py, lain
reference: {language: sums.py, code: n*2}
generator: {language: ./sums.py, code: n+100, count: 2}
checker: {language: sums.py, code: '"ok" if words[3] == words[5] else "no"'}`;
    const { status, stdout } = check(challenge, { "sums.py": SUMS }, "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      {
        languages: ["sums.py", "lain"],
        reference: { language: "sums.py" },
        tests: [{ output: "202\n" }, { output: "204\n" }],
      },
    ]);
  });

  test("takes an interpreter for a word from the command line", () => {
    const challenge = "reference: {language: Given, code: copy}";
    expect(check(challenge, {}, "--language", "given.yaml").status).toBe(0);
    expect(check(challenge)).toMatchObject({ status: 1, stderr: expect.stringContaining("--language") });
  });

  test.each([
    ["is missing", {}, /Line 4, reference.language: There is no file .*copy.yaml/],
    ["is no interpreter", { "copy.yaml": "base: nothing" }, /Line 4, reference.language: .*base/],
  ])("names the line of an interpreter that %s", (_name, files, error) => {
    const { status, stderr } = check("reference: {language: copy.yaml, code: copy}", files);
    expect([status, stderr]).toEqual([1, expect.stringMatching(error)]);
  });

  test("holds an engine to a step limit that the file sets", () => {
    const challenge = "limits: {steps: 100}\nreference: {language: sums.py, code: n*2}";
    expect(check(challenge, { "sums.py": SUMS }).stderr).toMatch(/step limit/i);
  });
});
