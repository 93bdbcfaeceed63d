import { expect, test } from "vitest";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";
import { countedBytes } from "../../src/interpreters/size.js";
import { examplesOf } from "../support/examples.js";
import { execute } from "../support/execute.js";

test.each([
  ["a final line break is free", "brainfuck", "+.\n", 2],
  ["only one is", "brainfuck", "+.\n\n", 3],
  ["a CRLF is one byte, and a byte-order mark is none", "brainfuck", "\ufeff+\r\n.\r\n", 3],
  ["a character counts its bytes", "aeav", 'out "é"', 8],
  ["a byte that is no character counts once", "befunge93", '"\udce9".@\n', 5],
  ["Whitespace needs the last of its three line feeds", "whitespace", "\n\n\n", 3],
  ["but not a fourth", "whitespace", "\n\n\n\n", 3],
  ["LAIN needs an empty last line that it rewrites", "lain", "line # 1;\n\n", 11],
  ["by its number too", "lain", "line 1 1;\n\n", 11],
  ["but not one that it leaves alone", "lain", "line # 1;\n?\n\n", 12],
  ["GolfScript needs a line break that is a variable", "golfscript", "1:\n;\n", 5],
  ["but not one after a string that only looks like that", "golfscript", '":\n"\n', 4],
  ["FALSE needs a line break that it quotes", "false", "'\n", 2],
  ["but not one after a quoted quote", "false", "''\n", 2],
])("%s", (_name, id, source, bytes) => {
  expect(countedBytes(source, findLanguage(id))).toBe(bytes);
});

test("nothing is trimmed from a binary source", () => {
  expect(countedBytes("\r\n\n", { isBinary: () => true })).toBe(3);
});

// The judge frees a line break by running the program without it, so `countedBytes` must come to the same answer.
test.each(LANGUAGES)(
  "an example of $id is charged for its final line break only if it needs that",
  (language) => {
    for (const { name, source, expected } of examplesOf(language)) {
      if (!source.endsWith("\n") || language.isBinary?.(source)) continue;
      const [whole, without] = [source, source.slice(0, -1)].map((code) => {
        const { status, stdout } = execute(language, code, { input: expected.input });
        return `${status} ${stdout.trimEnd()}`;
      });
      const isCharged = countedBytes(source, language) === Buffer.byteLength(source);
      expect([name, isCharged]).toEqual([name, whole !== without]);
    }
  },
);
