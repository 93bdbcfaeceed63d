import { expect, test } from "vitest";
import { describeDiagnostic } from "../../src/commands/runs/render.js";
import { execute } from "../support/execute.js";

function errorInChat(id, source) {
  const { error } = execute(id, source, { maxSteps: 1000 });
  return describeDiagnostic("Error", error, id).text.replace(/```.*```\n?/s, "");
}

test.each([
  ["lain", "x = y;", /^\*\*Error\*\* at line 0, column 5: /],
  ["lain", 'line 1 "x = y;";\n?', /^\*\*Error\*\* at line 1, column 5 \(as rewritten\): /],
  ["lain", "x = 1;\nx = 2;\ngoto 0;", /at line 1, column 1: .*\nIt was looping in lines 0-2\.$/],
  ["lain", "goto 0;", /at line 0, column 1: .*\nIt was looping in line 0\.$/],
  ["lain", `goto 9;\n${";\n".repeat(8)}x = 1;\ngoto 0;`, /looping in lines 0 and 9-10\.$/],
  ["lnlang", "20 call(1)", /at source line 1, column 4: There is no line 1 to call/],
  ["lnlang", "20 nop()\n21 nop()\n20", /looping in source lines 2-3\.$/],
  ["brainfuck", "\n+[-+]", /at line 2, column \d: .*\nIt was looping in line 2, columns 3-5\.$/],
  ["whitespace", "\t   \n\n\n", /at line 1, column 1 \(add\): /],
])("chat numbers the lines of %s as its programs do: %j", (id, source, expected) => {
  expect(errorInChat(id, source)).toMatch(expected);
});
