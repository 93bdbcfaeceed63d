import { deserialize, serialize } from "node:v8";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { MAX_PANEL_CELLS } from "../../src/interpreters/kit/view.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { examplesOf } from "../support/examples.js";
import { execute, executeInSlices, executeUpTo, expectEqual } from "../support/execute.js";
import { GENERATED_PROGRAMS, INPUTS, mutatedExamples, PROGRAMS } from "../support/random-programs.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 500 };
const FEWER_RUNS = { ...RUNS, numRuns: 150 };
const OPTIONS = fc.record({
  input: INPUTS,
  seed: fc.nat(),
  maxSteps: fc.integer({ min: 50, max: 400 }),
  maxOutputBytes: fc.constantFrom(4, 40, 4000, 4000),
  maxMemoryBytes: fc.constantFrom(330, 4000, 4000),
});
const FUELS = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

/** Returns the results, so that a test can check that they were worth comparing. */
function checkSlicing(id, programs, runs) {
  const results = [];
  fc.assert(
    fc.property(programs, FUELS, OPTIONS, (source, slices, chosen) => {
      const straight = execute(id, source, chosen);
      expectEqual(executeInSlices(id, source, slices, chosen), straight);
      results.push(straight);
    }),
    runs,
  );
  return results;
}

function expectResultOrLocatedError(id, source) {
  const { error, steps } = execute(id, source, { maxSteps: 200 });
  // A picture that cannot be decoded has no codel to point at.
  if (error && id === "piet" && steps === 0) expect(error.hint).toBeDefined();
  else if (error) expect(error.excerpt).toMatch(/\n *\^+$/);
  expect(executeUpTo(id, source, 200).inspect().panels).toBeInstanceOf(Array);
}

const stateOf = (execution) => [execution.steps, execution.place(), execution.locate(), execution.inspect()];

describe.each(LANGUAGES.map((language) => [language.id, language]))("%s", (id, language) => {
  test.runIf(id in GENERATED_PROGRAMS)(
    "pausing, serialising and restoring at any steps changes nothing",
    () => {
      const results = checkSlicing(id, GENERATED_PROGRAMS[id], RUNS);
      // The property would hold for programs that fail at once, so check that these did not.
      expect(results.filter(({ steps, stdout }) => steps >= 20 && stdout !== "").length).toBeGreaterThan(
        RUNS.numRuns / 5,
      );
      expect(results.map(({ status }) => status)).toEqual(
        expect.arrayContaining(["ok", "step_limit", "output_limit"]),
      );
    },
  );

  test("nor does it change the result of a mutated example", () => {
    const results = checkSlicing(id, mutatedExamples(language), FEWER_RUNS);
    expect(results.filter(({ stdout }) => stdout !== "").length).toBeGreaterThan(FEWER_RUNS.numRuns / 5);
  });

  test("a run that met its step limit goes on from its snapshot, and looks as if it had never stopped", () => {
    let resumedCount = 0;
    fc.assert(
      fc.property(PROGRAMS[id], INPUTS, fc.nat(30), fc.nat(30), (source, input, maxSteps, more) => {
        if (execute(id, source, { input, maxSteps }).status !== "step_limit") return;
        const stopped = executeUpTo(id, source, maxSteps, { input, maxSteps });
        expect(stopped.steps).toBe(maxSteps);
        const resumed = new Execution(language, source, 0, {
          maxSteps: 1e6,
          maxMemoryBytes: 2 ** 25,
          maxOutputBytes: 2 ** 20,
        });
        resumed.restore(deserialize(serialize(stopped.snapshot())));
        expectEqual(stateOf(resumed), stateOf(stopped));
        resumed.host.input.feed(Buffer.from(input).subarray(resumed.host.input.readBytes));
        resumed.host.input.end();
        const total = maxSteps + more;
        while (resumed.steps < total && resumed.run(total - resumed.steps).kind === "out_of_fuel");
        expectEqual(stateOf(resumed), stateOf(executeUpTo(id, source, total, { input })));
        resumedCount++;
      }),
      FEWER_RUNS,
    );
    expect(resumedCount).toBeGreaterThan(FEWER_RUNS.numRuns / 5);
  });

  test("its view stays small however long it runs", () => {
    fc.assert(
      fc.property(PROGRAMS[id], (source) => {
        const view = executeUpTo(id, source, 5000, { maxMemoryBytes: 2 ** 16 }).inspect();
        for (const { cells } of view.panels) expect(cells.length).toBeLessThanOrEqual(MAX_PANEL_CELLS);
        expect(JSON.stringify(view).length).toBeLessThan(2 ** 16);
      }),
      FEWER_RUNS,
    );
  });

  test("a damaged program gives a result or a located error, never an exception", () => {
    const noise = fc.oneof(fc.string({ unit: "binary", maxLength: 3 }), fc.constantFrom(...'"();[]\\-\n #'));
    fc.assert(
      fc.property(PROGRAMS[id], fc.nat(), fc.nat(8), noise, (source, at, cut, inserted) => {
        const index = at % source.length;
        expectResultOrLocatedError(id, source.slice(0, index) + inserted + source.slice(index + cut));
      }),
      RUNS,
    );
  });

  test("so does any text at all", () => {
    const ownCharacters = new Set(examplesOf(language).flatMap(({ source }) => [...source]));
    const units = ["binary", "binary-ascii", "grapheme-ascii", fc.constantFrom(...ownCharacters)];
    const texts = fc.oneof(...units.map((unit) => fc.string({ unit, maxLength: 60, size: "max" })));
    fc.assert(
      fc.property(texts, (source) => {
        const { status, error } = execute(id, source, { maxSteps: 200 });
        expect(error?.message.length > 0).toBe(status !== "ok");
        expect(executeUpTo(id, source, 200).inspect().panels).toBeInstanceOf(Array);
      }),
      RUNS,
    );
  });

  test("a snapshot of another version is refused", () => {
    const limits = { maxSteps: 10, maxMemoryBytes: 1000, maxOutputBytes: 1000 };
    const [{ source }] = examplesOf(language);
    const snapshot = new Execution(language, source, 0, limits).snapshot();
    const newer = { ...language, snapshotVersion: language.snapshotVersion + 1 };
    expect(new Execution(language, source, 0, limits).restore(snapshot)).toBe(true);
    expect(new Execution(newer, source, 0, limits).restore(snapshot)).toBe(false);
  });
});
