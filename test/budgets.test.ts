// A budget decides where and how often a program is computed, and must never change what the program does.

import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { computeJudging } from "../src/challenges/compute-judging.js";
import { computeMove } from "../src/debugger/compute-move.js";
import { bytesOfSource } from "../src/interpreters/kit/source-bytes.js";
import { LANGUAGES } from "../src/interpreters/registry.js";
import { Debts } from "../src/queue/debts.js";
import { SLOW_TURN_MS } from "../src/queue/lanes.js";
import { QuickOrder } from "../src/queue/quick-order.js";
import { takeResident } from "../src/queue/resident.js";
import { fairLimit } from "../src/queue/trim.js";
import { computeSlice } from "../src/runs/compute-slice.js";
import { readLimits } from "../src/settings/limits.js";
import { defaultWorkerCount, readCapacity, threadHeapMib } from "../src/settings/machine.js";
import { DOUBLE, prepared, proposalOf } from "./support/challenges.js";
import { frameAt, LIMITS, skipScriptTimeouts } from "./support/debugging.js";
import { INPUTS, PROGRAMS } from "./support/random-programs.js";
import { scratchFolder } from "./support/scratch.js";

const MIB = 2 ** 20;
const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 15 };
const evict = () => takeResident("another task", () => false);

afterEach(() => vi.useRealTimers());

/** Runs a program to its end as the driver would, with a new budget for each slice. It returns all that people see. */
function runUnder(budgetOf, { languageId, source, input = "", ...limits }) {
  const program = { languageId, source: bytesOfSource(source), seed: 0, limits: { ...LIMITS, ...limits } };
  const stored = { snapshot: null, inputStartByte: 0, reachedStep: undefined, cpuMs: 0 };
  const seen = { output: Buffer.alloc(0), warnings: [] };
  for (let count = 0; ; count++) {
    const unread = { input: Buffer.from(input).subarray(stored.inputStartByte), hasInputEnded: true };
    const slice = computeSlice({ ...program, ...stored, ...unread, sliceMs: 0, ...budgetOf(count) });
    if (slice.kind === "outgrown") continue;
    const newByteCount = slice.outputEndByte - seen.output.length;
    if (newByteCount > 0) seen.output = Buffer.concat([seen.output, slice.output.subarray(-newByteCount)]);
    seen.warnings.push(...slice.newWarnings);
    if (slice.pause.kind !== "out_of_fuel") return { ...seen, steps: slice.steps, pause: slice.pause };
    Object.assign(stored, { reachedStep: slice.steps, cpuMs: slice.cpuMs });
    if (slice.snapshot)
      Object.assign(stored, { snapshot: slice.snapshot, inputStartByte: slice.inputReadBytes });
  }
}

const BUDGETS = {
  stored: () => ({}),
  unstored: () => ({ maxSnapshotBytes: 0, abortAfterMs: 60_000 }),
  cramped: () => ({ maxHeldBytes: 16 }),
  resident: () => ({ residentKey: "run/1" }),
  evicted: () => evict() ?? { residentKey: "run/1" },
};

describe.each(LANGUAGES.map(({ id }) => id))("%s", (languageId) => {
  test("a run ends alike, whichever of its slices are stored, resident, evicted or outgrown", () => {
    skipScriptTimeouts();
    const plans = fc.array(fc.constantFrom(...Object.values(BUDGETS)), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(PROGRAMS[languageId], INPUTS, plans, (source, input, plan) => {
        const program = { languageId, source, input, maxSteps: 2000, maxMemoryBytes: 4000 };
        evict();
        const budgeted = runUnder((count) => (plan[count] ?? BUDGETS.resident)(), program);
        expect(budgeted).toEqual(runUnder(() => ({ sliceMs: 60_000 }), program));
      }),
      RUNS,
    );
  });

  test("a resident debugger shows what a stored one does", () => {
    skipScriptTimeouts();
    const strides = fc.array(fc.constantFrom(1, 1, 1, 0, 2, -1, 300), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(PROGRAMS[languageId], INPUTS, strides, (source, input, plan) => {
        const limits = { ...LIMITS, maxSteps: 500 };
        const request = {
          languageId,
          source: bytesOfSource(source),
          input: Buffer.from(input),
          seed: 0,
          limits,
        };
        let step = 0;
        evict();
        for (const stride of plan) {
          const asked = Math.max(0, step + stride);
          let move = { goal: { kind: "step", step: asked }, cpuMs: 0 };
          while (!move.frame)
            move = computeMove({
              ...request,
              ...move,
              hasInputEnded: true,
              sliceMs: 0,
              residentKey: "debug/1",
            });
          expect([move.frame, move.checkpoints]).toEqual([
            frameAt(languageId, source, asked, { input, maxSteps: 500 }),
            [],
          ]);
          step = move.frame.step;
        }
      }),
      RUNS,
    );
  });
});

describe("one slice", () => {
  const slice = (source, budget, languageId = "aeav") =>
    computeSlice({
      ...{ languageId, source: bytesOfSource(source), seed: 0, limits: LIMITS, snapshot: null, cpuMs: 0 },
      ...{ input: Buffer.alloc(0), hasInputEnded: false, sliceMs: 60_000, ...budget },
    });

  test.each([
    ["aeav", 't = "abcde"', 10],
    ["brainfuck", ">>>>+", 5],
    ["befunge93", "111@", 24],
    ["fish", "111;", 24],
  ])("%s: %s fits %i bytes, and outgrows one fewer", (languageId, source, bytes) => {
    const kinds = [bytes, bytes - 1].map((maxHeldBytes) => slice(source, { maxHeldBytes }, languageId).kind);
    expect(kinds).toEqual(["computed", "outgrown"]);
  });

  test("a snapshot is stored at its budget, and not one byte past it", () => {
    const bytes = slice("x = _input_", {}).snapshot.length;
    const sizes = [bytes, bytes - 1].map(
      (maxSnapshotBytes) => slice("x = _input_", { maxSnapshotBytes }).savedBytes,
    );
    expect(sizes).toEqual([bytes, 0]);
  });

  test("replaying does not count against the time limit", () => {
    const source = "loop 300000 ;loop x = _input_";
    const { steps } = slice(source, {});
    // On this clock, time passes only when someone looks at it.
    const limits = { ...LIMITS, maxCpuMs: 1e9 };
    let nowMs = 0;
    vi.spyOn(performance, "now").mockImplementation(() => (nowMs += 1000));
    vi.spyOn(process, "cpuUsage").mockReturnValue({ user: 1e15, system: 0 });
    const again = (reachedStep) => slice(source, { limits, sliceMs: 1e9, cpuMs: 1, reachedStep }).cpuMs;
    const [replayedMs, firstMs] = [again(steps), again(0)];
    vi.restoreAllMocks();
    expect(replayedMs).toBeLessThan(firstMs / 20);
  });
});

describe("a judging's progress", () => {
  const OUTPUT_BYTES = 2 ** 15;
  const code = (text) => `t = " " loop 15 t = "[t][t]" ;loop out "${text}[t]"`;
  const cases = Array.from({ length: 20 }, (_, index) => ({ input: String(index), output: "4" }));
  const proposal = (fields) => ({ kind: "proposal", proposal: proposalOf({ ...DOUBLE, ...fields }) });

  test.each([
    [
      "inputs that a generator repeats",
      () =>
        proposal({
          generator: { language: "aeav", code: code("1"), count: 20 },
          reference: { language: "aeav", code: "out 4" },
          tests: [],
        }),
      "prepared",
    ],
    [
      "a reference solution's right answers",
      () => proposal({ examples: cases, tests: [], reference: { language: "aeav", code: code("4") } }),
      "prepared",
    ],
    [
      "an entry's right answers",
      () => ({
        ...prepared({ ...DOUBLE, examples: cases, tests: [] }),
        kind: "entry",
        entry: { language: "aeav", code: code("4") },
      }),
      "passed",
    ],
  ])("does not grow with %s", (_name, subjectOf, conclusion) => {
    const request = {
      subject: subjectOf(),
      limits: LIMITS,
      cpuMs: 0,
      sliceMs: 0,
      residentKey: "challenge/1",
    };
    const sizes = [];
    let result = computeJudging({ ...request, progress: null });
    for (; result.kind === "unfinished"; result = computeJudging({ ...request, progress: result.progress }))
      sizes.push(result.progress.length);
    expect([result.kind, sizes.length > 15]).toEqual([conclusion, true]);
    expect(Math.max(...sizes)).toBeLessThan(2 * OUTPUT_BYTES);
  });
});

describe("turns", () => {
  /** Goes round a lane in order, and adds up what each person's jobs cost. */
  function shares(tasks) {
    const [debts, spent, counts] = [new Debts(), {}, new Map()];
    for (const [userId] of tasks) counts.set(userId, (counts.get(userId) ?? 0) + 1);
    for (let round = 0; round < 2000; round++)
      for (const [userId, costMs] of tasks) {
        if (!debts.takeTurn(userId, counts)) continue;
        debts.charge(userId, costMs);
        spent[userId] = (spent[userId] ?? 0) + costMs;
      }
    return spent;
  }

  test("people get the same time, however many jobs they have and whatever each costs", () => {
    const spent = shares([["modest", SLOW_TURN_MS], ["long", 15_000], ...Array(10).fill(["many", 900])]);
    expect(spent.long / spent.modest).toBeCloseTo(1, 1);
    expect(spent.many / spent.modest).toBeCloseTo(1, 1);
  });

  test("someone who is alone never waits, whatever they owe", () => {
    expect(shares([["alone", 15_000]])).toEqual({ alone: 2000 * 15_000 });
  });
});

describe("the order of quick jobs", () => {
  async function orderOf(maxWaiting, userIds) {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const [order, events] = [new QuickOrder(maxWaiting), []];
    order.charge("heavy", 1000);
    order.charge("heavier", 2000);
    order.charge("light", 5);
    await order.enter();
    for (const userId of userIds)
      void order.enter(async () => userId).then((hasTurn) => events.push(hasTurn ? userId : `no ${userId}`));
    await vi.runAllTimersAsync();
    for (const _ of userIds) {
      order.release();
      await tick();
    }
    return events;
  }

  test("takes the lightest users first, and those in the order in which they came", async () => {
    expect(await orderOf(4, ["heavier", "heavy", "light", "new"])).toEqual([
      "light",
      "new",
      "heavy",
      "heavier",
    ]);
  });

  test("turns away a heavy user's job when it is crowded, and never a light user's", async () => {
    expect(await orderOf(1, ["light", "heavy", "new"])).toEqual(["no heavy", "light", "new"]);
  });
});

test.each([
  [15, Number.POSITIVE_INFINITY],
  [14, 8],
  [9, 4],
  [2, 0],
])("people with 1, 9 and 5 fit a total of %i at a limit of %d", (total, limit) => {
  expect(fairLimit([1, 9, 5], total)).toBe(limit);
});

describe("the defaults", () => {
  function capacityWith(files) {
    const root = scratchFolder();
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), `${text}\n`);
    }
    return readCapacity(root);
  }

  test("follow the tightest cgroup above the process, in either version", () => {
    const version2 = capacityWith({
      "proc/self/cgroup": "0::/system.slice/tarpit.service",
      "sys/fs/cgroup/system.slice/memory.max": 300 * MIB,
      "sys/fs/cgroup/system.slice/cpu.max": "max 100000",
      "sys/fs/cgroup/system.slice/tarpit.service/memory.max": "max",
      "sys/fs/cgroup/system.slice/tarpit.service/cpu.max": "50000 100000",
    });
    const version1 = capacityWith({
      "proc/self/cgroup": "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc",
      "sys/fs/cgroup/memory/memory.limit_in_bytes": 300 * MIB,
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": 50_000,
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": 100_000,
    });
    expect([version2, version1]).toEqual(Array(2).fill({ cores: 0.5, memoryBytes: 300 * MIB }));
    expect(capacityWith({})).toEqual({ cores: availableParallelism(), memoryBytes: totalmem() });
  });

  test.each([
    [8, 1199, 1],
    [8, 1200, 2],
    [2, 9999, 1],
    [0.5, 100, 1],
  ])("give %d cores and %i MiB %i workers", (cores, mib, count) => {
    expect(defaultWorkerCount({ cores, memoryBytes: mib * MIB })).toBe(count);
  });

  test("give the large thread a smaller heap where memory is short, and storage a part of the disk", () => {
    const heaps = [1024, 400].map((mib) => threadHeapMib(32 * MIB, { cores: 1, memoryBytes: mib * MIB }));
    expect([...heaps, readLimits({}, 400 * MIB).totalStoredBytes / MIB]).toEqual([256, 100, 100]);
  });
});
