import { expect, test } from "vitest";
import { forked, HEADING_NAMES, Heading } from "../../src/interpreters/hexagony/headings.js";
import { SPARSE_CELL_BYTES } from "../../src/interpreters/kit/sparse.js";
import { execute, executeUpTo, runtimeError, startExecution, testPrograms } from "../support/execute.js";
import { expectLimitsAtEdge } from "../support/limit-edges.js";

/** Puts the commands along the top row of a hexagon that is just wide enough. */
const straight = (commands) => {
  const side = Array.from(commands).length;
  return commands + ".".repeat(3 * side * (side - 1) + 1 - side);
};

testPrograms("hexagony", [
  ["the source fills the smallest hexagon", "1!2!@", { stdout: "112", steps: 5 }],
  ["white space and backticks are dropped", " `1 !\n2\t! `@\r", { stdout: "112", steps: 5 }],
  [
    "an empty source never ends",
    "",
    { status: "step_limit", warnings: [{ hint: "@ ends a program." }] },
    { maxSteps: 20 },
  ],
  ["any other character stores its code point", straight("😀!\0!@"), { stdout: "1285120" }],
  ["a digit is appended away from 0", straight("4~2!@"), { stdout: "-42" }],
  ["integers are exact", straight(`${"9".repeat(20)})!@`), { stdout: `1${"0".repeat(20)}` }],
  ["the left neighbour comes first", straight(`{7"}2'-!+!*!@`), { stdout: "5914" }],
  ["division rounds down", straight(`{7~"}2':!%!@`), { stdout: "-41" }],
  ["= swaps the neighbours ahead for those behind", straight(`5{=+!=+!@`), { stdout: "50" }],
  ["six left turns go round a cell of memory", straight("8{{{!{{{!@"), { stdout: "08" }],
  ["& copies the left neighbour at 0, and the right one above", straight(`{7"}2'&!&!@`), { stdout: "72" }],
  ["^ moves in the same way", straight(`{7"}2'^!"1^!@`), { stdout: "72" }],
  ["; writes the edge modulo 256", straight("(;@"), { stdout: "ff" }, { encoding: "hex" }],
  ["$ and its skip are one step", straight("$!@"), { stdout: "", steps: 2 }],
  [", gives bytes, then -1", straight(",!,!,!@"), { stdout: "195169-1" }, { input: "é" }],
  [
    "? skips to a number, and leaves the next byte",
    straight("?!,;?!@"),
    { stdout: "-12x3" },
    { input: "a-012x+3" },
  ],
  ["a lone sign and the end of input give 0", straight("?!?!?!@"), { stdout: "0-50" }, { input: "--5 " }],
  ["a positive edge leaves a corner to the right", "1. ... !@", { stdout: "1" }],
  ["0 leaves it to the left", "!. ... @.", { status: "step_limit", stdout: "00" }, { maxSteps: 10 }],
  ["] starts the next pointer in its corner", "]! ..@ ..", { stdout: "0", steps: 3 }],
  ["[ goes from the first pointer to the last", "[.. @... !.... .... ...", { stdout: "0", steps: 3 }],
  ["# takes the edge modulo 6", "(#. @... !.... .... ...", { stdout: "-1", steps: 4 }],
  [
    "output before a division by zero is kept",
    "1!:",
    { stdout: "1", ...runtimeError("zero", 2, 1, "right") },
  ],
]);

test.each([
  ["/", "NW W SW SE E NE"],
  ["\\", "SW SE E NE NW W"],
  ["_", "E NE NW W SW SE"],
  ["|", "W SW SE E NE NW"],
  ["<", "NE NW W E W SW"],
  [">", "W E NE SW SE E"],
])("%s turns a pointer from each of the six headings", (mirror, expected) => {
  const headings = HEADING_NAMES.map((_, heading) => {
    const snapshot = startExecution("hexagony", mirror).snapshot();
    snapshot.machine.pointers[0].heading = heading;
    return HEADING_NAMES[
      executeUpTo("hexagony", mirror, 1, { snapshot }).snapshot().machine.pointers[0].heading
    ];
  });
  expect(headings.join(" ")).toBe(expected);
});

test("a fork bears right when the edge is positive", () => {
  expect(forked(Heading.East, Heading.East, true)).toBe(Heading.SouthEast);
  expect(forked(Heading.West, Heading.West, true)).toBe(Heading.NorthWest);
});

test("an error shows the hexagon, however the source was laid out", () => {
  expect(execute("hexagony", "abc.....%").error).toMatchObject({
    line: 3,
    column: 3,
    excerpt: ["   a b c", "  . . . .", " .‹%›. . .", "  . . . .", "   . . .", "   ^"].join("\n"),
  });
});

test("the view of the largest hexagon is a window around the pointer", () => {
  const execution = executeUpTo("hexagony", "x".repeat(2 ** 18), 700);
  const { line, column, excerpt } = execution.locate();
  const { firstLine, firstColumn, lines } = execution.inspect().listing;
  expect(lines[line - firstLine][column - firstColumn]).toBe("x");
  expect(excerpt.length).toBeLessThan(400);
});

test("the view shows the edges around the memory pointer", () => {
  const { panels } = executeUpTo("hexagony", straight(`{7"}2'+@`), 7).inspect();
  expect(panels.map(({ cells }) => cells.map(({ value }) => value))).toEqual([
    ["7", "9", "2"],
    ["7", "2", "9"],
    ["number 0, heading E"],
  ]);
});

test.each([
  ["a cell too few", "  a b c\n d e f\n. . . . @\n . . . .\n  . . .", 2],
  ["a cell too many", "  a b c\n d e f g\n. . . . . @\n . . . .\n  . . .", 3],
  ["a comment below", " a b\n. . @\n . .\n\nprints nothing", 5],
  ["a whole hexagon", "  a b c\n d`e f g\n. . . . @\n . . . .\n  . . .\n", undefined],
  ["a hexagon that stops short", "  a b c\n d e f g\n@", undefined],
  ["lines that are no drawing", "ab\ncdefgh\n@", undefined],
])("the warning about uneven rows, with %s", (_name, source, line) => {
  expect(execute("hexagony", source, { maxSteps: 20 }).warnings[0]?.line).toBe(line);
});

test.each([
  [straight("1!@"), { maxSteps: 3, maxOutputBytes: 1, maxMemoryBytes: SPARSE_CELL_BYTES }],
  [straight("0{1{{2@"), { maxMemoryBytes: 2 * SPARSE_CELL_BYTES }],
  [straight(`${"9".repeat(17)}@`), { maxMemoryBytes: SPARSE_CELL_BYTES + 8 }],
])("at a limit, and one past it (%#)", (source, needs) => expectLimitsAtEdge("hexagony", source, needs));

test.each([
  ["a walk that writes every edge", "x{x}x{x"],
  ["a number that squares", straight("9{=".repeat(3) + "*{=&{=&{=".repeat(18))],
])("%s ends at the memory limit", (_name, source) => {
  expect(execute("hexagony", source, { maxMemoryBytes: 2 ** 16 }).status).toBe("memory_limit");
});
