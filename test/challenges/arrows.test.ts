import fc from "fast-check";
import { expect, test } from "vitest";
import { findDoubtfulLines, keepLines, mendArrow, mendLines } from "../../src/challenges/format/arrows.js";
import { readCaseLines } from "../../src/challenges/format/case-lines.js";

const ARROWS =
  "-> --> ---> ==> ===> =>> ->> <=> <-> ~> -=> =-> =>= —> –> ＝＞ =&gt; → ⇒ ⟹ ⟶ ➡️ ➜ ↦ :arrow_right:".split(
    " ",
  );

test.each([...ARROWS, "= >", "- >", "=  >"])("%s is a mistyped arrow, with or without spaces", (arrow) => {
  expect(mendArrow(`abc ${arrow} cba`)).toBe("abc => cba");
  expect(mendArrow(`abc${arrow}cba`)).toBe("abc => cba");
});

test.each(["=", "==", ">", ">>", ">=", "<=", "=<", "=."])("%s is one only between spaces", (slip) => {
  expect(mendArrow(`abc ${slip} cba`)).toBe("abc => cba");
  expect(mendArrow(`abc${slip}cba`)).toBeUndefined();
});

test.each([
  ["abc\tcba", "abc => cba"],
  ["-> Hello", "=> Hello"],
  ["abc ->", "abc =>"],
  ["a->b -> b<-a", "a->b => b<-a"],
  ["3 > 2 -> yes", "3 > 2 => yes"],
  ["-5 -> -10", "-5 => -10"],
  ["C++ -> ++C", "C++ => ++C"],
  ["C++->x", "C++ => x"],
])("%j is mended as %j", (typed, mended) => expect(mendArrow(typed)).toBe(mended));

test.each([
  "abc => cba",
  "a=>b",
  "a -> b => b <- a",
  "= => >",
  "-5 => -10",
  "7\\n8",
  "(empty)",
  "1 - 2",
  "<b>",
  "+>+<",
])("%j is left alone", (line) => expect(mendArrow(line)).toBeUndefined());

test("lines are found in both fields, mended in place, and not asked about once they are kept", () => {
  const fields = { examples: "1 => 2\r\n\r\nabc -> cba", tests: "x ==> y" };
  const doubtful = findDoubtfulLines(fields);
  expect(doubtful.map(({ field, number }) => `${field} ${number}`)).toEqual(["examples 3", "tests 1"]);
  expect(mendLines(fields, doubtful)).toEqual({ examples: "1 => 2\n\nabc => cba", tests: "x => y" });
  const kept = keepLines(fields, doubtful);
  expect(findDoubtfulLines(kept)).toEqual([]);
  expect(findDoubtfulLines({ ...kept, tests: "x ==> z" })).toMatchObject([{ typed: "x ==> z" }]);
  expect(findDoubtfulLines(fields, { tests: "abc -> cba" })).toMatchObject([{ typed: "x ==> y" }]);
});

test("a mended line is not asked about again, and has an output", () => {
  const lines = fc
    .string({ unit: fc.constantFrom(..."=>-<a →\t"), maxLength: 30 })
    .map((line) => line.trim());
  fc.assert(
    fc.property(lines, (line) => {
      const mended = mendArrow(line);
      fc.pre(mended !== undefined && mended.split("=>").length === 2);
      expect(mendArrow(mended)).toBeUndefined();
      expect(readCaseLines(mended).cases[0].output).toBeDefined();
    }),
  );
});
