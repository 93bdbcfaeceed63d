import { Assembler, PARAMETER_COUNT, Vector, Wasm } from "./assembler.js";

export type WasmModule = object;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export type WasmFunction = (first: number, second: number, third: number) => number;

/** TypeScript declares these only for browsers. */
interface Engine {
  validate(bytes: Uint8Array): boolean;
  readonly Module: new (bytes: Uint8Array) => WasmModule;
  readonly Memory: new (limits: { initial: number }) => WasmMemory;
  readonly Instance: new (
    module: WasmModule,
    imports: { host: { memory: WasmMemory } },
  ) => { readonly exports: { readonly run: WasmFunction } };
}

/** Missing when Node is started with `--jitless`. */
const engine: Engine | undefined = Reflect.get(globalThis, "WebAssembly");
const PAGE_BYTES = 2 ** 16;

export const HAS_WEB_ASSEMBLY: boolean = engine !== undefined;

/** False on processors without SSE4.1, as some virtual machines present themselves. */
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

export function instantiate(module: WasmModule, memory: WasmMemory): WasmFunction {
  return new (requireEngine().Instance)(module, { host: { memory } }).exports.run;
}

/** Gives nothing if it cannot: each memory reserves gigabytes of addresses, which `ulimit -v` can refuse. */
export function createMemory(): WasmMemory | undefined {
  try {
    return engine && new engine.Memory({ initial: 1 });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Arrays that looked into the memory before may be empty afterwards. */
export function growMemory(memory: WasmMemory, minBytes: number): ArrayBuffer {
  const missingBytes = minBytes - memory.buffer.byteLength;
  if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
  return memory.buffer;
}

function requireEngine(): Engine {
  if (engine === undefined) throw new Error("This engine has no WebAssembly.");
  return engine;
}
