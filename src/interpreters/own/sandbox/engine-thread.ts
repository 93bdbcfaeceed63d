import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { EngineInterpreter } from "../interpreter.js";
import { THREAD_STACK_MB } from "../wasm/limits.js";
import type { WasmModule } from "../wasm/web-assembly.js";
import { builtFile } from "./built-file.js";
import { Channel, openChannel } from "./channel.js";
import type { Broken, Compiled, Order, Report, Request } from "./messages.js";

const ENTRY = "internal/interpreters/own/sandbox/engine-thread-main.js";
/** A guest's memory and files lie outside the heap, which holds only our own small objects. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 2 };
/** A thread that has died cannot say so to one that is blocked. No time limit covers compiling, so this does. */
const MAX_COMPILE_MS = 60_000;
/** A paused guest stops at once, unless the machine is very busy. */
const MAX_STOP_MS = 2000;

/** Starting a thread takes longer than most programs do, so one is kept for the next run. */
let spare: EngineThread | undefined;

/** A thread in which a guest runs, as the machine thread sees it. It ends with the thread that started it. */
export class EngineThread {
  private readonly worker: Worker;
  private readonly channel: Channel<Order, Compiled | Report | Broken>;
  /** A thread stays `busy` if the wait for its answer was interrupted. */
  private state: "idle" | "paused" | "busy" = "idle";

  /** The caller must `release` the thread. */
  static take(): EngineThread {
    const thread = spare ?? new EngineThread();
    spare = undefined;
    return thread;
  }

  private constructor() {
    const [near, far] = openChannel();
    this.channel = new Channel(near);
    // The new thread then has `gc`, with which it frees each guest's memory.
    setFlagsFromString("--expose-gc");
    this.worker = new Worker(builtFile(ENTRY), {
      env: {},
      execArgv: [],
      resourceLimits: { ...HEAP_LIMITS, stackSizeMb: THREAD_STACK_MB },
      workerData: far,
      transferList: [far.port],
    });
    // A thread that dies leaves its run to meet the time limit.
    this.worker.on("error", () => {}).unref();
  }

  /** With a module that is `known`, this only makes the thread ready for its engine. */
  compile(interpreter: EngineInterpreter, known: WasmModule | undefined): Compiled {
    const request: Request = { kind: "compile", interpreter, known };
    const compiled = this.ask<Compiled>(() => this.worker.postMessage(request), MAX_COMPILE_MS);
    if (compiled === undefined) throw new Error("An engine thread did not start.");
    return compiled;
  }

  /** Blocks until the guest pauses or ends. */
  run(message: Extract<Request | Order, { kind: "start" | "go" }>): Report {
    const report = this.ask<Report>(() =>
      message.kind === "start" ? this.worker.postMessage(message) : this.channel.send(message),
    );
    if (report === undefined) throw new Error("An engine thread did not answer.");
    return report;
  }

  /** Stops any guest, and gives its last report if it was paused. */
  release(): Report | undefined {
    const last =
      this.state === "paused"
        ? this.ask<Report>(() => this.channel.send({ kind: "stop" }), MAX_STOP_MS)
        : undefined;
    if (this.state === "idle" && spare === undefined) spare = this;
    else void this.worker.terminate();
    return last;
  }

  private ask<Answer extends Compiled | Report>(send: () => void, timeoutMs?: number): Answer | undefined {
    this.state = "busy";
    send();
    const answer = this.channel.receive(timeoutMs);
    if (answer === undefined) return undefined;
    if (answer.kind === "broken") {
      void this.worker.terminate();
      throw answer.error;
    }
    const isPaused =
      answer.kind === "report" && answer.pause.kind !== "halted" && answer.pause.kind !== "failed";
    this.state = isPaused ? "paused" : "idle";
    // The cast is safe: `messages.ts` says which answer each message gets.
    return answer as Answer;
  }
}
