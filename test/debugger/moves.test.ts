import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_CHECKPOINTS, thinOut } from "../../src/debugger/checkpoints.js";
import { END } from "../../src/debugger/goal.js";
import { Execution } from "../../src/interpreters/execution.js";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";
import { debuggerOf, frameAt, LIMITS, skipScriptTimeouts } from "../support/debugging.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 60 };

/** A plain execution, with none of the debugger's code. */
function runStraightTo(id, source, step, { input, hasInputEnded, seed, maxSteps }) {
  const execution = new Execution(findLanguage(id), source, seed, { ...LIMITS, maxSteps });
  execution.host.input.feed(Buffer.from(input));
  if (hasInputEnded) execution.host.input.end();
  let pause = execution.run(step);
  while (pause.kind === "out_of_fuel" && execution.steps < step)
    pause = execution.run(step - execution.steps);
  return execution;
}

const plainCells = (panels) =>
  panels.map(({ cells }) => cells.map(({ key, label, value, isCurrent }) => [key, label, value, isCurrent]));

const MOVES = fc.oneof(
  fc
    .constantFrom(-1, -1, 1, -10, 10, 100)
    .map((steps) => (from) => ({ kind: "step", step: Math.max(0, from + steps) })),
  fc.nat(400).map((step) => () => ({ kind: "step", step })),
  fc.constant(() => END),
  fc.constant((afterStep) => ({ kind: "output", afterStep })),
  fc
    .tuple(fc.integer({ min: 1, max: 6 }), fc.option(fc.integer({ min: 1, max: 12 }), { nil: undefined }))
    .map(([line, column]) => (afterStep) => ({ kind: "place", afterStep, line, column })),
);

test.each(LANGUAGES.map(({ id }) => id))(
  "%s: any moves to a step show what running straight to it does",
  (id) => {
    skipScriptTimeouts();
    const options = fc.record({
      input: INPUTS,
      hasInputEnded: fc.constantFrom(true, true, false),
      seed: fc.nat(),
      maxSteps: fc.integer({ min: 50, max: 600 }),
    });
    // A slice of no time ends at its first chance, and takes every checkpoint that it can.
    const slicing = fc.record({
      sliceMs: fc.constantFrom(0, 0, 250),
      maxStoredBytes: fc.constantFrom(0, 3000, 1e6, 1e6),
    });
    let resumedCount = 0;
    fc.assert(
      fc.property(
        PROGRAMS[id],
        options,
        slicing,
        fc.array(MOVES, { minLength: 4, maxLength: 8 }),
        (source, chosen, sliced, moves) => {
          const move = debuggerOf(id, source, { ...chosen, ...sliced });
          let step = 0;
          for (const goalFrom of moves) {
            const { frame, usedCheckpoint } = move(goalFrom(step));
            const fresh = debuggerOf(id, source, chosen)(goalFrom(step)).frame;
            step = frame.step;
            expect(frame).toEqual(fresh);
            expect(frame).toEqual(frameAt(id, source, step, chosen));
            const straight = runStraightTo(id, source, step, chosen);
            expect(straight.steps).toBe(step);
            expect(plainCells(frame.panels)).toEqual(plainCells(straight.inspect().panels));
            if (!frame.ending) expect(frame.position?.column).toBe(straight.locate()?.column);
            if (usedCheckpoint?.step > 0) resumedCount++;
          }
        },
      ),
      RUNS,
    );
    // The property would hold if every move replayed from the start, so check that these did not.
    expect(resumedCount).toBeGreaterThan(RUNS.numRuns / 4);
  },
);

describe("where a move stops", () => {
  const COUNT = 'i = 0\nloop 3\ni = i + 1 j = i\nout "[i] "\n;loop';
  const stop = (source, goal, options) => {
    const { frame, goal: last } = debuggerOf("aeav", source, options)(goal);
    return [frame.step, last.shortfall];
  };

  test.each([
    [{ kind: "output", afterStep: 0 }, 5],
    [{ kind: "output", afterStep: 5 }, 9],
    [{ kind: "output", afterStep: 13 }, 14, "ended"],
    [{ kind: "place", afterStep: 0, line: 3 }, 2],
    [{ kind: "place", afterStep: 2, line: 3 }, 6],
    [{ kind: "place", afterStep: 0, line: 3, column: 15 }, 3],
    [{ kind: "place", afterStep: 0, line: 1 }, 14, "ended"],
    [{ kind: "step", step: 14 }, 14],
    [{ kind: "step", step: 15 }, 14, "ended"],
  ])("%j", (goal, step, shortfall) => {
    expect(stop(COUNT, goal)).toEqual([step, shortfall]);
  });

  test("output far away is found to the step", () => {
    expect(stop("loop 100000 ;loop out 1 out 2", { kind: "output", afterStep: 7 })).toEqual([
      100_002,
      undefined,
    ]);
  });

  test("a loop within one line comes to that line again", () => {
    expect(stop("loopi x = 1 ;loopi", { kind: "place", afterStep: 0, line: 1 })).toEqual([3, undefined]);
  });

  test("a column is looked for in a line as it was rewritten", () => {
    const move = debuggerOf("lain", ';\n;\nline 1 "x = 12345;";\ngoto 1;');
    expect(move({ kind: "place", afterStep: 0, line: 2, column: 8 }).frame.step).toBe(4);
  });

  test("out of time, where it has got to", () => {
    const [step, shortfall] = stop("loopi ;loopi", END, { maxCpuMs: 30, maxSteps: 1e12 });
    expect([step > 0, shortfall]).toEqual([true, "out_of_time"]);
  });

  test("before a read with no input, which the frame says", () => {
    const frame = frameAt("aeav", "x = 1 y = _input_", 9, { hasInputEnded: false });
    expect(frame).toMatchObject({ step: 1, obstacle: { kind: "needs_input" } });
  });

  test("a failure is foretold one step before, and is the ending at its own", () => {
    const failure = { status: "runtime_error" };
    expect(frameAt("aeav", "x = 0 out 1 div x", 1)).toMatchObject({
      obstacle: failure,
      position: { column: 7 },
    });
    expect(frameAt("aeav", "x = 0 out 1 div x", 2)).toMatchObject({
      ending: failure,
      position: { column: 17 },
    });
    expect(frameAt("aeav", "x = ", 5)).toMatchObject({ step: 0, ending: { status: "syntax_error" } });
  });
});

describe("checkpoints", () => {
  test("a step back sets out from close by", () => {
    const move = debuggerOf("aeav", "loopi ;loopi", { sliceMs: 0, maxSteps: 1e9 });
    move({ kind: "step", step: 50_000 });
    expect(move({ kind: "step", step: 49_999 }).usedCheckpoint.step).toBeGreaterThan(49_900);
  });

  const evenly = (count, bytes) =>
    Array.from({ length: count }, (_, index) => ({ step: 1000 * (index + 1), bytes }));

  test("at the bounds all stay, and one past them one goes", () => {
    expect(thinOut(evenly(MAX_CHECKPOINTS, 1), 1000, 1e6)).toHaveLength(MAX_CHECKPOINTS);
    expect(thinOut(evenly(MAX_CHECKPOINTS + 1, 1), 1000, 1e6)).toHaveLength(MAX_CHECKPOINTS);
    expect(thinOut(evenly(5, 10), 1000, 50)).toHaveLength(5);
    expect(thinOut(evenly(5, 10), 1000, 49)).toHaveLength(4);
  });

  test("the one that a move goes on from stays, however large", () => {
    expect(thinOut(evenly(5, 10), 3000, 1)).toEqual([{ step: 3000, bytes: 10 }]);
  });

  test("a long move keeps a way back that is short for its distance", () => {
    let kept = [];
    for (const next of evenly(1000, 1)) kept = thinOut([...kept, next], next.step, 1e6);
    for (const [index, { step }] of kept.entries())
      expect(step - (kept[index - 1]?.step ?? 0)).toBeLessThanOrEqual(1000 + (1_000_000 - step));
  });
});
