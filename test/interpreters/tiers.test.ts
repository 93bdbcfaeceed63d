import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { FastTier } from "../../src/interpreters/befunge93/fast/tier.js";
import { befunge93 } from "../../src/interpreters/befunge93/index.js";
import { BefungeMachine } from "../../src/interpreters/befunge93/machine.js";
import { compileRegion } from "../../src/interpreters/brainfuck/fast/compile.js";
import {
  CompiledProgram,
  loadCompiled,
  MAX_CACHED_PROGRAMS,
  MAX_COMPILED_WEIGHT,
} from "../../src/interpreters/brainfuck/fast/compiled-program.js";
import {
  findRegions,
  MAX_REGION_DEPTH,
  MAX_REGION_WEIGHT,
} from "../../src/interpreters/brainfuck/fast/regions.js";
import { brainfuck } from "../../src/interpreters/brainfuck/index.js";
import { BrainfuckMachine } from "../../src/interpreters/brainfuck/machine.js";
import { parse } from "../../src/interpreters/brainfuck/parse.js";
import { Execution } from "../../src/interpreters/execution.js";
import { executeUpTo } from "../support/execute.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 400) };
const NEVER = Number.POSITIVE_INFINITY;

/** The language with its warm-up changed. As in a worker, compiled code outlives a slice. */
const WITH_WARM_UP = {
  brainfuck(source, warmUp) {
    const compiled = new CompiledProgram(parse(source), warmUp);
    return { ...brainfuck, load: (_, host) => new BrainfuckMachine(compiled, host) };
  },
  befunge93: (source, warmUp) => ({
    ...befunge93,
    load: (_, host) => new BefungeMachine(source, host, warmUp),
  }),
};

/** All that can be seen of a run at its end. Every third slice goes on in a new machine. */
function observe(language, source, fuels, { input = "", ...limits }) {
  const output = [];
  const start = (snapshot) => {
    const started = new Execution(language, source, 0, {
      maxMemoryBytes: 2 ** 25,
      maxOutputBytes: 2 ** 20,
      ...limits,
    });
    if (snapshot) started.restore(snapshot);
    started.host.input.feed(Buffer.from(input).subarray(started.host.input.readBytes));
    started.host.input.end();
    return started;
  };
  for (let slice = 1, execution = start(); ; slice++) {
    const fuel = fuels[slice % fuels.length];
    const maxSteps = execution.steps + fuel;
    const pause = execution.run(fuel);
    if (execution.steps > maxSteps) throw new Error(`It took more than ${fuel} steps.`);
    output.push(execution.host.output.collect());
    if (pause.kind !== "out_of_fuel") {
      const stdout = Buffer.concat(output).toString("latin1");
      return {
        pause,
        stdout,
        steps: execution.steps,
        state: execution.snapshot().machine,
        view: execution.inspect(),
      };
    }
    if (slice % 3 === 0 && slice < 12) execution = start(execution.snapshot());
  }
}

/** Returns how many steps the fast tier took. */
function expectTiersToAgree(id, source, fuels, options) {
  const { prototype } = id === "brainfuck" ? FastTier : FastTier;
  const { run } = prototype;
  let fastSteps = 0;
  const spy = vi.spyOn(prototype, "run").mockImplementation(function (...parameters) {
    const before = this.meter.steps;
    const result = run.apply(this, parameters);
    fastSteps += this.meter.steps - before;
    return result;
  });
  try {
    const plain = observe(WITH_WARM_UP[id](source, NEVER), source, [2 ** 30], options);
    expect(fastSteps).toBe(0);
    expect(observe(WITH_WARM_UP[id](source, 0), source, fuels, options)).toEqual(plain);
  } finally {
    spy.mockRestore();
  }
  return fastSteps;
}

// Execution samples the second half of a step limit in short runs, which only the plain tier can take.
const OPTIONS = fc.record({
  input: INPUTS,
  maxSteps: fc.constantFrom(300, 5000, 100_000, 100_000).chain((max) => fc.integer({ min: max / 2, max })),
  maxOutputBytes: fc.constantFrom(5, 500),
  maxMemoryBytes: fc.constantFrom(60, 1000, 100_000, 200_000),
});
const FUELS = fc.array(
  fc.oneof(...[40, 3000, 50_000, 100_000].map((max) => fc.integer({ min: max / 4, max }))),
  {
    minLength: 1,
  },
);

describe.each(["brainfuck", "befunge93"])("%s", (id) => {
  test("both tiers give the same output, status, steps and state at any fuel", () => {
    let fastRunCount = 0;
    // Most random brainfuck ends soon, so half of it is put in a loop that does not.
    const looped = PROGRAMS[id].map((source) =>
      id === "brainfuck" ? `+[${source.replaceAll(".", "+")}[-]+]` : source,
    );
    fc.assert(
      fc.property(fc.oneof(PROGRAMS[id], looped), FUELS, OPTIONS, (source, fuels, options) => {
        if (expectTiersToAgree(id, source, fuels, options) >= 50) fastRunCount++;
      }),
      RUNS,
    );
    expect(fastRunCount).toBeGreaterThan(RUNS.numRuns / 10);
  });
});

describe("compiled brainfuck", () => {
  const scans = [1, 2, 3, 4, 5].map((stride) => {
    const [right, left] = [">".repeat(stride), "<".repeat(stride)];
    return [`scans by ${stride}`, `+[[${right}]+[${left}]${right}]`];
  });
  test.each([
    ...scans,
    [
      "a transfer by each odd amount",
      `+[${Array.from({ length: 50 }, (_, n) => `>+++++++[${"-".repeat(2 * n + 1)}>+++<]<`).join("")}]`,
    ],
    ["a transfer to more cells than are held", `+[>-[-${">+".repeat(30)}${"<".repeat(30)}]<]`],
    ["more transfers in a row than may pass unchecked", `+[${">-[->>>>>+<<<<<]<".repeat(40)}]`],
    ["a stretch longer than may pass unchecked", `+[>${"+>-<".repeat(9000)}<]`],
    ["a run longer than may pass unchecked", `+[>${"+".repeat(35_000)}<]`],
    ["a loop too long for one region", `+[>${"+++[->+>+<<[-]]>.<".repeat(2000)}<]`],
    ["loops too deep for one region", `+[>${"+[>".repeat(100)}-[->+<]${"<-]".repeat(100)}<]`],
    [
      "the deepest entry of a region",
      `${"+[>".repeat(MAX_REGION_DEPTH - 1)}+[>+.<]${"<]".repeat(MAX_REGION_DEPTH - 1)}`,
    ],
    ["output as the last command of a region", `+[>${"+[->+<].".repeat(3000)}<]`],
  ])("%s", (_name, source) => {
    expect(
      expectTiersToAgree("brainfuck", source, [70_001, 333, 150_000], { maxSteps: 1_500_000 }),
    ).toBeGreaterThan(100_000);
  });

  test.each(["+[>+]", "+[<+]", "+[[>]+[<]+]", "+[>-[->>>+<<<]>>>]"])(
    "%s meets the memory limit at the same step",
    (source) => {
      const maxMemoryBytes = source.includes("[>]") ? 1500 : 100_000;
      const options = { maxSteps: 1e9, maxMemoryBytes };
      expect(expectTiersToAgree("brainfuck", source, [2 ** 20], options)).toBeGreaterThan(0);
      expect(observe(brainfuck, source, [2 ** 20], options).pause.status).toBe("memory_limit");
    },
  );

  test.each([
    ["a skipped loop", "+[>+-+-+-+-+-+-[+>]+-+-+-+-+-+-<]"],
    ["a scan that ends at once", `+>+>+<<[>${"+-".repeat(30)}[>]+-+-+-+-<<<]`],
    ["a loop that cannot repeat", "+[>+[+-+-+-[-]]+-+-+-<]"],
  ])("the longest way through %s never overdraws the fuel", (_name, source) => {
    const fuels = Array.from({ length: 700 }, (_, index) => index + 1);
    expect(expectTiersToAgree("brainfuck", source, fuels, { maxSteps: 600_000 })).toBeGreaterThan(10_000);
  });

  test("a region that ends in output has no entry in the next", () => {
    expect([...compileRegion(parse("+.+."), { start: 0, end: 2 }).entries.keys()]).toEqual([0]);
  });

  const entriesOf = (source) => loadCompiled(source).entries.filter((entry) => entry !== 0).length;

  test("a short run compiles nothing, and a long one does", () => {
    executeUpTo("brainfuck", "+[>+<] short", 10_000);
    expect(entriesOf("+[>+<] short")).toBe(0);
    executeUpTo("brainfuck", "+[>+<] long", 400_000);
    expect(entriesOf("+[>+<] long")).toBeGreaterThan(0);
  });

  test("the cache keeps the most recent programs and no more", () => {
    const loadOthers = (count) => Array.from({ length: count }, (_, index) => loadCompiled(`other ${index}`));
    const first = loadCompiled("kept");
    loadOthers(MAX_CACHED_PROGRAMS - 1);
    expect(loadCompiled("kept")).toBe(first);
    loadOthers(MAX_CACHED_PROGRAMS);
    expect(loadCompiled("kept")).not.toBe(first);
  });

  test.each([
    ["wide", `+[>${"[>]".repeat(80_000)}<]`],
    ["deep", `+[>+${"[".repeat(100_000)}-${"]".repeat(100_000)}<]`],
  ])("a %s program gives the compiler only small pieces, and few", (_name, source) => {
    const compiled = new CompiledProgram(parse(source), 0);
    const regions = findRegions(compiled.program);
    for (const { start } of regions) compiled.recordSteps(start, 1);
    const weights = regions
      .filter(({ start }) => compiled.regionEnteredAt(start))
      .map(({ weight }) => weight);
    expect(weights.length).toBeGreaterThan(0);
    expect(Math.max(...weights)).toBeLessThanOrEqual(MAX_REGION_WEIGHT);
    expect(weights.reduce((sum, weight) => sum + weight)).toBeLessThanOrEqual(MAX_COMPILED_WEIGHT);
  });
});

test.each([
  ["wide arithmetic", "3>:*7+:9/.:5%.:0\\-:.$v\n ^                   <"],
  ["bytes past 127 in a string", '"é"+.'],
  ["the least integer over -1", "2:*:*:*:*:*:2/*01-/@"],
  ["cells far off the playfield", "2:*:*:*:*:*:0g.:0\\g.0\\0p@"],
  ["a stack that outgrows its first memory", "\\1:::"],
])("Befunge's fast tier: %s", (_name, source) => {
  const options = { maxSteps: 3_000_000, maxMemoryBytes: 2 ** 19, maxOutputBytes: 5000 };
  expect(expectTiersToAgree("befunge93", source, [50_001], options)).toBeGreaterThan(10);
});

test("Befunge's fast tier leaves a swap that would overfill the stack to the plain one", () => {
  expectTiersToAgree("befunge93", "  \\@", [10], { maxSteps: 100, maxMemoryBytes: 8 });
});
