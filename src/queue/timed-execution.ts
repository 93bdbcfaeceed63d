import { createContext, Script } from "node:vm";
import { codeOf } from "../errors.js";
import type { Execution } from "../interpreters/execution.js";
import type { Pause } from "../interpreters/machine.js";
import { readThreadMs } from "../interpreters/own/sandbox/thread-time.js";

/** Fuel starts small and doubles while it burns quickly, so that the clock is read about this often. */
const CLOCK_INTERVAL_MS = 1;
const MIN_FUEL = 2 ** 8;
/** Each refuelling of an engine wakes two threads, which on a busy machine takes longer than a clock interval. */
const MIN_ENGINE_FUEL = 2 ** 21;
/** Compiled brainfuck burns this much fuel in about one clock interval. Slower languages never get near it. */
const MAX_FUEL = 2 ** 23;
/** How long one step may overrun the time limit before it is cut short. */
const OVERRUN_GRACE_MS = 250;

/** A thread's own time is known only up to the system's last tick. */
const MAX_TICK_MS = 10;

// A script's timeout is Node's only way to interrupt synchronous code. No guest text is in the script.
const callAction = new Script("action()");
const scriptContext = createContext();

/** Gives an execution the clock that machines lack: slices of time, and a limit on their total. */
export class TimedExecution {
  /** The fuel is kept between slices, since a fast tier cannot start on as little as the first slice begins with. */
  private fuel = MIN_FUEL;

  constructor(
    private readonly execution: Execution,
    private readonly maxCpuMs: number,
    public cpuMs: number,
    /** A slice also ends at this step. */
    private readonly lastStep: number = Number.POSITIVE_INFINITY,
  ) {}

  runFor(sliceMs: number): Pause {
    return this.tryFor(sliceMs, Number.POSITIVE_INFINITY) ?? this.failAtTimeLimit();
  }

  /** Returns undefined if a step was still going after `abortAfterMs`. The execution cannot go on after that. */
  tryFor(sliceMs: number, abortAfterMs: number): Pause | undefined {
    const stopwatch = startStopwatch();
    const leftMs = Math.max(0, this.maxCpuMs - this.cpuMs);
    const deadlineMs = performance.now() + Math.min(sliceMs, leftMs);
    const pause = interruptAfter(Math.min(abortAfterMs, leftMs + OVERRUN_GRACE_MS), () =>
      this.runUntil(deadlineMs),
    );
    this.cpuMs += stopwatch();
    return pause?.kind === "out_of_fuel" && this.cpuMs >= this.maxCpuMs ? this.failAtTimeLimit() : pause;
  }

  private failAtTimeLimit(): Pause {
    return this.execution.failHere("time_limit", describeTimeLimit(this.maxCpuMs));
  }

  private runUntil(deadlineMs: number): Pause {
    let beforeMs = performance.now();
    for (;;) {
      const stepsBefore = this.execution.steps;
      const fuel = this.execution.isOnEngine ? Math.max(this.fuel, MIN_ENGINE_FUEL) : this.fuel;
      const pause = this.execution.run(Math.min(fuel, this.lastStep - stepsBefore));
      const nowMs = performance.now();
      if (pause.kind !== "out_of_fuel" || nowMs >= deadlineMs || this.execution.steps >= this.lastStep)
        return pause;
      this.fuel = nextFuel(this.fuel, this.execution.steps - stepsBefore, nowMs - beforeMs);
      beforeMs = nowMs;
    }
  }
}

/** Scales the steps that were really taken, since a machine may pause early and leave most of its fuel unused. */
function nextFuel(fuel: number, steps: number, elapsedMs: number): number {
  const wanted =
    elapsedMs < CLOCK_INTERVAL_MS ? Math.max(fuel, 2 * steps) : (steps * CLOCK_INTERVAL_MS) / elapsedMs;
  return Math.max(MIN_FUEL, Math.min(wanted, MAX_FUEL)) | 0;
}

export function describeTimeLimit(maxCpuMs: number): string {
  return `The program was still running after ${maxCpuMs / 1000} s of computing.`;
}

/** Returns undefined if the action was still going after this time, and so was cut short. */
export function interruptAfter<Result>(timeoutMs: number, action: () => Result): Result | undefined {
  scriptContext.action = action;
  try {
    return callAction.runInContext(scriptContext, { timeout: Math.ceil(timeoutMs) });
  } catch (error) {
    if (codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    scriptContext.action = undefined;
  }
}

/**
 * Returns a function that gives the milliseconds of computing since this call. The clock also counts waiting for a
 * core, the process's CPU time also counts other threads, and the thread's own time is coarse, so the least is taken.
 */
export function startStopwatch(): () => number {
  const [startMs, startUsage, startThreadMs] = [performance.now(), process.cpuUsage(), readThreadMs()];
  return () => {
    const { user, system } = process.cpuUsage(startUsage);
    const ms = Math.min(performance.now() - startMs, (user + system) / 1000);
    return ms > MAX_TICK_MS && startThreadMs > 0
      ? Math.min(ms, readThreadMs() - startThreadMs + MAX_TICK_MS)
      : ms;
  };
}
