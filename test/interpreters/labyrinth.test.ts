import { expect, test } from "vitest";
import { GRID_CELL_BYTES } from "../../src/interpreters/kit/grid.js";
import { STACK_ENTRY_BYTES } from "../../src/interpreters/kit/number-stack.js";
import { execute, executeUpTo, runtimeError, testPrograms } from "../support/execute.js";
import { expectLimitsAtEdge } from "../support/limit-edges.js";

/** The pointer comes down to a junction with the input on top. Its left prints 1, ahead prints 2 and its right 3. */
const junction = (left, ahead, right) =>
  [
    "    ?",
    `${right ? "@!3_" : "    "}"${left ? "_1!@" : ""}`,
    ...(ahead ? [..."_2!@"].map((command) => `    ${command}`) : []),
  ].join("\n");

testPrograms("labyrinth", [
  ["a maze with no command ends at once", "just [walls]", { steps: 0 }],
  ["it starts at the first command, and letters are walls", "abc\n x7!@", { stdout: "7", steps: 3 }],
  ["a digit is appended away from 0", "4`2!@", { stdout: "-42" }],
  ["an empty stack gives 0, which # does not count", ";+!#!_#!@", { stdout: "001" }],
  [": on an empty stack leaves one value", ":#!@", { stdout: "1" }],
  ["division rounds down", "7`_2/!_7`_2%!@", { stdout: "-41" }],
  ["integers are exact", "2:*:*:*:*:*:*)!@", { stdout: "18446744073709551617" }],
  ["bitwise operations", "12_10&!_12_10|!_12_10$!_12~!@", { stdout: "8146-13" }],
  ["values move between the stacks", "1_2}=!{!@", { stdout: "21" }],
  [". writes a byte, and \\ a line feed", "(.\\@", { stdout: "ff0a" }, { encoding: "hex" }],
  ["input gives numbers and bytes, then 0 and -1", "?!,.?!,!@", { stdout: "-7x0-1" }, { input: "a-7x" }],
  ["a negative top turns left", junction(true, true, true), { stdout: "1" }, { input: "-1" }],
  ["0 goes ahead", junction(true, true, true), { stdout: "2" }, { input: "0" }],
  ["a positive top turns right", junction(true, true, true), { stdout: "3" }, { input: "1" }],
  ["a wall on the right means left", junction(true, true, false), { stdout: "1" }, { input: "1" }],
  ["a wall on the left means right", junction(false, true, true), { stdout: "3" }, { input: "-1" }],
  ["a wall ahead means back", junction(true, false, true), { stdout: "3", steps: 8 }, { input: "0 5" }],
  ["the first step goes ahead rather than round a corner", "1!@\n@", { stdout: "1" }],
  [
    "a dead end runs once, and turns the pointer back",
    ")!",
    { stdout: "11", status: "step_limit" },
    { maxSteps: 4 },
  ],
  ["a lone command repeats", "!", { stdout: "000", status: "step_limit" }, { maxSteps: 3 }],
  ["a shift carries the pointer through the edge", "< @!", { stdout: "0", steps: 3 }],
  ["a shift's offset wraps round", "3<\n  @\n", { steps: 3 }],
  ["short rows are padded before a shift", "   1<\n@", { steps: 3 }],
  ["a column's last cell comes round to the top", "1v !@\n  '", { stdout: "0", steps: 5 }],
  [
    "output before a division by zero is kept",
    "1!/",
    { stdout: "1", ...runtimeError("zero", 1, 3, "empty") },
  ],
]);

test("between two side ways, with 0 on top, the seed decides", () => {
  // Heading right, the pointer shifts its own column down, which takes it out of its corridor.
  const maze = ['"   @', '"   !', '"   )', '"   "', '""""v', "    (", "    !", "    @", "    x"].join("\n");
  const outputs = Array.from({ length: 30 }, (_, seed) => execute("labyrinth", maze, { seed }).stdout);
  expect([...new Set(outputs)].sort()).toEqual(["-1", "1"]);
});

test("the view shows the maze as it has been shifted", () => {
  expect(executeUpTo("labyrinth", "1>@\nab", 2).inspect().listing.lines).toEqual(["1>@", " ab"]);
});

test.each([
  ["1_2!@", { maxSteps: 5, maxOutputBytes: 1, maxMemoryBytes: 2 * STACK_ENTRY_BYTES }],
  ["1<@  \nx", { maxMemoryBytes: 4 * GRID_CELL_BYTES }],
])("at a limit, and one past it: %j", (source, needs) => expectLimitsAtEdge("labyrinth", source, needs));

test("padding takes no memory, even when the maze is both wide and tall", () => {
  const source = `7!@${" ".repeat(2 ** 17)}${"\n".repeat(2 ** 17)}x`;
  expect(execute("labyrinth", source, { maxMemoryBytes: STACK_ENTRY_BYTES }).stdout).toBe("7");
});
