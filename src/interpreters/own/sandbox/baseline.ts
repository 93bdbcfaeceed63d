import { setFlagsFromString } from "node:v8";
import { compile } from "../wasm/metered.js";
import type { WasmModule } from "../wasm/web-assembly.js";

/**
 * Compiles someone's module so that V8 never optimises it. The optimising compiler works in the background, where it
 * cannot be stopped or charged to anyone, and a few KiB of code can cost it seconds and a hundred MiB.
 */
export function compileBaseline(meteredBytes: Uint8Array): WasmModule {
  // A module without dynamic tiering would otherwise be optimised whole. This flag affects no other module.
  setFlagsFromString("--no-wasm-tier-up");
  // V8 reads this flag as it creates a module. One that another thread creates in this moment only runs slower.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  try {
    return compile(meteredBytes);
  } finally {
    setFlagsFromString("--wasm-dynamic-tiering");
  }
}
