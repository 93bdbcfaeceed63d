import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toPlainText } from "../src/debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../src/debugger/screen/screen.js";
import { locateInLine } from "../src/interpreters/kit/diagnostic.js";
import { narrowExcerpt, PHONE_COLUMNS } from "../src/text/phone.js";
import { frameAt } from "./support/debugging.js";

const onPhone = (...where) => toPlainText(screenOf(frameAt(...where), FULL_SIZE, PHONE_COLUMNS));

test("an excerpt fits a phone, with its carets under the same character", () => {
  fc.assert(
    fc.property(fc.nat(90), fc.nat(90), fc.integer({ min: 1, max: 70 }), (before, after, width) => {
      const line = `${"💀".repeat(before)}X${"b".repeat(after)}`;
      const { excerpt } = locateInLine(line, 1, { start: 2 * before, end: 2 * before + width });
      const [shown, carets] = narrowExcerpt(excerpt)
        .split("\n")
        .map((row) => [...row]);
      expect(Math.max(shown.length, carets.length)).toBeLessThanOrEqual(PHONE_COLUMNS);
      expect(shown[carets.indexOf("^")]).toBe("X");
    }),
    { numRuns: 2000 },
  );
});

describe("the debugger on a phone", () => {
  test("marks a grid's cell without putting a row into the grid", () => {
    expect(onPhone("befunge93", ">1v\n^2<\n  3", 3).split("\n").slice(0, 6)).toEqual([
      "        ▼",
      "  1 │ >1v",
      "> 2 │ ^2<",
      "  3 │   3",
      "",
      "▼ is on < in column 3",
    ]);
  });

  test("keeps the mark over its cell, all along a wide grid", () => {
    const row = "0123456789".repeat(8);
    for (let step = 0; step < row.length; step++) {
      const [mark, first, second] = onPhone("befunge93", `${row}\n${row}`, step).split("\n");
      expect([first[mark.indexOf("▼")], second[mark.indexOf("▼")]]).toEqual([row[step], row[step]]);
      expect(first.length).toBeLessThanOrEqual(PHONE_COLUMNS);
    }
  });

  test("wraps the line that runs next, with the carets under its step", () => {
    expect(
      onPhone("aeav", 'first = 1 second = 2 third = 3\nout "this line is too long for a phone"', 2)
        .split("\n")
        .slice(0, 5),
    ).toEqual([
      "> 1 │ first = 1 second = 2 thi",
      "                           ^^^",
      "      rd = 3",
      "      ^^^^^^",
      '  2 │ out "this line is too l…',
    ]);
  });

  test("fits a tape", () => {
    const rows = onPhone("brainfuck", "+>".repeat(40), 70).split("\n");
    expect(rows.filter((row) => row.length > PHONE_COLUMNS)).toEqual([]);
  });
});
