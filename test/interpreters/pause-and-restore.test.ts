import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { execute, executeInSlices } from "../support/execute.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 500 };

describe.each(LANGUAGES.map((language) => [language.id, language]))("%s", (id, language) => {
  test("pausing, serialising and restoring at any steps changes nothing", () => {
    const results = [];
    const options = fc.record({
      input: INPUTS,
      seed: fc.nat(),
      maxSteps: fc.integer({ min: 50, max: 400 }),
      maxOutputBytes: fc.constantFrom(40, 4000, 4000),
      maxMemoryBytes: fc.constantFrom(330, 4000, 4000),
    });
    const fuels = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    fc.assert(
      fc.property(PROGRAMS[id], fuels, options, (source, slices, chosen) => {
        const straight = execute(id, source, chosen);
        expect(executeInSlices(id, source, slices, chosen)).toEqual(straight);
        results.push(straight);
      }),
      RUNS,
    );
    // The property would hold for programs that fail at once, so check that these did not.
    expect(results.filter(({ steps, stdout }) => steps >= 20 && stdout !== "").length).toBeGreaterThan(
      RUNS.numRuns / 5,
    );
    expect(results.map(({ status }) => status)).toEqual(
      expect.arrayContaining(["ok", "step_limit", "output_limit"]),
    );
  });

  test("a damaged program gives a result or a located error, never an exception", () => {
    const noise = fc.oneof(fc.string({ unit: "binary", maxLength: 3 }), fc.constantFrom(...'"();[]\\-\n #'));
    fc.assert(
      fc.property(PROGRAMS[id], fc.nat(), fc.nat(8), noise, (source, at, cut, inserted) => {
        const index = at % source.length;
        const { error } = execute(id, source.slice(0, index) + inserted + source.slice(index + cut), {
          maxSteps: 200,
        });
        if (error) expect(error.excerpt).toMatch(/\n *\^+$/);
      }),
      RUNS,
    );
  });

  test("a snapshot of another version is refused", () => {
    const limits = { maxSteps: 10, maxMemoryBytes: 1000, maxOutputBytes: 1000 };
    const [source] = fc.sample(PROGRAMS[id], { seed: 1, numRuns: 1 });
    const snapshot = new Execution(language, source, 0, limits).snapshot();
    const newer = { ...language, snapshotVersion: language.snapshotVersion + 1 };
    expect(new Execution(language, source, 0, limits).restore(snapshot)).toBe(true);
    expect(new Execution(newer, source, 0, limits).restore(snapshot)).toBe(false);
  });
});
