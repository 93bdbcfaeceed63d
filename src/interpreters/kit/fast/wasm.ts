import { Assembler, PARAMETER_COUNT, Vector, Wasm } from "./assembler.js";

export type WasmModule = object;

interface EngineMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export type WasmFunction = (first: number, second: number, third: number) => number;

/** The parts of the `WebAssembly` global that are used here. TypeScript declares them only for browsers. */
interface Engine {
  validate(bytes: Uint8Array): boolean;
  readonly Module: new (bytes: Uint8Array) => WasmModule;
  readonly Memory: new (limits: { initial: number }) => EngineMemory;
  readonly Instance: new (
    module: WasmModule,
    imports: { host: { memory: EngineMemory } },
  ) => { readonly exports: { readonly run: WasmFunction } };
}

/** The global is missing when Node is started with `--jitless`. */
const engine: Engine | undefined = Reflect.get(globalThis, "WebAssembly");
const PAGE_BYTES = 2 ** 16;

export const HAS_WEB_ASSEMBLY: boolean = engine !== undefined;

/** Vector instructions need SSE4.1, which the processors of some virtual machines do not offer. */
export const HAS_VECTORS: boolean =
  engine?.validate(
    new Assembler()
      .constant(0)
      .emit(Wasm.Vector, Vector.Splat)
      .emit(Wasm.Vector, Vector.Bitmask)
      .toModule(PARAMETER_COUNT),
  ) === true;

export function compileModule(bytes: Uint8Array): WasmModule {
  return new (requireEngine().Module)(bytes);
}

/** The memory in which a fast tier keeps one machine's state, where both JavaScript and WebAssembly reach it. */
export class WasmMemory {
  /** Reads and writes the numbers that a call exchanges at fixed addresses. */
  view: DataView;

  /** Returns `undefined` if the engine refuses: a memory reserves gigabytes of addresses, which `ulimit -v` caps. */
  static create(): WasmMemory | undefined {
    try {
      return engine && new WasmMemory(new engine.Memory({ initial: 1 }));
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  constructor(readonly memory: EngineMemory) {
    this.view = new DataView(memory.buffer);
  }

  instantiate(module: WasmModule): WasmFunction {
    return new (requireEngine().Instance)(module, { host: { memory: this.memory } }).exports.run;
  }

  /** Growing can empty the typed arrays that looked into the memory, so make new ones from the returned buffer. */
  grow(minBytes: number): ArrayBuffer {
    const missingBytes = minBytes - this.memory.buffer.byteLength;
    if (missingBytes > 0) this.memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    this.view = new DataView(this.memory.buffer);
    return this.memory.buffer;
  }
}

function requireEngine(): Engine {
  if (engine === undefined) throw new Error("This engine has no WebAssembly.");
  return engine;
}
