import type { Meter } from "../../host/meter.js";
import {
  compileModule,
  createMemory,
  growMemory,
  instantiate,
  type WasmFunction,
  type WasmMemory,
  type WasmModule,
} from "../../kit/fast/wasm.js";
import { STACK_ENTRY_BYTES } from "../../kit/number-stack.js";
import { HEIGHT, NEXT_POINTERS, WIDTH } from "../playfield.js";
import type { Saved, State } from "../state.js";
import {
  assembleInterpreter,
  CELLS_ADDRESS,
  MODE_ADDRESS,
  NEXT_POINTERS_ADDRESS,
  POINTER_ADDRESS,
  STACK_ADDRESS,
  STRING_MODE,
  TOP_ADDRESS,
} from "./interpreter.js";

/** A swap on an empty stack adds this many entries, and no step adds more. */
const MAX_ENTRIES_PER_STEP = 2;
/** Room for thousands of steps, which makes the cost of a call vanish. */
const RESERVED_ENTRIES = 2 ** 13;

let coreModule: WasmModule | undefined;

/** Runs the core on one machine's state, which it moves into WebAssembly memory. */
export class FastTier {
  private view: DataView = new DataView(new ArrayBuffer(0));
  private readonly core: WasmFunction;

  /** Gives nothing where the engine has no WebAssembly, or no memory for it. */
  static start(state: State, meter: Meter): FastTier | undefined {
    const memory = createMemory();
    return memory && new FastTier(memory, state, meter);
  }

  private constructor(
    private readonly memory: WasmMemory,
    private readonly state: State,
    private readonly meter: Meter,
  ) {
    coreModule ??= compileModule(assembleInterpreter());
    this.core = instantiate(coreModule, memory);
    state.moveTo((capacity) => this.arraysInMemory(capacity));
    new Uint16Array(memory.buffer, NEXT_POINTERS_ADDRESS).set(NEXT_POINTERS);
  }

  /** Takes steps until the fuel is gone or the next one is for the plain interpreter. */
  run(): void {
    const { state, meter } = this;
    for (let left = 0; left === 0; ) {
      state.reserve(RESERVED_ENTRIES);
      const fuel = Math.min(
        meter.fuel,
        Math.floor((state.stack.length - state.length) / MAX_ENTRIES_PER_STEP),
      );
      if (fuel === 0) return;
      const { view } = this;
      view.setInt32(MODE_ADDRESS, state.isInString ? STRING_MODE : 0, true);
      left = this.core(fuel, state.pointer, state.length * STACK_ENTRY_BYTES);
      meter.fuel -= fuel - left;
      state.pointer = view.getInt32(POINTER_ADDRESS, true);
      state.length = view.getInt32(TOP_ADDRESS, true) / STACK_ENTRY_BYTES;
      state.isInString = view.getInt32(MODE_ADDRESS, true) === STRING_MODE;
    }
  }

  private arraysInMemory(capacity: number): Pick<Saved, "cells" | "stack"> {
    const buffer = growMemory(this.memory, STACK_ADDRESS + capacity * STACK_ENTRY_BYTES);
    this.view = new DataView(buffer);
    return {
      cells: new Int8Array(buffer, CELLS_ADDRESS, WIDTH * HEIGHT),
      stack: new BigInt64Array(buffer, STACK_ADDRESS, capacity),
    };
  }
}
