import { isDeepStrictEqual } from "node:util";
import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { findLanguage } from "../../src/interpreters/registry.js";

const LIMITS = { maxSteps: 1_000_000, maxMemoryBytes: 2 ** 25, maxOutputBytes: 2 ** 20 };

/** The helpers take a language or its id. */
const languageOf = (language) => (typeof language === "string" ? findLanguage(language) : language);

function resultOf(execution, pause, output, encoding) {
  return {
    status: pause.kind === "failed" ? pause.status : "ok",
    stdout: Buffer.concat(output).toString(encoding),
    steps: execution.steps,
    error: pause.diagnostic,
    atEndOfInput: pause.atEndOfInput === true,
    warnings: execution.host.warnings,
  };
}

/** The same check as `toEqual`, which takes far longer than Node does to find that large states are equal. */
export function expectEqual(actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}

/** Loads a program, from a snapshot if one is given, with all of its input there from the start. */
export function startExecution(language, source, { input = "", seed = 0, tier, snapshot, ...limits } = {}) {
  const execution = new Execution(languageOf(language), source, seed, { ...LIMITS, ...limits }, tier);
  if (snapshot && !execution.restore(snapshot)) throw new Error("The snapshot was refused.");
  execution.host.input.feed(Buffer.from(input).subarray(execution.host.input.readBytes));
  execution.host.input.end();
  return execution;
}

/** Runs a program straight through. */
export function execute(language, source, { encoding = "utf8", ...options } = {}) {
  const execution = startExecution(language, source, options);
  let pause = execution.run(2 ** 20);
  while (pause.kind === "out_of_fuel") pause = execution.run(2 ** 20);
  return resultOf(execution, pause, [execution.host.output.collect()], encoding);
}

/**
 * Runs it in slices of the given sizes, each in a new machine restored from serialised bytes.
 * Input arrives only when asked for, a byte at a time.
 */
export function executeInSlices(
  language,
  source,
  fuels,
  { input = "", seed = 0, encoding = "utf8", ...limits } = {},
) {
  const inputBytes = Buffer.from(input);
  const { maxSteps = LIMITS.maxSteps } = limits;
  const output = [];
  let givenBytes = 0;
  let saved = null;
  for (let slice = 0; ; slice++) {
    const execution = new Execution(languageOf(language), source, seed, { ...LIMITS, ...limits });
    if (saved && !execution.restore(deserialize(saved))) throw new Error("The snapshot was refused.");
    execution.host.input.feed(inputBytes.subarray(execution.host.input.readBytes, givenBytes));
    if (givenBytes > inputBytes.length) execution.host.input.end();
    const lastStep = execution.steps + fuels[slice % fuels.length];
    let pause = execution.run(lastStep - execution.steps);
    // Past half of the step limit, an execution pauses at nearly every step to sample its location. Those pauses
    // do not end the slice, or every slice there would be one step long, whatever size was asked for.
    while (pause.kind === "out_of_fuel" && execution.steps < lastStep && execution.steps > maxSteps / 2) {
      pause = execution.run(lastStep - execution.steps);
    }
    output.push(execution.host.output.collect());
    if (pause.kind === "halted" || pause.kind === "failed")
      return resultOf(execution, pause, output, encoding);
    if (pause.kind === "needs_input") givenBytes++;
    saved = serialize(execution.snapshot());
  }
}

/** An execution that has taken this many steps, or has ended before. */
export function executeUpTo(language, source, steps, options) {
  const execution = startExecution(language, source, options);
  while (execution.steps < steps && execution.run(steps - execution.steps).kind === "out_of_fuel");
  return execution;
}

/** Each row is [name, source, expected, options?]. Every program also runs paused at every step. */
export function testPrograms(languageId, rows) {
  test.each(rows.map(([name, source, expected, options]) => ({ name, source, expected, options })))(
    "$name",
    ({ source, expected, options }) => {
      const result = execute(languageId, source, options);
      expect(result).toMatchObject({ status: "ok", ...expected });
      expect(executeInSlices(languageId, source, [1], options)).toEqual(result);
    },
  );
}

function fails(status) {
  return (message, line, column, hint) => ({
    status,
    error: {
      message: expect.stringContaining(message),
      line,
      column,
      ...(hint && { hint: expect.stringContaining(hint) }),
    },
  });
}

export const syntaxError = fails("syntax_error");
export const runtimeError = fails("runtime_error");
