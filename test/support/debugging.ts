import { Script } from "node:vm";
import { onTestFinished } from "vitest";
import { thinOut } from "../../src/debugger/checkpoints.js";
import { computeMove } from "../../src/debugger/compute-move.js";
import { latestStart } from "../../src/debugger/goal.js";
import { bytesOfSource } from "../../src/interpreters/kit/source-bytes.js";

export const LIMITS = {
  maxSteps: 1_000_000,
  maxCpuMs: 60_000,
  maxMemoryBytes: 2 ** 25,
  maxOutputBytes: 2 ** 20,
};

/**
 * A slice runs under a script's timeout, for which Node starts a thread. That takes far longer than a slice of a few
 * steps does. A random program never meets the timeout, and other tests cover the programs that do.
 */
export function skipScriptTimeouts() {
  const { runInContext } = Script.prototype;
  Script.prototype.runInContext = function (context) {
    return runInContext.call(this, context);
  };
  onTestFinished(() => {
    Script.prototype.runInContext = runInContext;
  });
}

/** A debugger with its checkpoints in memory. It returns a function that makes a move, slice by slice. */
export function debuggerOf(
  languageId,
  source,
  { input = "", hasInputEnded = true, seed = 0, sliceMs = 250, maxStoredBytes = 2 ** 26, ...limits } = {},
) {
  const stored = new Map();
  return (askedGoal) => {
    for (let goal = askedGoal, cpuMs = 0; ; ) {
      const checkpoint = stored.get(
        Math.max(...[...stored.keys()].filter((step) => step <= latestStart(goal))),
      );
      const result = computeMove({
        languageId,
        source: bytesOfSource(source),
        seed,
        limits: { ...LIMITS, ...limits },
        goal,
        checkpoint,
        input: Buffer.from(input).subarray(checkpoint?.inputReadBytes),
        hasInputEnded,
        cpuMs,
        sliceMs,
      });
      if (result.kind !== "computed") throw new Error(`The move ended with ${result.kind}.`);
      for (const taken of result.checkpoints) {
        stored.set(taken.step, taken);
        const sizes = [...stored.values()].map(({ step, state }) => ({ step, bytes: state.length }));
        const kept = thinOut(sizes, taken.step, maxStoredBytes).map(({ step }) => step);
        for (const step of stored.keys()) if (!kept.includes(step)) stored.delete(step);
      }
      if (result.frame) return { ...result, usedCheckpoint: checkpoint };
      ({ goal, cpuMs } = result);
    }
  };
}

export const frameAt = (languageId, source, step, options) =>
  debuggerOf(languageId, source, options)({ kind: "step", step }).frame;
