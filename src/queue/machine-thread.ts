import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import { KeyedMutex } from "../mutex.js";
import type { SliceTimes } from "./lanes.js";
import { describeTimeLimit } from "./timed-execution.js";

/** The heap also holds the parsed program, a snapshot and temporary values, so it must exceed the metered memory. */
const HEAP_PER_METERED_BYTE = 8;
const BASE_HEAP_MIB = 128;
/** The thread enforces the time limit itself. The watchdog allows this much more for parsing and snapshots. */
const WATCHDOG_GRACE_MS = 5000;

/** What a request of any kind tells the thread's watchdog. */
export interface ThreadRequest extends SliceTimes {
  readonly limits: { readonly maxCpuMs: number };
  /** How much of `maxCpuMs` earlier slices have used. */
  readonly cpuMs: number;
}

/** `worker-thread.ts` gets these messages, and answers each with one result. */
export type ThreadMessage = ThreadRequest & { readonly computation: string };

/** Guest programs run in this thread, which has a heap cap and no environment. It takes one slice at a time. */
export class MachineThread {
  private thread: Worker;
  private readonly mutex = new KeyedMutex();

  constructor(
    private readonly maxMemoryBytes: number,
    private readonly entry: URL,
  ) {
    this.thread = this.spawn();
  }

  /** Gives a `Failure` if the thread hung or filled its heap, and had to be replaced. */
  computeFor<Result>(kind: string, request: ThreadRequest): Promise<Result | Failure> {
    return this.mutex.take("thread", () => this.computeNow<Result>({ ...request, computation: kind }));
  }

  private async computeNow<Result>(message: ThreadMessage): Promise<Result | Failure> {
    const { maxCpuMs } = message.limits;
    const watchdog = new AbortController();
    const timer = setTimeout(
      () => watchdog.abort(),
      Math.max(0, maxCpuMs - message.cpuMs) + WATCHDOG_GRACE_MS,
    );
    try {
      this.thread.postMessage(message);
      const [result] = await once(this.thread, "message", { signal: watchdog.signal });
      return result;
    } catch (error) {
      await this.thread.terminate();
      this.thread = this.spawn();
      if (watchdog.signal.aborted) return failure("time_limit", { message: describeTimeLimit(maxCpuMs) });
      if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      return failure("memory_limit", { message: "The program needs more memory than a worker can give it." });
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await this.thread.terminate();
  }

  private spawn(): Worker {
    const maxOldGenerationSizeMb = BASE_HEAP_MIB + (HEAP_PER_METERED_BYTE * this.maxMemoryBytes) / 2 ** 20;
    return new Worker(this.entry, { env: {}, resourceLimits: { maxOldGenerationSizeMb } });
  }
}
