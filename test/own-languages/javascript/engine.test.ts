// What the JavaScript engine does that Node has no answer for: limits, seeds, crashes and the sandbox.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { interpreterOf, runEngine } from "../../support/engines.js";
import { setUpOutside } from "../../support/outside.js";

const MIB = 2 ** 20;
const run = (code, settings) => runEngine(interpreterOf("javascript", code), "", settings);
const example = (name) => readFileSync(`examples/own-languages/${name}`, "utf8");

describe("the example", () => {
  const parrot = interpreterOf("javascript", { "parrot.mjs": example("parrot.mjs") });
  const talk = (settings) => runEngine(parrot, example("cracker.parrot"), settings);
  const replies = ["Ann\n", "yes\n", "Bo\n", "no\n"];

  test("holds a conversation", () => {
    const { status, prompts, output } = talk({ input: replies });
    expect([status, prompts.length, prompts[0]]).toEqual(["ok", 4, "Who is there? "]);
    expect(output).toMatch(/^Who is there\? Hello, Ann! Polly is \w+\.\n.*Hello, Bo!.*Goodbye, Bo!\n$/s);
  });

  test("takes the same steps however it is paused and however its input arrives", () => {
    const { output, steps } = talk({ input: replies.join("") });
    expect(talk({ input: replies, fuel: 997 })).toMatchObject({ output, steps });
  });

  // Boards rank by steps. If QuickJS, the metering or the library changes this number, say so in the release's notes.
  test("takes this many steps", () => {
    expect(talk({ input: replies }).steps).toBe(308_114);
  });

  test("ends with its input, and names a bad line", () => {
    expect(talk({ input: "Ann\n" }).status).toBe("ok");
    expect(runEngine(parrot, "\nsing")).toMatchObject({
      errors: 'Line 2: a parrot cannot "sing".\n',
      message: "The interpreter exited with status 1.",
    });
  });
});

describe("crashes", () => {
  test("a stack names only the interpreter's files", () => {
    const files = {
      "main.js": `console.log("before"); console.error("warning");\nrequire("fs").stat(".", () => [1].forEach(require("./lib/step")))`,
      "lib/step.js": `module.exports = function step() {\n  require("fs").readFileSync("none")\n}`,
    };
    const { traceback, ...result } = run(files);
    expect(result).toMatchObject({
      status: "runtime_error",
      message: "Error: ENOENT: no such file or directory, open 'none'",
      output: "before\n",
      errors: "warning\n",
    });
    expect(traceback.match(/(?<=at ).*?:\d+/g)).toEqual(["step (/lib/step.js:2", "/main.js:2"]);
  });

  test.each([
    [
      "a rejection",
      "(async function step() {\n await 1; null.a })()",
      "TypeError: Cannot read properties of null (reading 'a')",
      "step (/main.js:2",
    ],
    ["an error in a module", `import "fs";\nthrow new RangeError("a\\nb")`, "RangeError: a", "/main.js:2"],
    ["a syntax error", "\n\nlet 1", "SyntaxError", "/main.js:3"],
    ["a syntax error in a module", `import "fs";\n\nlet 1`, "SyntaxError", "/main.js:3"],
    [
      "a syntax error in a file that mentions import",
      `// import\nreturn;\nlet 1`,
      "SyntaxError",
      "/main.js:3",
    ],
    [
      "a missing package",
      `\nrequire("chalk")`,
      "Cannot find module 'chalk'. Packages are not installed here.",
      "/main.js:2",
    ],
    [
      "a missing package in a module",
      `import "chalk"`,
      "Cannot find module 'chalk'. Packages are not installed here.",
      "",
    ],
    [
      "a missing file",
      `require("./parser")`,
      "Cannot find module './parser'. An interpreter of several files must be attached as a zip.",
      "/main.js:1",
    ],
    [
      "a missing part of Node",
      `require("node:sqlite")`,
      "This engine has only a part of Node's library.",
      "/main.js:1",
    ],
    ["a missing export", `import { none } from "fs"`, "none", ""],
    ["a value that is no error", `throw { line: 1 }`, "Uncaught { line: 1 }", ""],
    ["a text of two lines", `throw "a\\nb"`, "Uncaught 'a\\nb'", ""],
    [
      "a large value",
      `throw { tokens: Array(99).fill("word"), line: 7 }`,
      "Uncaught { tokens: [ 'word'",
      "line: 7",
    ],
    ["a text", `throw "Stack underflow"`, "Uncaught 'Stack underflow'", ""],
    [
      "an error that cannot be shown",
      `throw Object.defineProperty(new Error(), "message", { get() { throw 1 } })`,
      "cannot be shown",
      "",
    ],
    ["deep recursion", "(function f() { f() })()", "RangeError: Maximum call stack size exceeded", ""],
    [
      "deep recursion through the engine",
      "(function f() { [1].map(f) })()",
      "RangeError: Maximum call stack size exceeded",
      "",
    ],
    [
      "deep recursion through the host",
      `(globalThis.f = () => require("vm").runInThisContext("f()"))()`,
      "Maximum call stack size exceeded",
      "",
    ],
    [
      "deep recursion through promises",
      "(async function f() { await f() })()",
      "RangeError: Maximum call stack size exceeded",
      "",
    ],
    ["deep nesting in the source", "[".repeat(200_000), "its calls nest too deeply", ""],
    ["deep nesting in JSON", `JSON.parse("[".repeat(200_000))`, "its calls nest too deeply", ""],
  ])("%s", (_name, code, message, place) => {
    const result = run(code);
    expect(result).toMatchObject({ status: "runtime_error", message: expect.stringContaining(message) });
    expect(result.traceback ?? "").toContain(place);
    expect(result.traceback ?? "").not.toContain("node:library");
  });

  test("a huge message is cut", () => {
    const { message, traceback } = run(`throw new Error("a".repeat(1e6))`);
    expect(message.length + traceback.length).toBeLessThan(5000);
  });
});

describe("limits", () => {
  test.each([
    ["a loop", "for (;;) try { for (;;); } catch {}"],
    ["a regular expression", `/(a+)+b/.test("a".repeat(50))`],
    ["promise jobs", "(function spin() { Promise.resolve().then(spin) })()"],
    ["timers", "setInterval(() => {}, 1e9)"],
  ])("the step limit stops %s", (_name, code) => {
    const result = run(`console.log("start"); ${code}`, { maxSteps: 3e6 });
    expect(result).toMatchObject({ status: "step_limit", steps: 3e6, output: "start\n" });
  });

  test.each([
    ["objects", "for (const all = []; ; ) try { all.push(Array(1000).fill(1)) } catch {}"],
    ["one buffer", "Buffer.alloc(2 ** 30)"],
    ["files", `for (;;) require("fs").appendFileSync("a", Buffer.alloc(2 ** 16))`],
  ])("the memory limit stops %s", (_name, code) => {
    expect(run(code, { maxMemoryBytes: 4 * MIB }).status).toBe("memory_limit");
  });

  test("the engine's own memory and its garbage do not count", () => {
    const code = "const kept = Buffer.alloc(3 * 2 ** 20); for (let n = 0; n < 50; n++) Buffer.alloc(2 ** 19)";
    expect(run(code, { maxMemoryBytes: 4 * MIB }).status).toBe("ok");
  });

  test("the output limit cannot be caught", () => {
    expect(
      run(`for (;;) try { console.log("a".repeat(99)) } catch {}`, { maxOutputBytes: 1000 }).status,
    ).toBe("output_limit");
  });
});

test.each(["Math.random()", `require("crypto").randomUUID()`, "new Date()"])(
  "%s follows from the seed",
  (value) => {
    const [first, again, other] = [1, 1, 2].map((seed) => run(`console.log(${value})`, { seed }).output);
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  },
);

test("a day's sleep moves the virtual clock, and costs no more than a moment's", () => {
  const code = `const start = Date.now(); setTimeout(() => console.log(Math.round((Date.now() - start) / 1000), Math.round(performance.now() / 1000)), 86_400_000)`;
  expect(run(code, { maxSteps: 1e6 }).output).toBe("86400 86400\n");
});

test("a run leaves nothing for the next", () => {
  run(`globalThis.left = 1; require("fs").writeFileSync("left", "")`);
  expect(run(`console.log(globalThis.left, require("fs").existsSync("left"))`).output).toBe(
    "undefined false\n",
  );
});

test("an interpreter reaches no host file, network, process or environment", async () => {
  const outside = await setUpOutside();
  const { secretFile, newFile, folder, port, variable } = outside;
  const url = `http://127.0.0.1:${port}/`;
  const attempts = {
    [`fs.readFileSync("${secretFile}", "utf8")`]: "ENOENT",
    [`fs.promises.readFile("../../../..${secretFile}", "utf8")`]: "ENOENT",
    [`fs.readdirSync("${folder}")`]: "ENOENT",
    [`fs.writeFileSync("${newFile}", "a")`]: "ENOENT",
    [`fs.unlinkSync("${secretFile}")`]: "ENOENT",
    [`fs.mkdirSync("${folder}", { recursive: true }) ?? fs.writeFileSync("${newFile}", "a")`]: "undefined",
    [`require("${secretFile}")`]: "MODULE_NOT_FOUND",
    [`import("file://${secretFile}")`]: "ERR_MODULE_NOT_FOUND",
    [`import("${url}")`]: "ERR_MODULE_NOT_FOUND",
    [`fetch("${url}")`]: "ERR_ACCESS_DENIED",
    [`require("http").get("${url}")`]: "ERR_ACCESS_DENIED",
    [`require("net").connect(${port}, "127.0.0.1")`]: "ERR_ACCESS_DENIED",
    [`require("child_process").execSync("touch ${newFile}")`]: "ERR_ACCESS_DENIED",
    [`new (require("worker_threads").Worker)("${secretFile}")`]: "ERR_ACCESS_DENIED",
    'require("child_process").execSync("clear").length': "0",
    [`process.env.${variable}`]: "undefined",
    "Object.keys(process.env).join()": "HOME,PWD,USER",
    [`require("vm").runInNewContext("this.constructor.constructor('return process')().env.${variable}")`]:
      "undefined",
  };
  const result = run(`const fs = require("fs");
    (async () => {
      for (const attempt of [${Object.keys(attempts).map((code) => `async () => ${code}`)}])
        console.log(await attempt().catch((error) => error.code));
    })()`);
  expect(result.output.trimEnd().split("\n")).toEqual(Object.values(attempts));
  expect(await outside.breaches(result)).toEqual([]);
});
