// The engine for an interpreter that is itself a WASI module.
import type { EngineDriver } from "../sandbox/engine.js";
import { meterModule } from "../wasm/meter.js";
import { compile } from "../wasm/metered.js";

export const driver: EngineDriver = {
  compile: ({ files, entry }) => compile(meterModule(files.get(entry) ?? new Uint8Array())),

  run(module, interpreter, sandbox) {
    const { exports, start } = sandbox.instantiate(module, {
      args: [interpreter.entry, ...interpreter.arguments],
      // Go takes its working folder from here.
      env: { PWD: "/" },
      // C writes each line at once only to a terminal.
      isOutputTerminal: true,
    });
    start();
    // The cast is safe: a module without this function is refused when it is attached.
    (exports._start as () => void)();
  },
};
