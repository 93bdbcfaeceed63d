import { testPrograms } from "../support/execute.js";

testPrograms("deadfish", [
  ["-1 becomes 0", "dio", { stdout: "1\n" }],
  ["256 becomes 0", "iissso", { stdout: "0\n" }],
  ["a number past 256 survives", "iissiso", { stdout: "289\n" }],
  ["squares wrap at 32 bits", "iiissssso", { stdout: `${BigInt.asIntN(32, 3n ** 32n)}\n` }],
  ["other characters, h among them, take no step", "i h\nIo ", { stdout: "1\n", steps: 2 }, { maxSteps: 2 }],
  ["a limit is located", "i\n io", { status: "step_limit", error: { line: 2, column: 2 } }, { maxSteps: 1 }],
]);
