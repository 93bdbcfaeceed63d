import { existsSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { execute, executeUpTo, expectEqual, startExecution } from "../support/execute.js";
import { FAST_TIERS } from "./fast-tiers.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 400) };
/** A long run has thousands of pauses, so the tiers are compared at its first few and at its last. */
const COMPARED_PAUSES = 14;
const PAUSES_PER_RESTORE = 3;
const ENDLESS = 1e9;

/** All that can be seen of an execution at a pause. */
const stateAt = (execution, pause) => ({
  pause,
  steps: execution.steps,
  output: Buffer.from(execution.host.output.collect()).toString("latin1"),
  snapshot: execution.snapshot(),
  place: execution.place(),
  view: execution.inspect(),
});

function runUpTo(execution, steps) {
  for (;;) {
    const pause = execution.run(steps - execution.steps);
    if (pause.kind !== "out_of_fuel" || execution.steps === steps) return pause;
  }
}

/**
 * Runs the fast tier on each of `fuels` in turn, and now and then restores it in a new machine. One plain machine
 * follows it to the same steps, and must look the same there. With a step limit the run goes on to its end, and
 * without one it stops once it has taken the sum of `fuels`.
 */
function expectTiersToAgree(id, source, { fuels, ...options }) {
  const lastStep = options.maxSteps === undefined ? fuels.reduce((sum, fuel) => sum + fuel) : Infinity;
  const start = (tier, snapshot) =>
    startExecution(id, source, { maxSteps: ENDLESS, ...options, tier, snapshot });
  const plain = start("plain");
  let fast = start("fast");
  let earlierFastSteps = 0;
  for (let count = 1; ; count++) {
    const fuel = Math.min(fuels[(count - 1) % fuels.length], lastStep - fast.steps);
    const allowedSteps = fast.steps + fuel;
    const pause = fast.run(fuel);
    if (fast.steps > allowedSteps) throw new Error(`The fast tier took more than ${fuel} steps.`);
    const isLast = pause.kind !== "out_of_fuel" || fast.steps === lastStep;
    if (!isLast && count > COMPARED_PAUSES) continue;

    const state = stateAt(fast, pause);
    expectEqual(state, stateAt(plain, runUpTo(plain, fast.steps)));
    const fastSteps = earlierFastSteps + fast.host.meter.fastSteps;
    if (isLast) {
      expect(plain.host.meter.fastSteps).toBe(0);
      return { fastSteps, status: pause.status };
    }
    if (count % PAUSES_PER_RESTORE === 0) {
      earlierFastSteps = fastSteps;
      fast = start("fast", structuredClone(state.snapshot));
    }
  }
}

test("every language that has a fast/ folder has an entry in fast-tiers.ts, and no other has", () => {
  const ids = LANGUAGES.map(({ id }) => id).filter((id) => existsSync(`src/interpreters/${id}/fast`));
  expect(Object.keys(FAST_TIERS).sort()).toEqual(ids.sort());
});

describe.each(Object.entries(FAST_TIERS))("the tiers of %s", (id, { random, warmUp, loops, cases }) => {
  test.each(random)("agree at any fuel on $name", ({ programs, runs, minFastSteps, minShare }) => {
    let fastRunCount = 0;
    fc.assert(
      fc.property(programs, runs, (source, run) => {
        if (expectTiersToAgree(id, source, run).fastSteps >= minFastSteps) fastRunCount++;
      }),
      RUNS,
    );
    // The tiers would also agree if the fast one never ran, so check that it did.
    expect(fastRunCount).toBeGreaterThan(RUNS.numRuns * minShare);
  });

  test.each(cases.map((row) => [row.name, row]))(
    "agree on %s",
    (_name, { source, run, minFastSteps, status }) => {
      for (const each of [run].flat()) {
        const result = expectTiersToAgree(id, source, each);
        if (minFastSteps) expect(result.fastSteps).toBeGreaterThanOrEqual(minFastSteps);
        if (status) expect([result.status, execute(id, source, each).status]).toEqual([status, status]);
      }
    },
  );

  test.each(loops)("leave a loop with %s to the fast tier, once the warm-up is over", (_name, source) => {
    const { shortSteps, longSteps, maxPlainSteps } = warmUp;
    const { fastSteps } = expectTiersToAgree(id, source, { fuels: [longSteps] });
    expect(longSteps - fastSteps).toBeLessThan(maxPlainSteps.fast);

    const plainStepsOf = (steps) => {
      const { meter } = executeUpTo(id, source, steps, { maxSteps: ENDLESS }).host;
      return meter.steps - meter.fastSteps;
    };
    expect(plainStepsOf(shortSteps)).toBe(shortSteps);
    expect(plainStepsOf(longSteps)).toBeLessThan(maxPlainSteps.auto);
  });
});
