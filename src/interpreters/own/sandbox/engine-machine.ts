import type { Host } from "../../host/host.js";
import type { View } from "../../kit/view.js";
import type { Machine, Pause } from "../../machine.js";
import type { WasmModule } from "../wasm/web-assembly.js";
import { EngineThread } from "./engine-thread.js";
import type { Go, Report, World } from "./messages.js";
import { countEngineTime } from "./thread-time.js";

/** Both threads have a copy of an interpreter's files, and a WASI module is also compiled to several times its size. */
const HELD_PER_FILE_BYTE = { python: 2, javascript: 2, wasi: 8 } as const;

/** Stands for a guest that runs in an engine thread. The guest cannot be written down, so only replay rebuilds it. */
export class EngineMachine implements Machine<undefined> {
  readonly kind = "machine";
  private guestBytes = 0;
  /** A machine has a thread from its first step until it ends or is closed. */
  private thread: EngineThread | undefined;
  private isClosed = false;
  private sentInputBytes = 0;

  constructor(
    private readonly module: WasmModule,
    private readonly world: World,
    private readonly host: Host,
  ) {}

  get heldBytes(): number {
    const { files, engine } = this.world.interpreter;
    const fileBytes = [...files.values()].reduce((sum, { length }) => sum + length, 0);
    return this.guestBytes + HELD_PER_FILE_BYTE[engine] * fileBytes;
  }

  run(fuel: number): Pause {
    if (this.isClosed) throw new Error("A machine was run after it had been closed.");
    const { input, meter } = this.host;
    const go: Go = {
      kind: "go",
      lastStep: Math.min(meter.steps + fuel, Number.MAX_SAFE_INTEGER),
      newInput: input.copyFrom(this.sentInputBytes),
      hasInputEnded: input.isRestReady(),
    };
    this.sentInputBytes = input.fedBytes;
    const isFirst = this.thread === undefined;
    this.thread ??= EngineThread.take();
    const report = this.thread.run(
      isFirst ? { kind: "start", module: this.module, world: this.world, go } : go,
    );
    this.take(report);
    if (report.pause.kind === "halted" || report.pause.kind === "failed") this.close();
    return report.pause;
  }

  close(): void {
    const { thread } = this;
    [this.thread, this.isClosed] = [undefined, true];
    const last = thread?.release();
    if (last !== undefined) this.take(last);
  }

  snapshot(): undefined {
    return undefined;
  }

  restore(): void {
    throw new Error("An engine's machine has no snapshot.");
  }

  locate(): undefined {
    return undefined;
  }

  place(): number {
    return 0;
  }

  inspect(): View {
    return { panels: [] };
  }

  private take(report: Report): void {
    const { input, output, errors, meter } = this.host;
    meter.restore({ steps: report.steps, memoryBytes: 0 });
    input.skipBytes(report.inputReadBytes - input.readBytes);
    output.writeBytes(report.output);
    errors.write(report.errors);
    countEngineTime(report.threadMs);
    this.guestBytes = report.heldBytes;
  }
}
