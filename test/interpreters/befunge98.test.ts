import { expect, test } from "vitest";
import { frameOf, observe } from "../../src/debugger/frame.js";
import { CELL_BYTES } from "../../src/interpreters/befunge98/cells.js";
import { POINTER_BYTES } from "../../src/interpreters/befunge98/pointer.js";
import { REPEAT_BYTES } from "../../src/interpreters/befunge98/repeats.js";
import { STACK_BYTES } from "../../src/interpreters/befunge98/stack.js";
import { GRID_CELL_BYTES, GRID_ROW_BYTES } from "../../src/interpreters/kit/grid.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { SPARSE_CELL_BYTES } from "../../src/interpreters/kit/sparse.js";
import { execute, executeUpTo, startExecution, testPrograms } from "../support/execute.js";
import { expectLimitsAtEdge } from "../support/limit-edges.js";

/** These push 2^32, 2^62 and -2^63. */
const TWO_32 = "4:*:*:*:*";
const TWO_62 = `${TWO_32}:4/*`;
const MIN = `${TWO_62}2*`;
const warning = (message, line, column) => ({
  warnings: [{ message: expect.stringContaining(message), line, column }],
});

testPrograms("befunge98", [
  ["spaces and comments take no step", "1  ;2.; .@", { stdout: "1 ", steps: 3 }],
  ["a lone semicolon hides every other lap", "1;2.@", { stdout: "2 " }],
  ["a to f push 10 to 15", "af*.@", { stdout: "150 " }],
  ["an empty stack gives 0", "\\..:..@", { stdout: "0 0 0 0 " }],
  ["division rounds towards 0", "07-2/.07-2%.@", { stdout: "-3 -1 " }],
  ["a divisor of 0 gives 0", "70/.70%.@", { stdout: "0 0 " }],
  ["cells wrap at 64 bits", `${MIN}:.1-.@`, { stdout: "-9223372036854775808 9223372036854775807 " }],
  ["the least cell over -1 wraps", `${MIN}:01-/.01-%.@`, { stdout: "-9223372036854775808 0 " }],
  ["a large value comes back small", `${TWO_62}:1+\\-!.@`, { stdout: "0 " }],
  ["w turns left when the lower value is less", "v  >1.@\n>12w", { stdout: "1 " }],
  ["x sets any heading", "11x\n   7\n    .\n     @", { stdout: "7 " }],
  ["a flying pointer wraps along its own line", "v.\n  @\n>11x\n    7", { stdout: "7 " }],
  ["in a string, a run of spaces is one", '"a   b"...@', { stdout: "98 32 97 ", steps: 9 }],
  ["a string that wraps has a space at the edge", '<@.."', { stdout: "32 60 " }],
  ["source bytes are unsigned", sourceOfBytes(Buffer.from('"\xe9\0"..@', "latin1")), { stdout: "0 233 " }],
  ["a form feed is dropped, and a carriage return ends a line", "\f  v\r@.<", { stdout: "0 " }],
  ["' pushes the next cell, and s stores there", "'a.7s 50g.@", { stdout: "97 7 " }],
  ["# at an edge skips nothing on the other side", "1v\n#<@.2", { stdout: "2 " }],
  ["j jumps both ways", "2j@@1.08-jq", { stdout: "1 " }],
  [
    "a jump past the edge goes on from the other end",
    "#@1.9j2.@",
    { stdout: "1 1 ", status: "step_limit" },
    { maxSteps: 8 },
  ],
  ["j on the edge counts one space between the ends", "          v\n123456.@  >7j", { stdout: "0 " }],
  ["k repeats, and the pointer then meets the instruction", "1232k.@", { stdout: "3 2 1 ", steps: 9 }],
  ["k with 0 skips, across a comment too", "0k;x; 12.@", { stdout: "2 " }],
  ["k with a negative count turns back", "01-#@k1.@", { stdout: "" }],
  ["a repeated # starts from the k", "2k#123..@", { stdout: "3 2 " }],
  ["k can repeat k", "1234 2 2kk....@", { stdout: "4 3 1 0 0 0 0 " }],
  ["k can repeat a read", "1k~...@", { stdout: "98 97 0 " }, { input: "ab" }],
  ["{ and } keep a block's order", "1232{.2}...@", { stdout: "3 2 0 1 " }],
  ["{ moves the storage offset, and } puts it back", "0{00g,0}00g,@", { stdout: "00" }],
  ["negative counts push and drop zeros", "702-{02-}..@", { stdout: "7 0 " }],
  ["u moves values one at a time", "120{4u....@", { stdout: "1 2 0 0 " }],
  ["} and u turn back when there is one stack", "5#v}@\n  >#vu@\n    >.@", { stdout: "5 " }],
  ["any two cells name a cell", `7${MIN}${TWO_62}p${MIN}${TWO_62}g.99g.@`, { stdout: "7 32 " }],
  ["a row that grows takes in a far cell", "7'~3*0p1'~2*0p1'~2*f+0p'~3*0g.@", { stdout: "7 " }],
  ["the pointer crosses 2^62 spaces at once", `'@${TWO_62}0p1.`, { stdout: "1 " }],
  [
    "it does so backwards, and in a comment",
    `';${MIN}1pv\n${"@;<".padStart(MIN.length + 5)}@.7`,
    { stdout: "7 " },
  ],
  ["~ turns back at the end of input", "#@~.", { stdout: "195 169 " }, { input: "é" }],
  [
    "& skips a minus sign, and drops a line ending",
    "&.~.&.~.@",
    { stdout: "5 97 6 98 " },
    { input: "-5\na6\r\nb" },
  ],
  [
    "& stops before a number outgrows a cell",
    "#@&.",
    { stdout: "922337203685477580 8 " },
    { input: "9223372036854775808" },
  ],
  ["y tells of t, the cell size and the position", "1y.2y.by.@", { stdout: "1 8 7 " }],
  ["y picks from the stack past its report", "78fe+y.@", { stdout: "7 " }],
  ["the bounds shrink when an edge is blanked", "1ffpf3+y.' ffpf3+y.@", { stdout: "15 0 " }],
  ["a child runs before its parent", "#vtzz1.@\n >2.@", { stdout: "2 1 " }],
  ["a child has a copy of the stack", "7#vtz.@\n  >.@", { stdout: "7 7 " }],
  ["a repeated @ ends only its own pointer", "#vtzzzz1.@\n >5k@2.", { stdout: "1 " }],
  ["q ends every pointer", "#vtzzzz1.@\n >7q", { stdout: "" }],
  ["a pointer sees what another has just written in its way", "#vtzzzzz   @\n >'.90p@", { stdout: "0 " }],
  ["( pushes the fingerprint and 1", '"AMOR"4(..MCX++.@', { stdout: "1 1380928833 1110 " }],
  [") uncovers the meaning below", '"AMOR"4("UDOM"4(73M."UDOM"4)M.@', { stdout: "1 1000 " }],
  ["NULL hides every meaning", '"AMOR"4("LLUN"4(#@M1.@', { stdout: "", warnings: [] }],
  ["MODU", '"UDOM"4(07-3M.07-3U.07-3R.70M.@', { stdout: "2 1 -1 0 " }],
  ["BOOL", '"LOOB"4(65A.65O.65X.5N.@', { stdout: "4 7 3 -6 " }],
  ["ORTH", '"HTRO"4(701P10g.01G.0"ih"S0Z11Z2..@', { stdout: "7 7 hi2 1 " }],
  ["REFC", '"CFER"4(12R.34R.1D..#@3D@', { stdout: "1 2 2 1 " }],
  ["an unknown instruction turns back, with one warning", "#@é", warning("195 is no instruction", 1, 3)],
  ["files are not to be had", "#@i", warning('"i" is no instruction', 1, 3)],
  ["a name the wrong way round is no fingerprint", '"ROMA"4#@(', warning('fingerprint "AMOR"', 1, 10)],
  [
    "an empty program meets the step limit",
    "",
    { status: "step_limit", ...warning("never leave", 1, 1) },
    { maxSteps: 9 },
  ],
  ["so does a line of comments", ";@;\n@", { status: "step_limit", steps: 9 }, { maxSteps: 9 }],
  [
    "a lost pointer goes on once its line has an instruction",
    `#vt${"z".repeat(20)}'q92p@\n >"HTRO"4(2Y`,
    warning("never leave", 3, 13),
  ],
]);

test("? takes all four ways, as the seed decides", () => {
  const crossroads = ["v  >1.@", ">#v?2.@", "  3>4.@", "  .", "  @"].join("\n");
  const outputs = Array.from({ length: 40 }, (_, seed) => execute("befunge98", crossroads, { seed }).stdout);
  expect([...new Set(outputs)].sort()).toEqual(["1 ", "2 ", "3 ", "4 "]);
});

test.each([
  ["12.@", { maxSteps: 4, maxOutputBytes: 2, maxMemoryBytes: 2 * CELL_BYTES }],
  ["0{0}0{@", { maxMemoryBytes: STACK_BYTES + 3 * CELL_BYTES }],
  ["t@", { maxMemoryBytes: POINTER_BYTES + STACK_BYTES }],
  ["1kz1kz@", { maxMemoryBytes: REPEAT_BYTES + CELL_BYTES }],
  ["112p@", { maxMemoryBytes: 3 * CELL_BYTES + 2 * GRID_ROW_BYTES + 2 * GRID_CELL_BYTES }],
  ["1001-p@", { maxMemoryBytes: 4 * CELL_BYTES + SPARSE_CELL_BYTES }],
])("at a limit, and one past it: %s", (source, needs) => expectLimitsAtEdge("befunge98", source, needs));

test.each([
  ["a huge block", `${TWO_62}{`],
  ["a huge block handed back", `0{${TWO_62}}`],
  ["a huge move between stacks", `0{${TWO_62}u`],
  ["endless stacks", "0{"],
  ["endless pointers", "t"],
  ["endless fingerprints", '"LLUN"4(n'],
  ["endless references", '"CFER"4(v\n        R\n        $'],
  ["endless far cells", "1+:::*:p"],
])("%s ends at the memory limit, and can still be viewed", (_name, source) => {
  const limits = { maxMemoryBytes: 2 ** 16 };
  expect(execute("befunge98", source, limits).status).toBe("memory_limit");
  expect(JSON.stringify(executeUpTo("befunge98", source, 1e6, limits).inspect()).length).toBeLessThan(
    2 ** 14,
  );
});

test("a huge count of repeats or of name cells holds up no step", () => {
  expect(execute("befunge98", `${TWO_62}kz`, { maxSteps: 1000 }).status).toBe("step_limit");
  expect(execute("befunge98", `${TWO_62}#@(`).status).toBe("ok");
});

test("data in other rows adds no work to a line that wraps", () => {
  const execution = executeUpTo("befunge98", "1-:::p", 60_000);
  execution.run(6000);
  expect(execution.steps).toBe(66_000);
});

test("crossing spaces counts as work, so the machine pauses early", () => {
  const execution = startExecution("befunge98", `z${" ".repeat(100_000)}z`);
  expect(execution.run(1000).kind).toBe("out_of_fuel");
  expect(execution.steps).toBeLessThan(20);
});

test("the view follows the pointer to negative coordinates", () => {
  const execution = executeUpTo("befunge98", "'@703-p^", 7);
  expect(execution.locate()).toMatchObject({ line: -2, column: 8 });
  const { firstLine, firstColumn, lines } = execution.inspect().listing;
  expect(lines[-2 - firstLine][8 - firstColumn]).toBe("@");
});

test("the debugger's frame follows it to the left of the first column", () => {
  const execution = executeUpTo("befunge98", "'@09-1pv\n       <", 8);
  const { code, position, firstColumn } = frameOf({}, undefined, observe(execution, new Uint8Array()), {});
  expect(position.column).toBe(-8);
  expect(code.find(({ line }) => line === position.line).text[position.column - firstColumn]).toBe("@");
});

test("the view shows what the listing cannot", () => {
  const { panels } = executeUpTo("befunge98", "70{3k8", 6).inspect();
  expect(panels.map(({ title, cells }) => [title, ...cells.map(({ value }) => value)])).toEqual([
    ["Stack 2", "8"],
    ["Stack", "7", "0", "0"],
    ["Heading", "right"],
    ["Repeats left", "2"],
    ["Storage offset", "3, 0"],
  ]);
});

test("a jump over a gap does not search the whole grid, though the bounds keep shrinking", () => {
  // The loop writes and blanks a cell below the data, and then jumps. A search is work, which would pause the machine.
  const source = `>"a"0f3*p84*0f3*p1j v\n^${" ".repeat(19)}<\n${`${"z".repeat(1000)}\n`.repeat(40)}`;
  const execution = startExecution("befunge98", source);
  execution.run(1000);
  expect(execution.steps).toBe(1000);
});
