import { expect, onTestFinished, test, vi } from "vitest";
// Built, because it starts a thread from a file beside it.
import { MachineThread } from "../../dist/internal/queue/machine-thread.js";
import { THREAD_ENTRY } from "../../dist/internal/worker.js";

const request = (source) => ({
  languageId: "aeav",
  source: Buffer.from(source),
  seed: 0,
  limits: { maxSteps: 100, maxCpuMs: 100_000, maxMemoryBytes: 1000, maxOutputBytes: 1000 },
  snapshot: null,
  input: new Uint8Array(),
  hasInputEnded: true,
  cpuMs: 0,
  sliceMs: 100,
});

/** No interpreter is known to hang or leak, so this stands in for one that does. */
const UNRULY = new URL(
  `data:text/javascript,${encodeURIComponent(`
    import { parentPort } from "node:worker_threads";
    parentPort.on("message", ({ source }) => {
      const order = Buffer.from(source).toString();
      const hoard = [];
      while (order === "hang");
      while (order === "leak") hoard.push({ index: hoard.length });
      if (order === "throw") throw new Error("a bug");
      parentPort.postMessage({ environment: Object.keys(process.env) });
    });`)}`,
);

function openThread(entry = THREAD_ENTRY) {
  const thread = new MachineThread(1000, entry);
  onTestFinished(() => thread.close());
  return thread;
}

test("a slice is computed in the thread", async () => {
  const { pause, output } = await openThread().computeFor("run", request("out 6 mul 7"));
  expect([pause.kind, Buffer.from(output).toString()]).toEqual(["halted", "42"]);
});

test.each([
  ["hang", "time_limit"],
  ["leak", "memory_limit"],
])(
  "a machine that would %s is ended, and a new thread with no environment takes over",
  async (order, status) => {
    const thread = openThread(UNRULY);
    const slice = request(order);
    // Only the hang has a short time limit, so that nothing else can meet the watchdog on a slow machine.
    if (order === "hang") slice.limits.maxCpuMs = 100;
    expect(await thread.computeFor("run", slice)).toMatchObject({ kind: "failed", status });
    expect(await thread.computeFor("run", request(""))).toEqual({ environment: [] });
  },
);

test("only a thread that has loaded much is replaced when it is idle", async () => {
  const counting = `
    import { parentPort } from "node:worker_threads";
    let count = 0;
    parentPort.on("message", ({ hasLoadedMuch }) => parentPort.postMessage({ count: ++count, hasLoadedMuch }));`;
  const thread = openThread(new URL(`data:text/javascript,${encodeURIComponent(counting)}`));
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const counts = [];
  for (const hasLoadedMuch of [false, true, false, false]) {
    counts.push((await thread.computeFor("run", { ...request(""), hasLoadedMuch })).count);
    vi.runAllTimers();
  }
  expect(counts).toEqual([1, 2, 1, 2]);
});

test("a bug is not blamed on the program", async () => {
  await expect(openThread(UNRULY).computeFor("run", request("throw"))).rejects.toThrow("a bug");
});
