import { expect, test } from "vitest";
import { failure, locateInSource } from "../../src/interpreters/kit/diagnostic.js";
import { blameKeyboard, findLookAlike } from "../../src/interpreters/kit/hints.js";
import { execute } from "../support/execute.js";

function hintAt(source, start, status = "syntax_error") {
  const failed = failure(status, { message: "", ...locateInSource(source, { start, end: start + 1 }) });
  return blameKeyboard(failed, source).diagnostic.hint;
}

test.each([
  ["1“a”", "curly quotes"],
  ["1‘a", "curly quotes"],
  ["1—", "dash"],
  ["1…", "ellipsis"],
  ["1\u00a02", "no-break space"],
  ["1\u200b2", "zero-width"],
  [`1"${"a".repeat(100)}”`, "curly quotes"],
])("an error at the second character of %j names the %s", (source, name) => {
  expect(hintAt(source, 1)).toContain(name);
});

test("a slip that is not to blame goes unmentioned", () => {
  expect(hintAt("a “b”\u00a0", 0)).toBeUndefined();
  expect(hintAt("“", 0, "output_limit")).toBeUndefined();
  expect(execute("aeav", 'out\u00a0len "“a”"\u00a0mod 0').error.hint).toBeUndefined();
});

test.each([
  ["lain", "x;\nx = x - 1;"],
  ["aeav", "out _input_ sub 1"],
  ["lnlang", "1 input()"],
])("%s names the dash in a negative number typed as input", (language, source) => {
  expect(execute(language, source, { input: "–5" }).error.hint).toContain("typographic dash");
});

test("look-alikes are found in code, and not in prose", () => {
  expect(findLookAlike("well — then…\n++[—>+<]", "-.")).toMatchObject({ line: 2, column: 4 });
  expect(findLookAlike("well — then…\n“+”", "-.")).toBeUndefined();
  expect(findLookAlike(" \u00a0\t", " ").hint).toContain("no-break space");
});
