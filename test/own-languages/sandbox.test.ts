// What holds for every engine: exact steps, limits, crashes and threads. The guests here are tiny WASI modules.
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { Outgrown } from "../../src/interpreters/host/meter.js";
import { languageOfId } from "../../src/interpreters/registry.js";
import { ENGINE_THREAD_BYTES, MAX_RESIDENT_ENGINE_BYTES } from "../../src/queue/engine-residents.js";
import { TimedExecution } from "../../src/queue/timed-execution.js";
import { interpreterOf, loadOnEngine, runEngine } from "../support/engines.js";
import { until } from "../support/wait.js";
import { parrot, wasiModule } from "../support/wasi-modules.js";

const PAGE = 2 ** 16;
const on = (...parts) => interpreterOf("wasi", wasiModule(...parts));
const HELLO = '(data (i32.const 64) "hello")';
const SAY_HELLO = "(call $write (i32.const 1) (i32.const 64) (i32.const 5))";
const FOR_EVER = "(loop $again (br $again))";
const PARROT = interpreterOf("wasi", parrot(50));

describe("a run depends only on its program, seed and input", () => {
  const whole = runEngine(PARROT, "", { input: "one\ntwo\nend" });

  test.each([1, 7, 1000])("at a fuel of %i", (fuel) => {
    expect(whole.output).toMatch(/^[A-P]one\ntwo\nend$/);
    expect(runEngine(PARROT, "", { input: "one\ntwo\nend", fuel })).toEqual(whole);
  });

  test.each([[["one\n", "two\n", "end"]], [[..."one\ntwo\nend"]], [["on", "e\ntwo\ne", "nd"]]])(
    "with its input in the pieces %j",
    (input) => expect(runEngine(PARROT, "", { input })).toEqual({ ...whole, prompts: expect.any(Array) }),
  );

  test("in a module that is compiled anew", () => {
    expect(runEngine(interpreterOf("wasi", parrot(50)), "", { input: "one\ntwo\nend" })).toEqual(whole);
  });

  test("and the seed decides its random numbers", () => {
    const letters = new Set(Array.from({ length: 12 }, (_, seed) => runEngine(PARROT, "", { seed }).output));
    expect(letters.size).toBeGreaterThan(4);
  });
});

test("a machine takes exactly the fuel that it is given, even in the middle of a call", () => {
  const execution = loadOnEngine(on(`(loop $again ${SAY_HELLO} (br $again))`, HELLO));
  const steps = [0, 1, 50, 49, 1000].map((fuel) => execution.run(fuel) && execution.steps);
  execution.close();
  expect(steps).toEqual([0, 1, 51, 100, 1100]);
});

test("a wait shows the output so far, and counts only the input that was read", () => {
  const execution = loadOnEngine(PARROT);
  execution.host.input.feed(Buffer.from("one\ntw"));
  expect(execution.run(10 ** 6).kind).toBe("needs_input");
  expect([execution.host.output.collect().length, execution.host.input.readBytes]).toEqual([5, 4]);
  execution.close();
});

test("the large lane has room for two conversations in Python beside the one that computes", () => {
  const execution = loadOnEngine(interpreterOf("python", "import re, argparse\ninput()"));
  expect(execution.run(10 ** 9).kind).toBe("needs_input");
  execution.close();
  expect(Math.floor(MAX_RESIDENT_ENGINE_BYTES / (execution.heldBytes + ENGINE_THREAD_BYTES))).toBe(2);
});

test("standard error is kept apart from the output", () => {
  const both = on(`${SAY_HELLO} (call $write (i32.const 2) (i32.const 64) (i32.const 4))`, HELLO);
  expect(runEngine(both)).toMatchObject({ status: "ok", output: "hello", errors: "hell" });
});

describe("limits", () => {
  test("a program may take exactly its steps", () => {
    const { steps } = runEngine(PARROT);
    expect(runEngine(PARROT, "", { maxSteps: steps }).status).toBe("ok");
    expect(runEngine(PARROT, "", { maxSteps: steps - 1 })).toMatchObject({
      status: "step_limit",
      steps: steps - 1,
    });
  });

  test("output is cut at the limit", () => {
    const hello = on(SAY_HELLO, HELLO);
    expect(runEngine(hello, "", { maxOutputBytes: 5 }).status).toBe("ok");
    expect(runEngine(hello, "", { maxOutputBytes: 4 })).toMatchObject({
      status: "output_limit",
      output: "hell",
    });
  });

  test("memory may grow up to the limit, and may not start above it", () => {
    const statusOf = (pages, maxMemoryBytes) =>
      runEngine(on(`(drop (memory.grow (i32.const ${pages})))`), "", { maxMemoryBytes }).status;
    expect(statusOf(3, 4 * PAGE)).toBe("ok");
    expect([statusOf(4, 4 * PAGE), statusOf(-1, 4 * PAGE), statusOf(0, PAGE - 1)]).toEqual(
      Array(3).fill("memory_limit"),
    );
  });

  test("the time limit ends a loop, and keeps its output", () => {
    const execution = loadOnEngine(on(`${SAY_HELLO} ${FOR_EVER}`, HELLO), "", { maxSteps: 2 ** 53 - 1 });
    const timed = new TimedExecution(execution, 200, 0);
    let pause = timed.runFor(1000);
    while (pause.kind === "out_of_fuel") pause = timed.runFor(1000);
    expect([pause.status, execution.host.output.collect().length]).toEqual(["time_limit", 5]);
  });

  test("an engine outgrows a small lane before its interpreter is asked for", () => {
    const limits = { maxSteps: 1, maxMemoryBytes: PAGE, maxOutputBytes: 1, maxHeldBytes: 64 * PAGE };
    expect(() => new Execution(languageOfId("moo@wasi.00"), "", 1, limits)).toThrow(Outgrown);
  });
});

describe("a crash is a plain error", () => {
  test.each([
    ["(call $proc_exit (i32.const 3))", "exited with status 3"],
    ["(call $proc_exit (i32.const -1))", "exited with status -1"],
    ["unreachable", "it gave up"],
    ["(drop (i32.load (i32.const -4)))", "memory that is not its own"],
    ["(drop (i32.div_u (i32.const 1) (local.get $n)))", "divided by zero"],
    ["(drop (i32.rem_s (i32.const 1) (local.get $n)))", "divided by zero"],
    ["(drop (i32.trunc_f32_s (f32.const 1e30)))", "too large"],
    ["(call_indirect (i32.const 0))", "bad function pointer"],
    ["(call_indirect (i32.const 9))", "bad function pointer"],
  ])("%s", (code, words) => {
    expect(runEngine(on(`${SAY_HELLO} ${code}`, `${HELLO} (table 1 funcref)`))).toMatchObject({
      status: "runtime_error",
      message: expect.stringContaining(words),
      output: "hello",
    });
  });

  test("but status 0 is none", () => {
    expect(runEngine(on("(call $proc_exit (i32.const 0)) unreachable")).status).toBe("ok");
  });

  test("which names the module's functions", () => {
    const nested = on("(call $outer)", "(func $inner unreachable) (func $outer (call $inner))");
    expect(runEngine(nested).traceback).toBe("in inner\nin outer");
  });

  test("even before the first step", () => {
    expect(runEngine(on("", '(data (i32.const 70000) "x")')).message).toContain("memory that is not its own");
  });

  test("and endless recursion ends at the same step, however V8 has compiled it by then", () => {
    const endless = on("(call $down)", "(func $down (call $down))");
    const [first, ...later] = Array.from({ length: 6 }, () => runEngine(endless));
    expect(first).toMatchObject({
      message: expect.stringContaining("nest too deeply"),
      traceback: "in down",
    });
    expect(later).toEqual(Array(5).fill(first));
  });
});

describe.runIf(process.platform === "linux")("no thread is left", () => {
  const countThreads = () => readdirSync("/proc/self/task").length;
  const loop = on(FOR_EVER);

  test.each([
    ["by an end", () => runEngine(PARROT)],
    ["by the step limit", () => runEngine(loop, "", { maxSteps: 10 })],
    [
      "by machines that are closed while they wait",
      () => {
        const waiting = [loadOnEngine(PARROT), loadOnEngine(PARROT)];
        for (const execution of waiting) execution.run(10 ** 6);
        for (const execution of waiting) execution.close();
      },
    ],
    [
      "by a machine that is interrupted",
      () => {
        const execution = loadOnEngine(loop, "", { maxSteps: 2 ** 53 - 1 });
        const stuck = { steps: 0, run: () => execution.run(2 ** 50) };
        expect(new TimedExecution(stuck, 1000, 0).tryFor(1000, 50)).toBeUndefined();
        execution.close();
      },
    ],
  ])("%s", async (_name, act) => {
    runEngine(PARROT);
    const before = countThreads();
    for (let count = 0; count < 3; count++) act();
    expect(runEngine(PARROT).status).toBe("ok");
    await until(() => countThreads() <= before);
  });
});
