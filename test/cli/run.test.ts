import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { folderWith, runCli } from "../support/cli.js";
import { CLI, cleanEnvironment, scratchFolder } from "../support/scratch.js";

const run = (language, source, { flags = [], files, ...options } = {}) =>
  runCli(["run", language, "program", ...flags], { ...options, files: { program: source, ...files } });
const runJson = (language, source, options = {}) =>
  JSON.parse(run(language, source, { ...options, flags: ["--json", ...(options.flags ?? [])] }).stdout);
const utf16 = (text) => Buffer.from(text, "utf16le");
const ECHO = "x;\nline 2 x;\n?\n";

describe("tarpit run", () => {
  test("writes the program's output and nothing else", () => {
    expect(run("AEAV", "out _input_", { input: "hi\n" })).toMatchObject({
      status: 0,
      stdout: "hi",
      stderr: "",
    });
  });

  test("with --stats ends with the steps and the judge's size, and leaves the JSON as it is", () => {
    const { stdout, stderr } = run("aeav", "out 1\r\n", { flags: ["--stats", "--json"] });
    expect([JSON.parse(stdout), stderr]).toEqual([
      { status: "ok", stdout: "1", steps: 1 },
      "1 step, 5 bytes\n",
    ]);
  });

  test("passes every byte through unchanged, and shows them as UTF-8 in JSON", () => {
    const input = Buffer.from([...Array.from({ length: 255 }, (_, index) => index + 1), 13, 10]);
    expect(run("bf", ",[.,]", { input, encoding: "buffer" }).stdout).toEqual(input);
    expect(runJson("bf", ",[.,]-.", { input: "é" }).stdout).toBe("é\ufffd");
  });

  test.each([
    ["brainfuck", "++++[>-[>-[-]<-]<-]>+++++++[<+++++++>-]<.", "1"],
    ["befunge93", "9:*:*>1-:v\n     ^   _1.@", "1 "],
  ])("runs %s on an engine without WebAssembly", (language, source, stdout) => {
    expect(runJson(language, source, { nodeFlags: ["--jitless"] })).toEqual({
      ...runJson(language, source),
      status: "ok",
      stdout,
    });
  });

  test("shows an error with its line, carets and hint", () => {
    expect(run("aeav", 'total = 1 out "a"\nout totl')).toMatchObject({
      status: 1,
      stdout: "a",
      stderr: `
Runtime error at line 2, column 5: The variable "totl" has no value yet.
    out totl
        ^^^^
Did you mean "total"?
`,
    });
  });

  test("says when it stopped at the end of input, and passes on warnings", () => {
    const { status, stderr } = run("lain", "x=1;");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^Warning at line 1.*named "x=1".*input had ended/s);
  });

  test("--json prints one object", () => {
    expect(runJson("lain", "é")).toEqual({ status: "ok", stdout: "é\n", steps: 1 });
    const { status, stdout } = run("lain", "a\nb", { flags: ["--json", "--max-steps", "1"] });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "step_limit",
      stdout: "a\n",
      steps: 1,
      error: { line: 2 },
    });
  });

  test("--seed repeats a run, and without it runs differ", () => {
    const roll = (...flags) => run("aeav", "out 1-1000000000000", { flags }).stdout;
    expect(roll("--seed", "7")).toBe(roll("--seed", "7"));
    expect(new Set([roll("--seed", "7"), roll("--seed", "8"), roll(), roll()]).size).toBe(4);
  });

  test("streams output before it reads, and ends while its input is still open", async () => {
    const cwd = folderWith({ program: "Name?\nx;\nline 3 x;\n?" });
    const child = spawn(process.execPath, [CLI, "run", "lain", "program"], { cwd, env: cleanEnvironment() });
    const exit = once(child, "exit");
    expect(String(await once(child.stdout, "data"))).toBe("Name?\n");
    child.stdin.write("me\n");
    expect(String(await once(child.stdout, "data"))).toBe("me\n");
    expect(await exit).toEqual([0, null]);
  });

  test("loads no Discord, queue or database code", () => {
    const hooks = `import { writeSync } from "node:fs";
      export function load(url, context, next) { writeSync(2, url + "\\n"); return next(url, context); }`;
    const register = 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);';
    const files = { "hooks.mjs": hooks, "register.mjs": register };
    const { stderr } = run("lain", "a", {
      cli: CLI,
      files,
      nodeFlags: ["--no-deprecation", "--import", "./register.mjs"],
    });
    const packages = new Set([...stderr.matchAll(/node_modules\/([^/]+)/g)].map((match) => match[1]));
    expect([...packages].sort()).toEqual(["commander", "dotenv", "fastest-levenshtein", "pure-rand"]);
    // The terminal shares the clock for a slice with the workers, and nothing else of theirs.
    expect(stderr).not.toMatch(/dist\/internal\/(discord|queue|db)\/(?!timed-execution)/);
  });

  test.each([
    ["a misspelt language", "lian", [], 'There is no language called "lian". Did you mean "lain"?\n'],
    [
      "a bad number",
      "lain",
      ["--max-steps", "1e3"],
      expect.stringMatching(/^--max-steps must be a whole number/),
    ],
    [
      "a seed past 32 bits",
      "lain",
      ["--seed", "4294967296"],
      expect.stringContaining("from 0 to 4294967295"),
    ],
  ])("refuses %s", (_name, language, flags, stderr) => {
    expect(run(language, "", { flags })).toMatchObject({ status: 2, stdout: "", stderr });
  });

  test("names a missing file", () => {
    const { status, stderr } = spawnSync(process.execPath, [CLI, "run", "lain", "nope"], {
      cwd: scratchFolder(),
    });
    expect([status, String(stderr)]).toEqual([2, "There is no file nope.\n"]);
  });
});

describe("files as people save them", () => {
  test.each([
    ["a byte-order mark and CRLF", Buffer.from("\ufeffcafé\r\nb\r\n")],
    ["CR alone", Buffer.from("café\rb\r")],
    ["UTF-16 LE", utf16("\ufeffcafé\r\nb\r\n")],
    ["UTF-16 BE", utf16("\ufeffcafé\nb").swap16()],
    ["UTF-16 with no mark", utf16("café\nb")],
  ])("%s", (_name, bytes) => {
    expect(runJson("lain", bytes)).toEqual({ status: "ok", stdout: "café\nb\n", steps: 2 });
  });

  test.each([
    ["brainfuck", "Müller ++++++++[>++++++++<-]>+.", { status: "ok", stdout: "A" }],
    ["false", "1 2 1ø...ß", { status: "ok", stdout: "121" }],
    ["false", '"café"', { status: "syntax_error" }],
  ])("Latin-1 is read in %s only where it cannot be mistaken: %s", (language, source, result) => {
    expect(runJson(language, Buffer.from(source, "latin1"))).toMatchObject(result);
  });

  test.each([
    ["Windows-1252", Buffer.from("a\ncafé", "latin1"), "line 2; it may be Windows-1252"],
    ["binary", Buffer.from([0x7f, 0x45, 0, 0, 1]), "is binary"],
  ])("%s is named", (_name, bytes, message) => {
    expect(runJson("lain", bytes)).toMatchObject({
      status: "syntax_error",
      error: { message: expect.stringContaining(message) },
    });
  });

  test("input in UTF-16", () => {
    expect(run("lain", ECHO, { input: utf16("\ufeffé\r\n") }).stdout).toBe("é\n");
  });

  test.each([
    ["UTF-8", Buffer.from("\ufeffTARPIT_MAX_STEPS=1\r\n")],
    ["UTF-16", utf16("\ufeffTARPIT_MAX_STEPS=1\r\n")],
  ])("a .env from Notepad in %s", (_name, bytes) => {
    expect(runJson("lain", "a\nb", { files: { ".env": bytes } }).status).toBe("step_limit");
  });
});

describe("limits", () => {
  test.each([
    ["TARPIT_MAX_SOURCE_BYTES", ECHO.length, "memory_limit"],
    ["TARPIT_MAX_INPUT_BYTES", 4, "memory_limit"],
    ["TARPIT_MAX_TERMINAL_OUTPUT_BYTES", 4, "output_limit"],
  ])("%s, at it and one past it", (name, needed, status) => {
    const statusAt = (limit) =>
      runJson("lain", ECHO, { input: "abc\n", settings: { [name]: String(limit) } }).status;
    expect([statusAt(needed), statusAt(needed - 1)]).toEqual(["ok", status]);
  });

  test.each([
    ["many expensive steps", "loopi y = x mul x div x ;loopi"],
    ["a single endless one", `y = x ${"mul x div x ".repeat(20_000)}`],
  ])("the time limit ends %s, and keeps the output", (_name, rest) => {
    const result = runJson("aeav", `out "kept" x = 3 pow 300000 ${rest}`, {
      settings: { TARPIT_MAX_CPU_SECONDS: "1" },
    });
    expect(result).toMatchObject({ status: "time_limit", stdout: "kept" });
  });

  test("a variable's name does not keep alive the long line that it came from", () => {
    const makePadding = `pad = "x";\n${"pad = pad + pad;\n".repeat(20)}n = 0;`;
    const makeVariables =
      ':more;\nn = n + 1;\nt = "a_long_variable_name" + n;\nt = t + " = 1;";\nt = t + pad;\nline # t;\n?\ngoto "more";';
    const options = { flags: ["--max-steps", "4000"], nodeFlags: ["--max-old-space-size=128"] };
    expect(runJson("lain", `${makePadding}\n${makeVariables}`, options).status).toBe("step_limit");
  });

  test("text built one character at a time stays near its metered size", () => {
    const options = { nodeFlags: ["--max-old-space-size=128"] };
    expect(runJson("aeav", 'loopi x = $$ "a" ;loopi', options).status).toBe("memory_limit");
  });
});
