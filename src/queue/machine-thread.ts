import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import type { Upload } from "../interpreters/own/interpreter.js";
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
  /** Whose task this is. */
  readonly userId?: string;
}

/** `worker-thread.ts` gets these messages, and answers each with one result. */
export type ThreadMessage = ThreadRequest & { readonly computation: string };

/** Before its result, a thread may ask for an own language's upload. It waits for an `UploadAnswer`. */
export interface UploadQuestion {
  readonly wantedUploadId: string;
}

export interface UploadAnswer {
  /** A deleted upload is undefined. */
  readonly upload: Upload | undefined;
}

/** Guest programs run in this thread, which has a heap cap and no environment. It takes one slice at a time. */
export class MachineThread {
  private thread: Worker | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  private hasLoadedMuch = false;
  private enginesUntilMs = 0;
  private readonly mutex = new KeyedMutex();

  /** A background thread starts with its first slice, ends when it is idle, and gives way to all other work. */
  constructor(
    private readonly maxMemoryBytes: number,
    private readonly entry: URL,
    private readonly isBackground = false,
    private readonly findUpload?: (languageId: string) => Promise<Upload | undefined>,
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
    // The watchdog runs only while the thread has the turn, so that a slow database is no program's fault.
    async function exchange(sent: ThreadMessage | UploadAnswer): Promise<Result & Partial<UploadQuestion>> {
      const timeoutMs = Math.max(0, maxCpuMs - message.cpuMs) + WATCHDOG_GRACE_MS;
      const timer = setTimeout(() => watchdog.abort(), timeoutMs);
      try {
        thread.postMessage(sent);
        return (await once(thread, "message", { signal: watchdog.signal }))[0];
      } finally {
        clearTimeout(timer);
      }
    }
    try {
      let result = await exchange(message);
      while (result.wantedUploadId !== undefined)
        result = await exchange({ upload: await this.findUpload?.(result.wantedUploadId) });
      const { hasLoadedMuch = false, engineUseMs } = result as SliceReport;
      this.hasLoadedMuch ||= hasLoadedMuch;
      if (engineUseMs !== undefined) this.enginesUntilMs = performance.now() + engineUseMs;
      return result;
    } catch (error) {
      await this.close();
      if (!isBackground) this.thread = this.spawn();
      if (watchdog.signal.aborted) return failure("time_limit", { message: describeTimeLimit(maxCpuMs) });
      if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      return HEAP_FULL;
    } finally {
      const idleMs = Math.max(MAX_IDLE_MS, this.enginesUntilMs - performance.now());
      if (isBackground || this.hasLoadedMuch)
        this.idleTimer = setTimeout(() => this.retire(), idleMs).unref();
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
    this.enginesUntilMs = 0;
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
