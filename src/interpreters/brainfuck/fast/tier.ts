import type { Meter } from "../../host/meter.js";
import {
  createMemory,
  growMemory,
  instantiate,
  type WasmFunction,
  type WasmMemory,
} from "../../kit/fast/wasm.js";
import type { Tape } from "../tape.js";
import type { CompiledProgram, CompiledRegion } from "./compiled-program.js";
import {
  DETOUR,
  entryDetours,
  entryIndex,
  FUEL_ADDRESS,
  HEAD_ADDRESS,
  MAX_CALL_FUEL,
  TAPE_ADDRESS,
} from "./convention.js";
import { SCAN_CELLS } from "./scan.js";

/** A call takes at most as many steps as this, which is enough to make its own cost vanish. */
const CLEARANCE_CELLS = 2 ** 19;

/** Runs a program's compiled regions on one machine's tape. convention.ts explains the calls. */
export class FastTier {
  private memory: WasmMemory | undefined;
  private hasAskedForMemory = false;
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
    if (this.memory === undefined) throw new Error("The tape is not in WebAssembly memory.");
    const run = instantiate(module, this.memory);
    this.functions[index] = run;
    return run;
  }

  private takeOverTape(): boolean {
    if (this.hasAskedForMemory) return this.memory !== undefined;
    this.hasAskedForMemory = true;
    const memory = createMemory();
    if (memory === undefined) return false;
    this.memory = memory;
    this.tape.moveTo((length) => this.allocate(memory, length), CLEARANCE_CELLS);
    return true;
  }

  private allocate(memory: WasmMemory, length: number): Uint8Array {
    new Uint8Array(memory.buffer).fill(0);
    const buffer = growMemory(memory, TAPE_ADDRESS + length + SCAN_CELLS);
    this.results = new DataView(buffer);
    return new Uint8Array(buffer, TAPE_ADDRESS, length);
  }
}
