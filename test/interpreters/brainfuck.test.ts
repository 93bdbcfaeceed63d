import { expect, test } from "vitest";
import { execute, executeUpTo, syntaxError, testPrograms } from "../support/execute.js";

const bytes = { encoding: "latin1" };

testPrograms("brainfuck", [
  ["cells wrap both ways", "-.+.", { stdout: "\xff\x00" }, bytes],
  ["the tape reaches left of the start", "<<+++.>>.", { stdout: "\x03\x00" }],
  ["a read at the end of input stores 0", "+,.,.", { stdout: "a\x00", steps: 5 }, { input: "a" }],
  [
    "input is bytes, exactly as given",
    ",[.,]",
    { stdout: "\xef\xbb\xbf\xff\r\n" },
    { ...bytes, input: [0xef, 0xbb, 0xbf, 0xff, 13, 10] },
  ],
  ["bytes join into characters", ",[.,]", { stdout: "é😀" }, { input: "é😀" }],
  ["! and # are comments, and take no step", "+!#\n+.", { stdout: "\x02", steps: 3 }],
  ["a skipped loop is one step", "[+++]", { steps: 1 }],
  ["] goes back to just after its [", "++[-]", { steps: 7 }],
  ["a source with no commands halts", "hello", { steps: 0 }, { maxSteps: 0 }],
  ["an unclosed [", "+\n [[]", syntaxError("never closed", 2, 2)],
  ["a stray ]", "[]]", syntaxError("no [ before", 1, 3)],
  ["a dash that was typed as --", "+—.", { warnings: [{ line: 1, column: 2 }] }],
]);

test("the tape's memory is the stretch that holds the start, the head and all that is not 0", () => {
  const there = `${"<".repeat(400)}+`;
  const back = ">".repeat(999);
  expect(execute("brainfuck", there + back, { maxMemoryBytes: 1000 }).status).toBe("ok");
  expect(execute("brainfuck", there + back, { maxMemoryBytes: 999 })).toMatchObject({
    status: "memory_limit",
    steps: 1400,
    error: { column: 1400 },
  });
  expect(execute("brainfuck", `${there}-${back}`, { maxMemoryBytes: 600 }).status).toBe("ok");
});

test.each(["+[>+]", "+[<+]"])("%s fills exactly the memory limit", (source) => {
  expect(execute("brainfuck", source, { maxSteps: 1e9 })).toMatchObject({
    status: "memory_limit",
    steps: 3 * 2 ** 25,
  });
});

test("steps are counted exactly past 2^32", () => {
  const maxSteps = 2 ** 32 + 12_345;
  const execution = executeUpTo("brainfuck", "+[>+<]", maxSteps, { maxSteps });
  expect(execution.steps).toBe(maxSteps);
  expect(execution.inspect().panels[0].cells[1].value).toBe(String(Math.floor(maxSteps / 4) % 256));
});

test("the view numbers cells from where the head started", () => {
  const { cells } = executeUpTo("brainfuck", "+<<--", 5).inspect().panels[0];
  expect(cells.filter(({ value }) => value !== "0")).toEqual([
    { key: "-2", label: "-2", value: "254", isCurrent: true },
    { key: "0", label: "0", value: "1", isCurrent: false },
  ]);
});
