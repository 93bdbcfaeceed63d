import { expect, test } from "vitest";
import { execute, executeUpTo, runtimeError, testPrograms } from "../support/execute.js";

const LEAST = "2:*:*:*:*:*:2/*";

testPrograms("befunge93", [
  ["spaces and @ are steps, and a bridged cell is not", "1 #2.@", { stdout: "1 ", steps: 5 }],
  ["an empty stack gives 0", "+.\\..:.@", { stdout: "0 0 0 0 " }],
  ["division truncates", "07-2/.07-2%.@", { stdout: "-3 -1 " }],
  ["the stack wraps at 64 bits", `${LEAST}:.1-.@`, { stdout: "-9223372036854775808 9223372036854775807 " }],
  ["a cell is a signed byte", "88*3*50p50g.@", { stdout: "-64 " }],
  ["off the playfield, g gives 0 and p drops its value", "7901-0p99*0g..@", { stdout: "0 7 " }],
  ["the playfield is a torus", "<@.1", { stdout: "1 ", steps: 80 }],
  ["a bridge crosses the edge", ` v\n#<${" ".repeat(75)}@.7`, { stdout: "0 " }],
  ["an unknown command does nothing", "1x.@", { stdout: "1 " }],
  ["p changes code that is about to run", '"."70p5 @', { stdout: "5 " }],
  ["a string pushes the bytes of its text", '"é"\\,,@', { stdout: "é" }],
  ["& reads as scanf does", "&.&.~,&.@", { stdout: "12 -3 x-1 " }, { input: " +12\n-3x" }],
  ["& leaves what is not a number", "&.~,@", { stdout: "-1 x" }, { input: "x1" }],
  ["& stops at 64 bits", "&.@", { stdout: "9223372036854775807 " }, { input: "9".repeat(30) }],
  ["~ gives signed bytes, then -1", "~.~.~.@", { stdout: "-61 -87 -1 " }, { input: "é" }],
  ["dividing by zero asks once", "70/.@", { stdout: "What do you want 7/0 to be? 42 " }, { input: "42\n" }],
  ["with no answer it keeps the dividend", "70/.@", { stdout: "What do you want 7/0 to be? 7 " }],
  ["a remainder by zero", "v\n>10%", runtimeError("divides by zero", 2, 4)],
  ["the one quotient that overflows", `${LEAST}01-/`, runtimeError("64 bits", 1, 19)],
  ["text past column 80", `@${" ".repeat(79)}x`, { warnings: [{ line: 1, column: 81 }] }],
  ["text past row 25", `@${"\n".repeat(25)}x`, { warnings: [{ line: 26, column: 1 }] }],
  ["text in the last cell", `@${"\n".repeat(24)}${"x".repeat(80)} \n`, { warnings: [] }],
]);

test("? takes all four ways, as the seed decides", () => {
  const source = "v  >1.@\n>#v?2.@\n  3>4.@\n  .\n  @";
  const outputs = Array.from({ length: 40 }, (_, seed) => execute("befunge93", source, { seed }).stdout);
  expect([...new Set(outputs)].sort()).toEqual(["1 ", "2 ", "3 ", "4 "]);
});

test("the view has the grid as it now stands", () => {
  const { listing, panels } = executeUpTo("befunge93", '"x"21p101p7v', 11).inspect();
  expect(listing).toEqual({ firstLine: 1, lines: ['"x"21p101p7v', "· x"] });
  expect(panels.map(({ cells }) => cells.map(({ value }) => value))).toEqual([["7"], ["right"]]);
});

testPrograms("befunge93", [
  ["a number may follow a byte-order mark", "&.@", { stdout: "42 " }, { input: "\ufeff42" }],
]);
