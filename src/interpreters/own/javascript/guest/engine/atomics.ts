// This build of QuickJS has no Atomics. Programs call `wait` to sleep, and the package that formats values needs the name.
import { sleep } from "../system/world.js";

function wait(cells: Int32Array, index: number, value: number, timeoutMs: number = Infinity): string {
  if (cells[index] !== value) return "not-equal";
  if (timeoutMs === Infinity)
    throw new Error("Atomics.wait would wait for ever, since there is only one thread.");
  sleep(timeoutMs);
  return "timed-out";
}

Object.assign(globalThis, { Atomics: { wait } });
