// The parts of the `WebAssembly` global that own languages use. TypeScript declares them only for browsers.
import type { WasmModule } from "../../kit/fast/wasm.js";
import { BadModule } from "./reader.js";

export type { WasmModule };

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export interface WasmGlobal<Value> {
  value: Value;
}

/** Functions, by the name of their module and then by their own. */
export type WasmImports = Readonly<Record<string, object>>;

interface WebAssemblyGlobal {
  validate(bytes: Uint8Array): boolean;
  readonly Module: new (bytes: Uint8Array) => WasmModule;
  readonly Instance: new (
    module: WasmModule,
    imports: WasmImports,
  ) => { readonly exports: Readonly<Record<string, unknown>> };
  /** What a trap throws. */
  readonly RuntimeError: new () => Error;
}

export function webAssembly(): WebAssemblyGlobal {
  const found: WebAssemblyGlobal | undefined = Reflect.get(globalThis, "WebAssembly");
  if (found === undefined)
    throw new BadModule("This interpreter needs WebAssembly, which is turned off in Node.");
  return found;
}
