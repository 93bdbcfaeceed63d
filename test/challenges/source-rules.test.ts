import { describe, expect, test } from "vitest";
import { readChallengeFile } from "../../src/challenges/format/file.js";
import { charactersOf, findBrokenRule } from "../../src/challenges/judge/source-rules.js";
import { MAX_LISTED_CHARACTERS } from "../../src/challenges/limits.js";
import { describeSourceRules } from "../../src/commands/challenges/render/source-rules.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { DOUBLE, judge, LIMITS, prepared, SHORT } from "../support/challenges.js";

const under = (source, code, limits = {}) => judge({ ...DOUBLE, source, limits }, code);

test.each([
  ["0-3", "0123"],
  ["+-<>", "+-<>"],
  ["a-cX-Z-", "abcXYZ-"],
  ["9-a", "9-a"],
  ["😀é", "😀é"],
])("%s lists %s", (list, characters) => expect([...charactersOf(list)]).toEqual([...characters]));

describe("an entry", () => {
  test("is refused at its first forbidden character, in a comment too, before it runs", () => {
    expect(under({ forbidden: "3-9" }, "loopi ;loopi\n(😀 7 8)").diagnostic).toEqual({
      message: 'This challenge forbids "7".',
      line: 2,
      column: 4,
      excerpt: "(😀 7 8)\n   ^",
    });
  });

  test.each([
    [`${SHORT}\r\n`, undefined],
    [`\ufeff${SHORT}`, undefined],
    [SHORT.replace(" ", "\n"), "a line break"],
    [`${SHORT}\n\n`, "a line break"],
    [`${SHORT}\t`, "a tab"],
    [`${SHORT}\u200b`, "U+200B"],
    [SHORT.toUpperCase(), '"O"'],
  ])("%j may have only what is allowed, and a final line break", (code, name) => {
    const { kind, diagnostic } = under({ allowed: "a-z_ 2" }, code);
    expect(diagnostic?.message ?? kind).toBe(name ? `This challenge does not allow ${name}.` : "passed");
  });

  test("may be as large as the cap, and is shown where it passes it", () => {
    expect(under({}, `${SHORT}\n`, { size: 17 }).kind).toBe("passed");
    expect(under({}, SHORT, { size: 16 }).diagnostic).toMatchObject({
      message: "It has 17 bytes, and the limit is 16 bytes.",
      column: 17,
    });
  });

  test("that is not text is given the number of its byte", () => {
    const code = sourceOfBytes(Uint8Array.of(97, 97, 0x89));
    expect(findBrokenRule(code, { isBinary: () => true }, { allowed: "a" })).toEqual({
      message: "This challenge does not allow a byte that is not text. That is byte 3 of the file.",
    });
  });
});

test.each([
  [{}, undefined],
  [{ source: { forbidden: "none" } }, undefined],
  [{ source: { forbidden: "`*" } }, "**Source:** without `*` and backticks"],
  [{ source: { forbidden: " " } }, "**Source:** without spaces"],
  [
    { source: { allowed: "a-z \n", forbidden: "e" }, limits: { size: 40 } },
    "**Source:** only `a-z`, spaces and line breaks · without `e` · at most 40 bytes",
  ],
])("a card states %j", (fields, line) => {
  expect(describeSourceRules(prepared({ ...DOUBLE, ...fields }).rules)[0]?.text).toBe(line);
});

test.each([
  ["forbidden: [+-]", "Put it in quotes"],
  ["forbidden: a #b", "start of a comment"],
  ["forbidden:", "It is empty"],
  ["forbidden: 9-0", "A range must go up"],
  [`forbidden: ${"a".repeat(MAX_LISTED_CHARACTERS + 1)}`, "100 characters at most"],
  ["forbidden: a-z\n  allowed: abc", "every character that is allowed"],
  ["forbiden: a", "forbidden"],
])("a file with %j is refused", (rule, problem) => {
  const text = `title: T\nstatement: S\nexamples: [{output: a}]\nsource:\n  ${rule}\n`;
  expect(readChallengeFile(text, LIMITS).problems[0]).toMatch(/^Line 5, source\./);
  expect(readChallengeFile(text, LIMITS).problems[0]).toContain(problem);
});
