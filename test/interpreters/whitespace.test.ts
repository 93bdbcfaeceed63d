import { expect, test } from "vitest";
import { whitespaceFrom as ws } from "../support/classic-programs.js";
import { executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

const push = (value) =>
  `SS${value < 0 ? "T" : "S"}${(value < 0 ? -value : value).toString(2).replaceAll("0", "S").replaceAll("1", "T")}L`;
const [PRINT, END, STORE, RETRIEVE] = ["TLST", "LLL", "TTS", "TTT"];
const ECHO_NUMBER = `${push(0)} TLTT ${push(0)} ${RETRIEVE} ${PRINT}`;
const fails = (message) => ({
  status: "runtime_error",
  error: { message: expect.stringContaining(message) },
});

testPrograms(
  "whitespace",
  [
    [
      "division rounds down",
      `${push(-7)} ${push(2)} TSTS ${PRINT} ${push(-7)} ${push(2)} TSTT ${PRINT} ${END}`,
      { stdout: "-41" },
    ],
    [
      "a missing label is named, despite an editor's final line feed",
      `LSL TL ${END} L`,
      fails("marks the label"),
    ],
    [
      "a trimmed ending is explained",
      `${push(1)} ${PRINT} L`,
      { status: "syntax_error", error: { hint: expect.stringContaining("three line feeds") } },
    ],
    ["integers are exact", `${push(2n ** 64n)} SLS TSSL ${PRINT} ${END}`, { stdout: String(2n ** 128n) }],
    ["a sign alone is 0", `SSTL ${PRINT} ${END}`, { stdout: "0", steps: 3 }],
    [
      "copy and slide",
      `${push(1)} ${push(2)} ${push(3)} STSSTSL STLSTL ${PRINT} ${PRINT} ${END}`,
      { stdout: "12" },
    ],
    [
      "a slide past the bottom keeps the top",
      `${push(1)} ${push(2)} STLSTTTL ${PRINT} ${PRINT}`,
      { ...fails("is empty"), stdout: "2" },
    ],
    [
      "a negative slide does nothing",
      `${push(1)} ${push(2)} STLTTL ${PRINT} ${PRINT} ${END}`,
      { stdout: "21" },
    ],
    [
      "labels are text, the first wins, and none is a step",
      `LSLSTL LSSTL ${END} LSSSTL ${push(5)} ${PRINT} LSSSTL ${END}`,
      { stdout: "5", steps: 4 },
    ],
    ["calls return", `LSTL LSTL ${END} LSSL ${push(1)} ${PRINT} LTL`, { stdout: "11" }],
    [
      "an unset cell below the highest is 0",
      `${push(2n ** 80n)} ${push(1)} ${STORE} ${push(9)} ${RETRIEVE} ${PRINT} ${END}`,
      { stdout: "0" },
    ],
    [
      "characters are code points",
      `${push(0)} TLTS ${push(0)} ${RETRIEVE} SLS TLSS ${PRINT} ${END}`,
      { stdout: "😀128512" },
      { input: "😀" },
    ],
    [
      "numbers are read in three bases",
      `${ECHO_NUMBER.repeat(3)} ${END}`,
      { stdout: "-1225515" },
      { input: " -12 \n0xFf\n0o17" },
    ],
    ["text that never runs need not parse", `${END} L`, { steps: 1 }],
    [
      "but it fails when it is reached",
      `${push(1)} ${PRINT} LSLL LSSL TLL`,
      { ...syntaxError("starts with TLL", 8, 1), stdout: "1" },
    ],
    [
      "and at once if it must be",
      `${push(1)} ${PRINT} SSST`,
      { ...syntaxError("no line feed", 3, 3), stdout: "" },
    ],
    ["a number with no sign", "SSL", syntaxError("no sign", 1, 1)],
    ["a syntax error is spelt in letters", "TLL", { status: "syntax_error", error: { excerpt: "TLL\n^^^" } }],
    ["no instructions", "", syntaxError("no instructions", 1, 1)],
    [
      "underflow is located and named",
      `${push(1)} TSSS`,
      { status: "runtime_error", error: { line: 2, column: 1, remark: "add", excerpt: "TSSS\n^^^^" } },
    ],
    ["running off the end", push(1), runtimeError("ran past", 1, 1, "three line feeds")],
    ["a missing label", "LSLTL", fails('label "T"')],
    ["a return with no call", "LTL", fails("no call")],
    ["division by zero", `${push(1)} ${push(0)} TSTT`, fails("divides by zero")],
    ["a copy from below the bottom", `${push(1)} STSSTL`, fails("no value 1")],
    ["a cell above the highest", `${push(0)} ${RETRIEVE}`, fails("Nothing is stored")],
    ["a negative address", `${push(-1)} SLS ${STORE}`, fails("no address -1")],
    ["a code that is no character", `${push(0xd800)} TLSS`, fails("No character")],
    ["a read at the end of input", ECHO_NUMBER, fails("no more input")],
    ["a line that is no number", ECHO_NUMBER, fails('"1.5"'), { input: "1.5" }],
  ].map(([name, letters, ...rest]) => [name, ws(letters), ...rest]),
);

test("the view spells out what comes next, and sorts the heap", () => {
  const source = ws(`${push(9)} ${push(1)} ${STORE} ${push(2)} ${push(3)} ${STORE} ${push(4)} LSLTL`);
  const [instructions, stack, heap] = executeUpTo("whitespace", source, 7).inspect().panels;
  expect(instructions.cells).toMatchObject([{ value: 'jump "T"', isCurrent: true }]);
  expect(stack.cells).toMatchObject([{ value: "4" }]);
  expect(heap.cells).toMatchObject([
    { label: "2", value: "3" },
    { label: "9", value: "1" },
  ]);
});
