import { expect, test } from "vitest";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

/** 2^1024, which no double holds. */
const HUGE = `2${":*".repeat(10)}`;

testPrograms("fish", [
  ["a skipped cell is no step", "1!2n;", { stdout: "1", steps: 4 }],
  ["@ sinks the top", "123@nnn;", { stdout: "213" }],
  ["the stack shifts and reverses", "1234}r{{nnnn;", { stdout: "2341" }],
  ["division gives fractions, and whole ones are integers", "94,n42,n;", { stdout: "2.252" }],
  ["small fractions print as Python's do", "1a:*:*:*,n;", { stdout: "1e-08" }],
  ["a remainder takes the divisor's sign", "07-3%n07-2,2%n;", { stdout: "20.5" }],
  ["integers are exact", "2:*:*:*:*:*:*1+n;", { stdout: "18446744073709551617" }],
  ["huge integers divide", `${HUGE}:3*$4*,n;`, { stdout: "0.75" }],
  ["each stack has a register", "1&0[2&]&n;", { stdout: "1" }],
  ["[ moves values and ] brings them back", "1232[rl]nnnn;", { stdout: "2231" }],
  ["] on the last stack empties it", "12]ln;", { stdout: "0" }],
  ["mirrors", "\\ ;\n1 n\n\\2/", { stdout: "2" }],
  ["a jump lands before the next cell", "01.\n;7n;", { stdout: "7" }],
  ["a space is 0 to g and 32 in a string", " 00gn' 'n;", { stdout: "032" }],
  ["each row wraps at its own end", '"nln;\n                 ', { stdout: "593" }],
  ["any two numbers name a cell", `7${HUGE}01-p812,0p${HUGE}01-gn12,0gn;`, { stdout: "78" }],
  ["p changes code that is about to run", "5'n'80p  ;", { stdout: "5" }],
  ["i gives characters, then -1", "ioin;", { stdout: "😀-1" }, { input: "😀" }],
  ["a first line with #! is dropped", "#!fish\n1+", runtimeError("needs 2 values", 2, 2)],
  ["an unknown command", "v\n>é", runtimeError('"é" is not a command', 2, 2)],
  ["division by zero", "10,", runtimeError("divides by zero", 1, 3)],
  ["a fraction that overflows", `${HUGE}12,*`, runtimeError("too large", 1, 25)],
  ["a jump off the box", "01-0.", runtimeError("cannot jump to -1, 0", 1, 5)],
  ["a jump to an empty row", "01.\n\n;", runtimeError("y = 1, which is empty", 1, 3)],
  ["a code that is no character", "01-o", runtimeError("No character", 1, 4)],
  ["an empty first row", "\n;", syntaxError("first row is empty", 1, 1)],
]);

test("x takes more than one way, as the seed decides", () => {
  const outputs = Array.from({ length: 30 }, (_, seed) => execute("fish", "x1n;n2", { seed }).stdout);
  expect([...new Set(outputs)].sort()).toEqual(["1", "2"]);
});

test("the view follows the fish a trillion cells away", () => {
  const execution = executeUpTo("fish", "';'a:*:*::**:}1p1-1.", 20);
  expect(execution.locate()).toMatchObject({ line: 2, column: 1e12 + 1 });
  const { firstLine, firstColumn, lines } = execution.inspect().listing;
  expect(lines[2 - firstLine][1e12 + 1 - firstColumn]).toBe(";");
});
