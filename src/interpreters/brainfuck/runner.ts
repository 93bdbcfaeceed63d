import type { Meter } from "../host/meter.js";
import type { CompiledProgram, CompiledRegion } from "./compiled.js";
import {
  DETOUR,
  entryDetours,
  entryIndex,
  FUEL_ADDRESS,
  HEAD_ADDRESS,
  MAX_CALL_FUEL,
  TAPE_ADDRESS,
} from "./convention.js";
import type { Tape } from "./tape.js";
import { PAGE_BYTES, type WasmFunction, type WasmMemory, webAssembly } from "./wasm.js";

/** A call takes at most as many steps as this, which is enough to make its own cost vanish. */
const CLEARANCE_CELLS = 2 ** 19;

/** Runs a program's compiled regions on one machine's tape. convention.ts explains the calls. */
export class CompiledRunner {
  private memory: WasmMemory | undefined;
  private isOutOfAddressSpace = false;
  private results: DataView = new DataView(new ArrayBuffer(0));
  private readonly functions: (WasmFunction | undefined)[] = [];

  constructor(
    private readonly compiled: CompiledProgram,
    private readonly tape: Tape,
    private readonly meter: Meter,
  ) {}

  /** Makes room on the tape if it can, and says whether there is enough of that and of fuel. */
  canRun({ maxUncheckedSteps }: CompiledRegion): boolean {
    if (this.meter.fuel < maxUncheckedSteps || !this.takeOverTape()) return false;
    this.tape.widen(CLEARANCE_CELLS);
    return this.tape.clearance >= maxUncheckedSteps;
  }

  /** Returns the position where it stopped. */
  run(region: CompiledRegion, position: number): number {
    const { tape, meter, results } = this;
    const run = this.functions[region.index] ?? this.instantiate(region);
    const entry = this.compiled.entries[position] ?? 0;
    const fuel = Math.min(meter.fuel, tape.clearance, MAX_CALL_FUEL) - region.maxUncheckedSteps;
    const stop = run(tape.head, fuel - entryDetours(entry) * DETOUR, entryIndex(entry));
    tape.head = results.getInt32(HEAD_ADDRESS, true);
    meter.fuel -= fuel - results.getInt32(FUEL_ADDRESS, true);
    return stop;
  }

  private instantiate({ index, module }: CompiledRegion): WasmFunction {
    const { memory } = this;
    if (webAssembly === undefined || memory === undefined)
      throw new Error("The tape is not in WebAssembly memory.");
    const { run } = new webAssembly.Instance(module, { host: { memory } }).exports;
    this.functions[index] = run;
    return run;
  }

  private takeOverTape(): boolean {
    if (this.memory !== undefined) return true;
    if (webAssembly === undefined || this.isOutOfAddressSpace) return false;
    try {
      this.memory = new webAssembly.Memory({ initial: 1 });
    } catch (error) {
      // Each memory reserves gigabytes of addresses, which `ulimit -v` can refuse.
      if (!(error instanceof RangeError)) throw error;
      this.isOutOfAddressSpace = true;
      return false;
    }
    const { memory } = this;
    this.tape.moveTo((length) => this.allocate(memory, length), CLEARANCE_CELLS);
    return true;
  }

  private allocate(memory: WasmMemory, length: number): Uint8Array {
    new Uint8Array(memory.buffer).fill(0);
    const missingBytes = TAPE_ADDRESS + length - memory.buffer.byteLength;
    if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    this.results = new DataView(memory.buffer);
    return new Uint8Array(memory.buffer, TAPE_ADDRESS, length);
  }
}
