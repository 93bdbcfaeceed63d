import { serialize } from "node:v8";
import { expect, test } from "vitest";
import { parse } from "../../src/interpreters/malbolge/parse.js";
import { CELL_COUNT, crazy, ENCRYPTION, getTables } from "../../src/interpreters/malbolge/words.js";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";
import { assemble } from "../support/malbolge-programs.js";

const BYTES = { encoding: "latin1" };
/** The code starts at address 99, with D at 1. The cells from 1 on hold 67, 66, 65 and so on. */
const afterData = (code) => assemble(`jump ${"nop ".repeat(98)}${code}`);

testPrograms("malbolge", [
  ["the halt is a step", "QP", { steps: 1 }, { maxSteps: 1 }],
  ["read, write and halt", "ubO", { stdout: "\xc3", steps: 3 }, { input: "é", ...BYTES }],
  [
    "one step too many",
    "ubO",
    { status: "step_limit", error: { column: 3, remark: "address 2" } },
    { maxSteps: 2 },
  ],
  ["the end of input is 59048, and the low byte is written", "ubO", { stdout: "\xa8" }, BYTES],
  ["white space fills no cell", " u\r\n\tb\v\fO\n", { stdout: "x" }, { input: "x" }],
  // 67 is 2111 in trits, which rotates to 1000000211, or 19705.
  ["rotate", afterData("rotate write halt"), { stdout: "\xf9", steps: 4 }, BYTES],
  // Against an A of 0, 67 gives 1111112111, or 29551.
  ["crazy", afterData("crazy write halt"), { stdout: "o" }],
  // D goes to 67 and then 68, which holds 94. That rotates to 19714.
  ["point", afterData("point rotate write halt"), { stdout: "\x02" }],
  ["a cell that cannot be encrypted is left alone", assemble("rotate write halt"), { stdout: "\r" }],
  ["a byte that is not printable loads unchecked", "QP\x01é", { steps: 1 }],
  ["but cannot be run", "D\x01", { ...runtimeError("holds 1,", 1, 2), steps: 2 }],
  ["running off the end", "DC\n", runtimeError("only a value from 33 to 126", 1, 3, "add O at its end")],
  [
    "running a cell that was used for data",
    assemble(`point rotate ${"nop ".repeat(40)}halt`),
    runtimeError("can be run", 1, 42, "keep D away"),
  ],
  ["output may fill its limit", assemble("write write halt"), { stdout: "\0\0" }, { maxOutputBytes: 2 }],
  ["and no more", assemble("write write halt"), { status: "output_limit", steps: 2 }, { maxOutputBytes: 1 }],
  [
    "a character at the wrong address",
    "u\nOb",
    syntaxError('"O" is not an instruction at address 1', 2, 1, "P (halt)"),
  ],
  ["an invisible character shifts the rest", "u\u200bbO", syntaxError("address 4", 1, 3, "U+200B")],
  ["normalised notation", "jpp<v", syntaxError("address 0", 1, 1, "normalised")],
  ["one character", "Q\n", syntaxError("at least two", 1, 1)],
  ["none", "", syntaxError("at least two", 1, 1)],
]);

test("a program may fill memory, and C then wraps", () => {
  const source = assemble("nop ".repeat(CELL_COUNT));
  expect(executeUpTo("malbolge", source, CELL_COUNT).locate()).toMatchObject({ column: 1 });
  expect(execute("malbolge", `${source}Q`)).toMatchObject(
    syntaxError("longer than memory", 1, CELL_COUNT + 1),
  );
});

test("the rest of memory is the crazy operation of the two cells before", () => {
  // Between them, 5, 21 and 25 bring every two trits together.
  for (const source of ["\x05\x15", "\x15\x19", "\x19\x05", "\x05\x05", "\x19\x15", "\x15\x05", "ubO"]) {
    const { cells, byteOffsets } = parse(source);
    const isWrong = (cell, address) =>
      address >= byteOffsets.length &&
      cell !== crazy(getTables().crazyHalves, cells[address - 1], cells[address - 2]);
    expect(cells.findIndex(isWrong)).toBe(-1);
  }
});

test("encryption is a permutation, in which F and J change places", () => {
  expect(new Set(ENCRYPTION).size).toBe(94);
  expect([..."FJ"].map((character) => ENCRYPTION[character.charCodeAt(0) - 33])).toEqual(["J", "F"]);
});

test("a jump encrypts its target and not itself, and the view shows both", () => {
  const execution = executeUpTo("malbolge", afterData("halt"), 1);
  const [, code, data] = execution.inspect().panels;
  expect(code.cells.find(({ isCurrent }) => isCurrent)).toMatchObject({ label: "99", value: "halt" });
  expect(data.cells.slice(0, 2)).toMatchObject([{ value: "98" }, { value: "67", isCurrent: true }]);
  expect([...execution.snapshot().machine.changes]).toEqual([98, ENCRYPTION.charCodeAt(64 - 33)]);
});

test("a snapshot holds only the cells that have changed", () => {
  expect(serialize(executeUpTo("malbolge", "ubO", 2).snapshot()).length).toBeLessThan(1000);
});
