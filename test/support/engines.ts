// Runs a program through an own language's interpreter, in a real engine thread. Engine threads always load the build.
import { Execution } from "../../src/interpreters/execution.js";
import { engineRunner } from "../../src/interpreters/own/sandbox/load.js";
import { languageOfId } from "../../src/interpreters/registry.js";

const MIB = 2 ** 20;
const ENTRIES = { python: "main.py", javascript: "main.js", wasi: "main.wasm" };

/** Makes an interpreter of one file, or of several if `code` is an object of files by their paths. */
export function interpreterOf(engine, code, changes = {}) {
  const isOneFile = typeof code === "string" || code instanceof Uint8Array;
  const files = Object.entries(isOneFile ? { [ENTRIES[engine]]: code } : code);
  return {
    kind: "engine",
    engine,
    files: new Map(files.map(([path, data]) => [path, new Uint8Array(Buffer.from(data))])),
    entry: files[0][0],
    arguments: ["program.txt"],
    programPath: "program.txt",
    ...changes,
  };
}

const runners = new WeakMap();

/** The caller must close the execution, unless it runs to its end. */
export function loadOnEngine(interpreter, source = "", { seed = 1, ...limits } = {}) {
  if (!runners.has(interpreter)) runners.set(interpreter, engineRunner(interpreter));
  const language = { ...languageOfId(`test@${interpreter.engine}.00`), ...runners.get(interpreter) };
  const defaults = { maxSteps: language.defaultMaxSteps, maxMemoryBytes: 32 * MIB, maxOutputBytes: MIB };
  return new Execution(language, source, seed, { ...defaults, ...limits });
}

/**
 * Runs a program to its end, `fuel` steps at a time. `input` is all of the input, or a list of the pieces that are
 * given one at each wait. `prompts` has what had been written at each wait.
 */
export function runEngine(interpreter, source = "", { input = "", fuel = 2 ** 30, ...settings } = {}) {
  const execution = loadOnEngine(interpreter, source, settings);
  const { host } = execution;
  const pieces = Array.isArray(input) ? [...input] : [];
  if (!Array.isArray(input)) {
    host.input.feed(Buffer.from(input));
    host.input.end();
  }
  const prompts = [];
  for (let output = Buffer.alloc(0); ; ) {
    const pause = execution.run(fuel);
    if (pause.kind === "out_of_fuel") continue;
    output = Buffer.concat([output, host.output.collect()]);
    if (pause.kind === "needs_input") {
      prompts.push(output.toString());
      if (pieces.length > 0) host.input.feed(Buffer.from(pieces.shift()));
      else host.input.end();
      continue;
    }
    const errors = Buffer.from(host.errors.collect()).toString();
    const ending = { status: pause.status ?? "ok", ...pause.diagnostic };
    return { ...ending, output: output.toString(), bytes: output, errors, prompts, steps: execution.steps };
  }
}
