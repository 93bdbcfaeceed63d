import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../src/interpreters/registry.js";
import { createRun, listLanguages } from "../src/library.js";
import { cleanEnvironment, scratchFolder } from "./support/scratch.js";

const EXAMPLE = /```js\n(.*?)```/s.exec(readFileSync("docs/library.md", "utf8"))[1];
const ENDLESS = "+[]";

async function slicesOf(run) {
  const slices = [await run.advance()];
  while (slices.at(-1).kind === "running") slices.push(await run.advance());
  return slices;
}

async function outcomeOf(language, source, options) {
  const slices = await slicesOf(await createRun(language, source, options));
  return { ...slices.at(-1), text: slices.map(({ text }) => text).join("") };
}

describe("a program that depends on the package", () => {
  /** Runs Node in a folder that has the built package under its name. */
  function node(args, files = {}) {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(resolve("."), join(cwd, "node_modules/tarpit-bot"), "junction");
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    return spawnSync(process.execPath, args, { cwd, env: cleanEnvironment(), encoding: "utf8" });
  }

  test("runs the example in docs/library.md, and loads no service library", () => {
    const hooks = `import { writeSync } from "node:fs";
      export function load(url, context, next) { writeSync(2, url + "\\n"); return next(url, context); }`;
    const register = 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);';
    const files = { "main.mjs": EXAMPLE, "hooks.mjs": hooks, "register.mjs": register };
    const { status, stdout, stderr } = node(["--import", "./register.mjs", "main.mjs"], files);
    expect([status, stdout]).toEqual([0, `${LANGUAGES.map(({ id }) => id).join(" ")}\n42\n`]);
    const packages = new Set([...stderr.matchAll(/node_modules\/([^/]+)/g)].map((match) => match[1]));
    expect([...packages].sort()).toEqual(["fastest-levenshtein", "pure-rand"]);
  });

  test("compiles as strict TypeScript, without Node's types", () => {
    const misuse = `import type { LanguageInfo, ProgramError, Run, RunOptions, Slice } from "tarpit-bot";
      export type Offered = [LanguageInfo, ProgramError, Run, RunOptions, Slice];
      // @ts-expect-error Only a failed slice has an error.
      (await run.advance()).error;
      // @ts-expect-error A limit is a number.
      await createRun("lain", "", { maxSteps: "1" });`;
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      noEmit: true,
      module: "nodenext",
      lib: ["es2023", "dom"],
      types: [],
    };
    const files = { "main.mts": EXAMPLE + misuse, "tsconfig.json": JSON.stringify({ compilerOptions }) };
    expect(node([resolve("node_modules/typescript/bin/tsc")], files)).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(readFileSync("dist/internal/library.d.ts", "utf8")).not.toMatch(/\bimport\b|<reference/);
  });

  const resolved = (path) => createRequire(import.meta.url).resolve(`tarpit-bot/${path}`);

  test.each(["library.js", "library", "library.d.ts", "interpreters/execution.js"])(
    "is refused dist/internal/%s",
    (path) => expect(() => resolved(`dist/internal/${path}`)).toThrow(/not defined by "exports"/),
  );

  test.each([
    ["dist/cli.js", "dist/cli.js"],
    ["dist/cli", "dist/cli.js"],
    ["package.json", "package.json"],
    ["package", "package.json"],
    ["examples/lnlang/hi.ln", "examples/lnlang/hi.ln"],
    ["examples/lain/expected", "examples/lain/expected.json"],
    ["dist/playground/page/index.html", "dist/internal/playground/page/index.html"],
    ["dist/playground/page/main", "dist/internal/playground/page/main.js"],
  ])("still resolves %s", (path, file) => expect(resolved(path)).toBe(resolve(file)));

  test("is led from a released folder to its index", () => {
    const main = 'console.log(import.meta.resolve("tarpit-bot/dist/interpreters/lain"));';
    expect(node(["main.mjs"], { "main.mjs": main }).stdout).toMatch(
      /\/dist\/interpreters\/lain\/index\.js\n$/,
    );
  });
});

describe("the library", () => {
  test("offers two functions, and gives out nothing of the interpreters' own", async () => {
    expect(Object.keys(await import("../src/library.js")).sort()).toEqual(["createRun", "listLanguages"]);
    expect(Reflect.ownKeys(await createRun("lain", ""))).toEqual(["advance", "giveInput", "endInput"]);
    const [first] = listLanguages();
    expect(Object.keys(first)).toEqual(["id", "name", "aliases", "extensions", "summary"]);
    first.extensions.push(".changed");
    expect(listLanguages()[0].extensions).toEqual([".lain"]);
  });

  test("waits for a whole line, and reads the end of input", async () => {
    const run = await createRun("AEAV", "out _input_ mul 2\nout _input_");
    run.giveInput("2");
    expect((await slicesOf(run)).at(-1)).toMatchObject({ kind: "needs_input", text: "" });
    run.giveInput(new TextEncoder().encode("1\n"));
    expect((await slicesOf(run)).map(({ text }) => text).join("")).toBe("42");
    run.endInput();
    expect((await slicesOf(run)).at(-1).kind).toBe("finished");
  });

  test("gives exact bytes, and keeps a character whole across slices", async () => {
    const run = await createRun("brainfuck", ",.,.");
    run.giveInput(Uint8Array.of(0xc3));
    const before = await slicesOf(run);
    run.giveInput(Uint8Array.of(0xa9));
    const after = await slicesOf(run);
    expect(before.flatMap(({ output }) => [...output])).toEqual([0xc3]);
    expect([before, after].map((slices) => slices.map(({ text }) => text).join(""))).toEqual(["", "é"]);
  });

  test("hands control back from an endless program, and lets the event loop run", async () => {
    const run = await createRun("brainfuck", ENDLESS, { maxSteps: Number.MAX_SAFE_INTEGER });
    let hasLoopRun = false;
    setImmediate(() => {
      hasLoopRun = true;
    });
    const [first, second] = [await run.advance(1), await run.advance(1)];
    expect([first.kind, second.kind, hasLoopRun]).toEqual(["running", "running", true]);
    expect(second.steps).toBeGreaterThan(first.steps);
  });

  test("repeats random numbers for a seed", async () => {
    const roll = async (seed) => (await outcomeOf("aeav", "out 1-1000000000", { seed })).text;
    expect(await roll(0)).toBe(await roll(0));
    expect(await roll(0)).not.toBe(await roll(1));
  });

  test("decodes a source that is given as a file's bytes", async () => {
    expect(await outcomeOf("lain", Buffer.from("\ufeffé", "utf16le"))).toMatchObject({ text: "é\n" });
  });

  test.each([
    ["syntax_error", "brainfuck", "+\n [", {}, { line: 2, column: 2 }],
    ["syntax_error", "lain", Uint8Array.of(0, 0, 1), {}, { message: expect.stringContaining("is binary") }],
    ["runtime_error", "aeav", "out nothing", {}, { line: 1, excerpt: expect.stringContaining("^") }],
    ["step_limit", "brainfuck", ENDLESS, { maxSteps: 100 }, {}],
    ["time_limit", "brainfuck", ENDLESS, { maxSteps: Number.MAX_SAFE_INTEGER, maxCpuMs: 1 }, {}],
    ["output_limit", "lain", "abc", { maxOutputBytes: 2 }, {}],
    ["memory_limit", "befunge93", "1", { maxMemoryBytes: 20_000 }, {}],
    ["memory_limit", "lain", "éé", { maxSourceBytes: 3 }, {}],
    ["memory_limit", "lain", "a".repeat(256 * 1024 + 1), undefined, {}],
  ])("reports a %s in %s as a value", async (status, language, source, options, details) => {
    expect(await outcomeOf(language, source, options)).toMatchObject({
      kind: "failed",
      error: { status, ...details },
    });
  });

  test.each([
    [["lian", ""], RangeError, 'There is no language called "lian"'],
    [[undefined, ""], TypeError, "The language must be a string"],
    [["lain", 7], TypeError, "The source must be a string or a Uint8Array"],
    [["lain", "", null], TypeError, "The options must be an object"],
    [["lain", "", { maxStep: 1 }], TypeError, "There is no option maxStep"],
    [["lain", "", { seed: 2 ** 32 }], RangeError, "seed must be a whole number"],
    ...[0, -1, 1.5, Number.NaN, Number.POSITIVE_INFINITY, "5", null].map((maxSteps) => [
      ["lain", "", { maxSteps }],
      RangeError,
      "maxSteps must be a whole number from 1",
    ]),
  ])("refuses to create a run from %o", async (args, type, message) => {
    await expect(createRun(...args)).rejects.toThrow(type);
    await expect(createRun(...args)).rejects.toThrow(message);
  });

  test("refuses a bad slice length, input after its end, and any use after the run's end", async () => {
    const run = await createRun("lain", "a");
    await expect(run.advance(0)).rejects.toThrow("sliceMs must be a whole number");
    expect(() => run.giveInput(7)).toThrow("The input must be a string or a Uint8Array");
    run.endInput();
    expect(() => run.giveInput("a")).toThrow("The input has already been ended");
    expect((await slicesOf(run)).at(-1).kind).toBe("finished");
    await expect(run.advance()).rejects.toThrow("The run has ended");
    expect(() => run.endInput()).toThrow("The run has ended");
  });
});
