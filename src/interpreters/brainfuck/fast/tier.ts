import type { Meter } from "../../host/meter.js";
import { type WasmFunction, WasmMemory } from "../../kit/fast/wasm.js";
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

/** The tape keeps this many cells on each side of the head, so a call can be long enough to hide its own cost. */
const CLEARANCE_CELLS = 2 ** 19;

/** Runs a program's compiled regions on one machine's tape. convention.ts explains the calls. */
export class FastTier {
  private memory: WasmMemory | undefined;
  private hasAskedForMemory = false;
  private readonly functions: (WasmFunction | undefined)[] = [];

  constructor(
    private readonly compiled: CompiledProgram,
    private readonly tape: Tape,
    private readonly meter: Meter,
  ) {}

  /** Widens the tape if it can, and says whether there are enough cells and enough fuel to call the region. */
  canRun({ maxUncheckedSteps }: CompiledRegion): boolean {
    if (this.meter.fuel < maxUncheckedSteps || !this.takeOverTape()) return false;
    this.tape.widen(CLEARANCE_CELLS);
    return this.tape.clearance >= maxUncheckedSteps;
  }

  /** Runs the region from the entry at `position`, and returns the position where it stopped. */
  run(region: CompiledRegion, position: number): number {
    const { tape, meter, memory } = this;
    if (memory === undefined) throw new Error("The tape is not in WebAssembly memory.");
    const run = this.functions[region.index] ?? memory.instantiate(region.module);
    this.functions[region.index] = run;
    const entry = this.compiled.entries[position] ?? 0;
    const fuel = Math.min(meter.fuel, tape.clearance, MAX_CALL_FUEL) - region.maxUncheckedSteps;
    const stop = run(tape.head, fuel - entryDetours(entry) * DETOUR, entryIndex(entry));
    tape.head = memory.view.getInt32(HEAD_ADDRESS, true);
    meter.countFastSteps(fuel - memory.view.getInt32(FUEL_ADDRESS, true));
    return stop;
  }

  private takeOverTape(): boolean {
    if (this.hasAskedForMemory) return this.memory !== undefined;
    this.hasAskedForMemory = true;
    const memory = WasmMemory.create();
    if (memory === undefined) return false;
    this.memory = memory;
    this.tape.moveTo((length) => this.allocate(memory, length), CLEARANCE_CELLS);
    return true;
  }

  private allocate(memory: WasmMemory, length: number): Uint8Array {
    new Uint8Array(memory.view.buffer).fill(0);
    return new Uint8Array(memory.grow(TAPE_ADDRESS + length + SCAN_CELLS), TAPE_ADDRESS, length);
  }
}
