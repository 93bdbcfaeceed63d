import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import type { SliceRequest, SliceResult } from "../runs/compute-slice.js";
import type { ThreadRequest } from "../runs/work.js";
import type { WorkKind } from "./context.js";
import { Relay } from "./relay.js";
import { describeTimeLimit } from "./timed-execution.js";

const ENTRY = new URL("../worker-thread.js", import.meta.url);
/** Metered memory is also held as a snapshot and as values in flight, beside the parsed program. */
const HEAP_PER_METERED_BYTE = 8;
const BASE_HEAP_MIB = 128;
/** The thread enforces the time limit itself. This covers parsing and snapshots, then ends it from outside. */
const WATCHDOG_GRACE_MS = 5000;

/** Where guest programs run: a thread with a heap cap and no environment. It takes one slice at a time. */
export class MachineThread {
  private thread: Worker;
  private readonly relay = new Relay();

  constructor(
    private readonly maxMemoryBytes: number,
    private readonly entry: URL = ENTRY,
  ) {
    this.thread = this.spawn();
  }

  compute(request: SliceRequest): Promise<SliceResult | Failure> {
    return this.computeFor("slice", request);
  }

  computeFor<Result>(computation: WorkKind | "slice", request: ThreadRequest): Promise<Result | Failure> {
    return this.relay.run(() => this.computeNow<Result>(computation, request));
  }

  private async computeNow<Result>(
    computation: WorkKind | "slice",
    request: ThreadRequest,
  ): Promise<Result | Failure> {
    const { maxCpuMs } = request.limits;
    const watchdog = new AbortController();
    const timer = setTimeout(
      () => watchdog.abort(),
      Math.max(0, maxCpuMs - request.cpuMs) + WATCHDOG_GRACE_MS,
    );
    try {
      this.thread.postMessage({ ...request, computation });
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
