import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AeavMachine } from "../../src/interpreters/aeav/machine.js";
import { parse as parseAeav } from "../../src/interpreters/aeav/parse.js";
import { Execution } from "../../src/interpreters/execution.js";
import { catchLoadFault } from "../../src/interpreters/kit/diagnostic.js";
import { LainMachine } from "../../src/interpreters/lain/machine.js";
import { link } from "../../src/interpreters/lnlang/link.js";
import { LnlangMachine } from "../../src/interpreters/lnlang/machine.js";
import { parse as parseLnlang } from "../../src/interpreters/lnlang/parse.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { INTEGER_INPUTS, INTEGER_PROGRAMS } from "../support/integer-programs.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 400) };
const NEVER = Number.POSITIVE_INFINITY;
const MAX = Number.MAX_SAFE_INTEGER;

const MACHINES = { lain: LainMachine, aeav: AeavMachine, lnlang: LnlangMachine };
const LOAD = {
  lain: (source, host, warmUp) => new LainMachine(source, host, warmUp === 0),
  aeav: (source, host, warmUp) => new AeavMachine(source, parseAeav(source), host, warmUp),
  lnlang: (source, host, warmUp) => new LnlangMachine(source, link(parseLnlang(source, host)), host, warmUp),
};

function withWarmUp(id, warmUp) {
  return {
    ...findLanguage(id),
    load: (source, host) => catchLoadFault(source, () => LOAD[id](source, host, warmUp)),
  };
}

/** All that can be seen of a run after each of these numbers of steps. Every fourth goes on in a new machine. */
function observe(language, source, fuels, { input = "", maxMemoryBytes = 2 ** 20 }) {
  const start = (snapshot) => {
    const started = new Execution(language, source, 7, {
      maxSteps: 1e9,
      maxOutputBytes: 2 ** 16,
      maxMemoryBytes,
    });
    if (snapshot) started.restore(structuredClone(snapshot));
    started.host.input.feed(Buffer.from(input).subarray(started.host.input.readBytes));
    started.host.input.end();
    return started;
  };
  const sights = [];
  let execution = start();
  for (const fuel of fuels) {
    const goal = execution.steps + fuel;
    let pause = execution.run(fuel);
    while (pause.kind === "out_of_fuel" && execution.steps < goal)
      pause = execution.run(goal - execution.steps);
    const output = Buffer.from(execution.host.output.collect()).toString();
    const snapshot = execution.snapshot();
    sights.push({ pause, output, snapshot, place: execution.place(), view: execution.inspect() });
    if (pause.kind !== "out_of_fuel") break;
    if (sights.length % 4 === 0) execution = start(snapshot);
  }
  return { sights, steps: execution.steps };
}

function countPlainSteps(id, action) {
  const { prototype } = MACHINES[id];
  const { step } = prototype;
  let count = 0;
  prototype.step = function (...parameters) {
    count++;
    return step.apply(this, parameters);
  };
  try {
    action();
  } finally {
    prototype.step = step;
  }
  return count;
}

/** Returns how many steps were taken in sprints. */
function expectSprintsToAgree(id, source, fuels, options = {}) {
  const plain = observe(withWarmUp(id, NEVER), source, fuels, options);
  const compare = () => expect(observe(withWarmUp(id, 0), source, fuels, options)).toEqual(plain);
  return plain.steps - countPlainSteps(id, compare);
}

const FUELS = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 200 })), {
  minLength: 6,
  maxLength: 14,
});
const MEMORY = fc.oneof(fc.integer({ min: 30, max: 500 }), fc.constant(4000), fc.constant(4000));

describe.each(["lain", "aeav", "lnlang"])("%s", (id) => {
  test.each([
    ["integer programs", INTEGER_PROGRAMS[id], INTEGER_INPUTS, 1 / 4],
    ["programs of every kind", PROGRAMS[id], INPUTS, 1 / 50],
  ])("sprints and plain steps agree on %s, at any fuel", (_name, programs, inputs, minShare) => {
    let sprintingRunCount = 0;
    fc.assert(
      fc.property(programs, FUELS, inputs, MEMORY, (source, fuels, input, maxMemoryBytes) => {
        if (expectSprintsToAgree(id, source, fuels, { input, maxMemoryBytes }) >= 30) sprintingRunCount++;
      }),
      RUNS,
    );
    expect(sprintingRunCount).toBeGreaterThan(RUNS.numRuns * minShare);
  });
});

const LOOPS = [
  ["lain", "a computed goto", "i = 0;\ni = i + 1;\nk = i min 1;\ngoto k;"],
  ["lain", "a label", 'i = 0;\n:top;\ni = i - 1;\ngoto "top";'],
  ["lain", "a line that is swapped", 'i = 0;\nline 3 "never run;";\nline 3 "i = i + 1;";\n?\ngoto 1;'],
  ["aeav", "a condition", "i = 0 k = 0 loopi i = i add 1 if i mod 3 = 0 k = k sub i ;loopi"],
  ["aeav", "a parameter", "new f (a) loopi a = a mul 3 mod 1001 ;loopi ;f x = 1 f x"],
  ["lnlang", "an assert and a jump", "1 !nop()\n2 !nop()\n3 lt(2, 1)\n4 assert(3)\n5 stop()\n1"],
  ["lnlang", "calls", "1 nop()\n2 call(8) !call(9)\n1\n8 call(9) get(9)\n9 !nop()"],
];

test.each(LOOPS)("%s: a loop with %s is nearly all sprints", (id, _name, source) => {
  expect(expectSprintsToAgree(id, source, [20_000])).toBeGreaterThan(19_900);
  expect(countPlainSteps(id, () => observe(findLanguage(id), source, [20_000], {}))).toBeLessThan(3000);
});

test.each(LOOPS.filter(([id]) => id !== "lain"))(
  "%s: a short run with %s plans nothing",
  (id, _name, source) => {
    expect(countPlainSteps(id, () => observe(findLanguage(id), source, [900], {}))).toBe(900);
  },
);

test.each([
  ["lain", "a sum that passes 2^53", `a = 0;\na = a + ${MAX - 9};\na = a + 1;\ngoto 2;`],
  ["lain", "a label that moves", ':x;\nline 0 ";";\nline 3 ":x;";\n;\nline 3 ";";\nline 0 ":x;";\ngoto "x";'],
  ["lain", "a label that is written over", 'line 3 ":x;";\ngoto "x";\n?\n?\nline 3 ";";\ngoto "x";\ngoto 0;'],
  ["lnlang", "last calls within last calls", "1 input()\n2 get(1) call(8)\n1\n8 call(9)\n9 !nop()"],
  ["lnlang", "a jump that lands on an empty line out of order", "1 !nop()\n5\n9 stop()\n6\n20 !nop()"],
  ["lain", "a goto that sinks below 0", "a = 5;\nb = 0;\na = a - 1;\nb = a min 2;\ngoto b;"],
  ["aeav", "a product that is -0", "a = 1 loopi a = -3 mul 0 b = 0 div -2 ;loopi"],
  [
    "aeav",
    "a remainder near -2^53",
    `a = 0 b = 0 loopi b = b add 1 a = -${MAX} mod 5 add b mod -${MAX} ;loopi`,
  ],
  ["aeav", "a divisor that reaches 0", "a = 9 b = 0 loopi a = a sub 1 b = 7 mod a ;loopi"],
  [
    "lnlang",
    "a sum that passes 2^53 and comes back",
    "1 input()\n2 get(1) !nop() !nop() ~get(1)\n3 !nop()\n1",
  ],
  ["lnlang", "a last call whose line passes 2^53", "1 input()\n2 call(1)\n3 !nop()\n4 get(1) call(3)\n2"],
])("%s: %s", (id, _name, source) => {
  const input = `${MAX}\n${"0\n".repeat(99)}`;
  expect(expectSprintsToAgree(id, source, [1, 2, 3, 50, 7, 7, 7, 90], { input })).toBeGreaterThan(0);
});

test.each([
  ["lain", ';\nline 3 "a longer line;";\nline 3 ";";\n;\nline 0 ";         ";\ngoto 0;'],
  ["lnlang", "1 !nop() call(1)"],
])("%s meets every memory limit at the same step", (id, source) => {
  for (let maxMemoryBytes = 0; maxMemoryBytes < 100; maxMemoryBytes++)
    expectSprintsToAgree(id, source, [50], { maxMemoryBytes });
});
