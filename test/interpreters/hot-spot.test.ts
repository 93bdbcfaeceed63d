import { expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { execute, executeInSlices } from "../support/execute.js";

const FAR_APART = `1 call(9)\n0\n${"a comment\n".repeat(20)}9 nop()`;

test.each([
  ["lain", "x = 0;\n;\n;\nx = x + 1;\n;\n;\ngoto 3;\nnever", "It was looping in lines 4-7."],
  ["lain", ";\ngoto 1;", "It was looping in line 2."],
  ["aeav", "x = 1 loopi x = 2 ;loopi", "It was looping in line 1, columns 13-19."],
  ["aeav", "loop 50\nx = 1\n;loop\nloopi\nx = 1\n;loopi", "It was looping in lines 5-6."],
  ["lnlang", FAR_APART, "It was looping in lines 1-2 and 23."],
])("%s %j at the step limit: %s", (language, source, hint) => {
  // Powers of two would line up with the loops, if the samples were evenly spaced.
  for (const maxSteps of [301, 2 ** 14, 1_000_000]) {
    expect(execute(language, source, { maxSteps })).toMatchObject({ steps: maxSteps, error: { hint } });
  }
  const limits = { maxSteps: 5000 };
  expect(executeInSlices(language, source, [1, 7, 300], limits)).toEqual(execute(language, source, limits));
});

test("a program with no loop is not said to be looping", () => {
  const { error } = execute("lain", ";\n".repeat(30), { maxSteps: 10 });
  expect(error.hint).toBe("It took its last steps in lines 7-11.");
});

test.each([1001, 1500, 2000, 9000])(
  "a run stopped at 1000 steps continues to %i as if it never had",
  (limit) => {
    const source = 'loop 400\nout "a"\n;loop\nloopi\nout 1-9\n;loopi';
    const runTo = (maxSteps, snapshot) => {
      const limits = { maxSteps, maxMemoryBytes: 1000, maxOutputBytes: 1e6 };
      const execution = new Execution(findLanguage("aeav"), source, 0, limits);
      if (snapshot) expect(execution.restore(structuredClone(snapshot))).toBe(true);
      let pause = execution.run(1e6);
      while (pause.kind === "out_of_fuel") pause = execution.run(1e6);
      expect(execution.steps).toBe(maxSteps);
      return {
        pause,
        stdout: Buffer.from(execution.host.output.collect()).toString(),
        saved: execution.snapshot(),
      };
    };
    const first = runTo(1000);
    const second = runTo(limit, first.saved);
    expect({ ...second, stdout: first.stdout + second.stdout }).toEqual(runTo(limit));
  },
);
