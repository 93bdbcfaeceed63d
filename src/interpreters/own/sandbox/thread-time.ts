import { existsSync, readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** On Linux this file starts with the nanoseconds that the reading thread has had a core, up to the last tick. */
const THREAD_TIMES_PATH = "/proc/thread-self/schedstat";

/** Machine threads compute side by side, and one must not use up the time limit of another's program. */
const hasThreadTimes = !isMainThread && existsSync(THREAD_TIMES_PATH);
let engineMs = 0;

/** Gives the time that this thread, and engine threads on its behalf, have computed. It is 0 if the system does not tell. */
export function readThreadMs(): number {
  return hasThreadTimes ? engineMs + Number.parseInt(readFileSync(THREAD_TIMES_PATH, "latin1"), 10) / 1e6 : 0;
}

export function countEngineTime(ms: number): void {
  engineMs += ms;
}
