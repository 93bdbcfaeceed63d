import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { wasiModule } from "../support/wasi-modules.js";

const example = (name) => readFileSync(`examples/own-languages/${name}`);
const MOO = { "moo.yaml": example("moo.yaml"), "hello.moo": example("hello.moo") };
const SHOW_ARGUMENTS = "import sys\nprint(*sys.argv[1:], open('code.txt').read())";

test("a table runs, and is traced in its own words", () => {
  expect(runCli(["run", "moo.yaml", "hello.moo"], { files: MOO })).toMatchObject({ status: 0, stdout: "HI" });
  expect(
    runCli(["trace", "moo.yaml", "hello.moo", "--from", "10", "--to", "10"], { files: MOO }).stdout,
  ).toMatch(/^10 +3:6 +graze on/);
});

test("a zip runs with its entry, its arguments and a fixed name for the program", () => {
  const files = {
    "two.zip": zipSync({ "a.py": Buffer.from("#"), "b.py": Buffer.from(SHOW_ARGUMENTS) }),
    p: "hi",
  };
  const flags = ["--entry", "b.py", "--arguments", "-f {program} -q", "--program-file", "code.txt"];
  expect(runCli(["run", "two.zip", "p", ...flags], { files }).stdout).toBe("-f code.txt -q hi\n");
});

test("standard error and a traceback stay out of the output", () => {
  const files = { "crash.py": "import sys\nprint('out')\nprint('note', file=sys.stderr)\n1 / 0", p: "" };
  const { status, stdout, stderr } = runCli(["run", "crash.py", "p"], { files });
  expect([status, stdout]).toEqual([1, "out\n"]);
  expect(stderr).toMatch(/^note\nRuntime error.*ZeroDivisionError.*crash\.py", line 4/s);
});

test.each([
  [["run", "none.py", "hello.moo"], 2, "There is no file none.py."],
  [["run", "moo.c", "hello.moo"], 2, "An interpreter's name ends in one of .py"],
  [["run", "lain", "hello.moo", "--entry", "a.py"], 2, "are for an interpreter's file"],
  [["run", "empty.py", "hello.moo"], 1, '"empty.py" is empty.'],
  [["trace", "a.py", "hello.moo"], 2, "cannot be traced"],
  [["animate", "moo.yaml", "hello.moo"], 2, "Only built-in languages"],
])("%j is refused", (args, status, reason) => {
  const files = { ...MOO, "empty.py": "", "a.py": "pass" };
  expect(runCli(args, { files })).toMatchObject({ status, stderr: expect.stringContaining(reason) });
});

test("V8 never optimises an attached module, though it does an engine", () => {
  const files = {
    "hot.wasm": wasiModule("(loop $again (call $idle) (br $again))", "(func $idle (loop $once))"),
    "hot.py": "while True: len(str(1))",
    p: "",
  };
  const compilersOf = (interpreter) =>
    runCli(["run", interpreter, "p", "--max-steps", "100000000"], {
      files,
      nodeFlags: ["--trace-wasm-compilation-times"],
    }).stdout;
  const attached = compilersOf("hot.wasm");
  expect([attached.includes("Liftoff"), attached.includes("TurboFan")]).toEqual([true, false]);
  expect(compilersOf("hot.py")).toContain("TurboFan");
});
