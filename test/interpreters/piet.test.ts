import { describe, expect, test } from "vitest";
import { piet } from "../../src/interpreters/piet/index.js";
import { execute, executeUpTo, runtimeError, testPrograms } from "../support/execute.js";
import { line, png } from "../support/piet-pictures.js";

const painted = (commands) => png(line(commands));
/** Prints this many values, top first. */
const print = (count) => Array(count).fill("out(number)").join(" ");
const prints = (name, commands, stdout, options) => [name, painted(commands), { stdout }, options];
const ZERO = "1 not";
const SQUARE = "duplicate multiply";

testPrograms("piet", [
  [
    "push takes the block's size, and each move is a step",
    painted("3 out(number)"),
    { stdout: "3", steps: 2 },
  ],
  prints("arithmetic", `2 3 add 9 4 subtract multiply ${print(1)}`, "25"),
  prints("division rounds towards 0", `1 8 subtract 2 divide ${print(1)}`, "-3"),
  prints("mod takes the divisor's sign", `1 8 subtract 3 mod 7 1 4 subtract mod ${print(2)}`, "-22"),
  prints("not and greater", `3 not 3 not not 3 2 greater 2 2 greater ${print(4)}`, "0110"),
  prints("pop and duplicate", `1 2 pop duplicate ${print(3)}`, "11"),
  prints(
    "integers are exact",
    `2 ${Array(6).fill(SQUARE).join(" ")} 3 divide ${print(1)}`,
    "6148914691236517205",
  ),
  prints("roll buries the top", `1 2 3 4 3 1 roll ${print(4)}`, "3241"),
  prints("a negative roll digs up", `1 2 3 4 3 1 2 subtract roll ${print(4)}`, "2431"),
  prints("rolls count modulo the depth", `1 2 3 3 8 roll ${print(3)}`, "132"),
  prints("a roll to depth 0 only pops", `7 ${ZERO} 2 roll ${print(3)}`, "7"),
  prints("a roll that is too deep is skipped", `7 2 1 roll ${print(3)}`, "127"),
  prints("a roll of negative depth is skipped", `7 1 2 subtract 1 roll ${print(3)}`, "1-17"),
  prints("a divisor of 0 is skipped", `5 ${ZERO} divide mod ${print(2)}`, "05"),
  prints(
    "commands that lack values are skipped",
    `pop not pointer switch duplicate out(char) 4 add roll ${print(2)}`,
    "4",
  ),
  prints("a code that is no character stays", `1 2 subtract out(char) ${print(1)}`, "-1"),
  prints("characters are code points", "in(char) duplicate out(number) out(char)", "128512😀", {
    input: "😀",
  }),
  prints("numbers skip white space", `in(number) in(number) in(char) ${print(3)}`, "107-12", {
    input: " -12\r\n+7\r\n",
  }),
  prints("text that is no number stays unread", "in(number) in(char) out(char) out(number)", "x", {
    input: " x1",
  }),
  prints("a byte-order mark is no part of a number", "in(number) out(number)", "42", { input: "\ufeff42" }),
  prints("after the end of input nothing is pushed", `5 in(number) in(char) ${print(2)}`, "5"),
  ["input that is not UTF-8", painted("2 in(char)"), runtimeError("not UTF-8", 1, 3), { input: [0xff] }],
  ["starting on black ends at once", png(["#R", "R1"]), { steps: 0 }],
  ["so does one block", png(["RR", "RR"]), { steps: 0 }],
  ["so does nothing but white", png(["...", "..#"]), { steps: 0 }],
  ["no command runs across white", png(["rrR.Rb", "####bb"]), { stdout: "", steps: 3 }],
  ["a program may start on white", png(["..rrR6", "####66"]), { stdout: "2", steps: 3 }],
  [
    "a slide that retraces its path ends the program",
    png(["rR6...", "###.#.", "###..."]),
    { stdout: "1", steps: 2 },
  ],
]);

const markerAt = (rows, steps) => executeUpTo("piet", png(rows), steps).machine.plane().markers[0];

describe("the pointer", () => {
  test.each([
    ["leaves by the corner on the chooser's side", ["RRG", "RRB"], { x: 2, y: 0, dx: 1 }],
    ["toggles the chooser first when blocked", ["RR#", "RRB", "GGG"], { x: 2, y: 1, dx: 1 }],
    ["then turns right, keeping the chooser", ["RR#", "RR#", "GB#"], { x: 0, y: 2, dy: 1 }],
    ["and toggles it again", ["RR#", "RR#", "#B#"], { x: 1, y: 2, dy: 1 }],
    ["takes the farthest edge, even in pieces", ["RRR#", "RGGG", "RRRB"], { x: 3, y: 2, dx: 1 }],
    ["turns right at each obstacle in white", ["R..#", "##.#", "#G.#"], { x: 1, y: 2, dx: -1 }],
  ])("%s", (_, rows, expected) => {
    expect(markerAt(rows, 1)).toMatchObject(expected);
  });

  test.each([
    ["1 pointer", "down", "left"],
    ["6 pointer", "left", "left"],
    ["1 2 subtract pointer", "up", "left"],
    ["3 switch", "right", "right"],
    ["1 2 subtract switch", "right", "right"],
    ["2 switch", "right", "left"],
  ])("after %s has DP %s and CC %s", (commands, direction, chooser) => {
    const { panels } = executeUpTo("piet", painted(commands), commands.split(" ").length).inspect();
    const { cells } = panels.find(({ title }) => title === "Pointer");
    expect(cells.map(({ value }) => value)).toEqual([direction, chooser]);
  });

  test("is drawn with the corners of its next move", () => {
    const corners = markerAt(["RR..#", "###.#", "##G.#"], 0).via.map(({ x, y }) => `${x},${y}`);
    expect(corners).toEqual(["1,0", "3,0", "3,2", "2,2"]);
  });
});

describe("the codel size", () => {
  const PRINTS_TWO = line("2 out(number)");

  test("is the common divisor of all runs, even where no run is that short", () => {
    expect(execute("piet", png(PRINTS_TWO, { side: 7 })).stdout).toBe("2");
    const rows = ["rrrRR66", "###6666", "###6666"];
    expect(execute("piet", png(rows, { side: 2 })).stdout).toBe("3");
  });

  test("can be given, and given again, and is not counted", () => {
    const source = png(PRINTS_TWO, { side: 6 });
    const sized = piet.withCodelSize(piet.withCodelSize(source, 1), 3);
    expect(execute("piet", sized).stdout).toBe("8");
    expect(piet.countedSource(sized)).toBe(source);
  });

  test("must divide both sides", () => {
    expect(execute("piet", piet.withCodelSize(png(PRINTS_TWO, { side: 6 }), 8)).error).toEqual({
      message: "Codels of 8 pixels do not fit a picture of 24 by 12.",
      hint: expect.stringContaining("taken to be 6"),
    });
  });
});

test("the stack is metered, to the byte", () => {
  const source = painted("1 1 1");
  expect(execute("piet", source, { maxMemoryBytes: 24 }).status).toBe("ok");
  expect(execute("piet", source, { maxMemoryBytes: 23 })).toMatchObject({ status: "memory_limit", steps: 3 });
});

test("the view spells the picture, and names the next command", () => {
  const execution = executeUpTo("piet", png(line("3 2 add"), { side: 4 }), 1);
  expect(execution.locate()).toEqual({ line: 1, column: 4, excerpt: "rrrRR12\n   ^", remark: "a red codel" });
  const { listing, panels } = execution.inspect();
  expect(listing.lines).toEqual(line("3 2 add"));
  expect(panels.flatMap(({ cells }) => cells.map(({ value }) => value))).toEqual([
    "3",
    "2 red",
    "push",
    "right",
    "left",
    "4",
  ]);
});
