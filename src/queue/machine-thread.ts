import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import { KeyedMutex } from "../mutex.js";
import { threadHeapMib } from "../settings/machine.js";
import type { SliceBudget, SliceReport } from "./slice-budget.js";
import { describeTimeLimit } from "./timed-execution.js";

/** Machines make little short-lived garbage, so V8's default of 48 MiB for it would mostly be waste. */
const YOUNG_HEAP_MIB = 3;
/** Most replies to a resident machine come within this time, and a new thread starts in a fraction of a second. */
const MAX_IDLE_MS = 20_000;
/** The thread enforces the time limit itself. The watchdog allows this much more for parsing and snapshots. */
const WATCHDOG_GRACE_MS = 5000;

export const HEAP_FULL: Failure = failure("memory_limit", {
  message: "The program needs more memory than a worker can give it.",
});

/** What a request of any kind tells the thread's watchdog. */
export interface ThreadRequest extends SliceBudget {
  readonly limits: { readonly maxCpuMs: number };
  /** How much of `maxCpuMs` earlier slices have used. */
  readonly cpuMs: number;
}

/** `worker-thread.ts` gets these messages, and answers each with one result. */
export type ThreadMessage = ThreadRequest & { readonly computation: string };

/** Guest programs run in this thread, which has a heap cap and no environment. It takes one slice at a time. */
export class MachineThread {
  private thread: Worker | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  private hasLoadedMuch = false;
  private readonly mutex = new KeyedMutex();

  /** A background thread starts with its first slice, ends when it is idle, and gives way to all other work. */
  constructor(
    private readonly maxMemoryBytes: number,
    private readonly entry: URL,
    private readonly isBackground = false,
  ) {
    if (!isBackground) this.thread = this.spawn();
  }

  /** Gives a `Failure` if the thread hung or filled its heap, and had to be replaced. */
  computeFor<Result>(kind: string, request: ThreadRequest): Promise<Result | Failure> {
    return this.mutex.take("thread", () => this.computeNow<Result>({ ...request, computation: kind }));
  }

  private async computeNow<Result>(message: ThreadMessage): Promise<Result | Failure> {
    clearTimeout(this.idleTimer);
    this.thread ??= this.spawn();
    const { thread, isBackground } = this;
    const { maxCpuMs } = message.limits;
    const watchdog = new AbortController();
    const timer = setTimeout(
      () => watchdog.abort(),
      Math.max(0, maxCpuMs - message.cpuMs) + WATCHDOG_GRACE_MS,
    );
    try {
      thread.postMessage(message);
      const [result] = await once(thread, "message", { signal: watchdog.signal });
      this.hasLoadedMuch ||= (result as SliceReport).hasLoadedMuch === true;
      return result;
    } catch (error) {
      await this.close();
      if (!isBackground) this.thread = this.spawn();
      if (watchdog.signal.aborted) return failure("time_limit", { message: describeTimeLimit(maxCpuMs) });
      if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      return HEAP_FULL;
    } finally {
      clearTimeout(timer);
      if (isBackground || this.hasLoadedMuch)
        this.idleTimer = setTimeout(() => this.retire(), MAX_IDLE_MS).unref();
    }
  }

  /** Only ending a thread gives back the memory of what it has loaded. */
  private retire(): Promise<void> {
    const closing = this.close();
    if (!this.isBackground) this.thread = this.spawn();
    return closing;
  }

  async close(): Promise<void> {
    const { thread } = this;
    clearTimeout(this.idleTimer);
    this.thread = undefined;
    this.hasLoadedMuch = false;
    await thread?.terminate();
  }

  private spawn(): Worker {
    const resourceLimits = {
      maxOldGenerationSizeMb: threadHeapMib(this.maxMemoryBytes),
      maxYoungGenerationSizeMb: YOUNG_HEAP_MIB,
    };
    const thread = new Worker(this.entry, { env: {}, resourceLimits, workerData: this.isBackground });
    // A thread that dies between slices has nobody waiting for it, and the next slice starts a new one.
    return thread
      .on("error", () => {})
      .once("exit", () => {
        if (this.thread === thread) this.thread = undefined;
      });
  }
}
