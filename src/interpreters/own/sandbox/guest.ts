import { Host } from "../../host/host.js";
import { MAX_SEED } from "../../host/random.js";
import { catchFault } from "../../kit/diagnostic.js";
import { NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../../machine.js";
import { FileSystem } from "../wasi/file-system.js";
import type { System } from "../wasi/system.js";
import { createWasi, type Wasi } from "../wasi/wasi.js";
import { PAGE_BYTES } from "../wasm/limits.js";
import { instantiateMetered, type MeteredInstance } from "../wasm/metered.js";
import type { WasmGlobal, WasmMemory, WasmModule } from "../wasm/web-assembly.js";
import { catchEnding, Stopped } from "./endings.js";
import type { Launch, Sandbox } from "./engine.js";
import type { Go, Order, Report, World } from "./messages.js";

/** A report before its thread has added the time. */
export type GuestReport = Omit<Report, "threadMs">;

const NO_MEMORY = new ArrayBuffer(0);
/** A guest gets its fuel in portions, which double up to this size, and may be paused between them. */
const MAX_PORTION_STEPS = 2 ** 18;

/**
 * One run of an interpreter, in its engine thread. Work is paid for before it is done, and a guest that cannot pay
 * waits. So where it pauses changes nothing that it does, nor the step at which it does it.
 */
export class Guest implements Sandbox, System {
  readonly files: FileSystem;
  readonly wasi: Wasi;
  command: Launch = { args: [] };
  private readonly host: Host;
  private memory: WasmMemory | undefined;
  private fileBytes = 0;
  /** The steps that are left before `lastStep`. It is below zero while the guest owes steps. */
  private fuel: WasmGlobal<bigint> = { value: 0n };
  private lastStep = 0;
  /** The portions end at this step of the latest order. */
  private orderedStep = 0;
  private isStopped = false;

  /** `pause` hands over a report, and blocks until there is an order. */
  constructor(
    { interpreter, program, seed, limits }: World,
    private readonly pause: (report: GuestReport) => Order,
    private readonly isReportDue: () => boolean = () => false,
  ) {
    this.host = new Host(seed, limits);
    this.files = new FileSystem(this);
    for (const [path, bytes] of [...interpreter.files, [interpreter.programPath, program] as const])
      this.files.add(path, bytes);
    this.wasi = createWasi(this);
  }

  get steps(): number {
    return this.lastStep - Number(this.fuel.value);
  }

  get buffer(): ArrayBuffer {
    return this.memory?.buffer ?? NO_MEMORY;
  }

  private get allocatedBytes(): number {
    return this.buffer.byteLength + this.fileBytes;
  }

  /** Gives the last report of the run. */
  runToEnd(first: Go, run: () => void): GuestReport {
    this.obey(first);
    const ending = catchEnding(run);
    if (ending.kind === "failed" || this.isStopped)
      catchFault(
        () => this.showHeldOutput(),
        () => undefined,
      );
    return this.report(ending);
  }

  instantiate(module: WasmModule, launch: Launch): MeteredInstance {
    const instance = instantiateMetered(
      module,
      { ...launch.imports, wasi_snapshot_preview1: this.wasi },
      {
        refuel: () => this.charge(0),
        grow: (pages) => {
          this.checkRoomFor(pages * PAGE_BYTES);
          return true;
        },
      },
    );
    instance.fuel.value = this.fuel.value;
    [this.command, this.memory, this.fuel] = [launch, instance.memory, instance.fuel];
    this.checkRoomFor(0);
    return instance;
  }

  charge(steps: number): void {
    this.fuel.value -= BigInt(Math.ceil(steps));
    while (this.fuel.value < 0n) {
      const hasPortion = !this.isStopped && this.lastStep < this.orderedStep;
      if (hasPortion && !this.isReportDue()) this.takePortion();
      else this.waitAt(OUT_OF_FUEL);
    }
  }

  allocate(bytes: number): void {
    this.checkRoomFor(bytes);
    this.fileBytes += bytes;
  }

  read(maxBytes: number): Uint8Array {
    this.showHeldOutput();
    for (;;) {
      const bytes = this.host.input.readBytesOfLine(maxBytes);
      if (bytes !== undefined) return bytes;
      this.waitAt(NEEDS_INPUT);
    }
  }

  write(fd: 1 | 2, bytes: Uint8Array): void {
    if (fd === 1) this.host.output.writeBytes(bytes);
    else this.host.errors.write(bytes);
  }

  random(): number {
    return Number(this.host.random.between(0, MAX_SEED));
  }

  private checkRoomFor(bytes: number): void {
    this.host.meter.checkFits(this.allocatedBytes - (this.command.ownBytes ?? 0) + bytes);
  }

  private showHeldOutput(): void {
    const held = this.command.takeHeldOutput?.();
    if (held !== undefined) this.write(1, held);
  }

  /** A guest cannot catch an exception, so throwing through it ends it. */
  private waitAt(reason: Pause): void {
    const order = this.isStopped ? undefined : this.pause(this.report(reason));
    if (order?.kind === "go") {
      this.obey(order);
      return;
    }
    this.isStopped = true;
    // With no fuel left, an engine that tried to go on would be stopped again at once.
    this.lastStep = Math.min(this.steps, this.lastStep);
    this.fuel.value = -1n;
    throw new Stopped();
  }

  private takePortion(): void {
    const portionSteps = Math.min(this.steps + 1, MAX_PORTION_STEPS);
    const lastStep = Math.min(this.steps + portionSteps, this.orderedStep);
    this.fuel.value += BigInt(lastStep - this.lastStep);
    this.lastStep = lastStep;
  }

  private obey({ lastStep, newInput, hasInputEnded }: Go): void {
    this.orderedStep = lastStep;
    this.takePortion();
    if (newInput.length > 0) this.host.input.feed(newInput);
    if (hasInputEnded) this.host.input.end();
  }

  private report(pause: Pause): GuestReport {
    const { input, output, errors } = this.host;
    return {
      kind: "report",
      pause,
      steps: Math.min(this.steps, this.lastStep),
      inputReadBytes: input.readBytes,
      output: output.collect(),
      errors: errors.collect(),
      heldBytes: this.allocatedBytes,
    };
  }
}
