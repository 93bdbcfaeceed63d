// The engine for an interpreter that is itself a WASI module.
import type { EngineInterpreter } from "../interpreter.js";
import { compileBaseline } from "../sandbox/baseline.js";
import { describeTrap } from "../sandbox/endings.js";
import { Crash, type EngineDriver } from "../sandbox/engine.js";
import { meterModule } from "../wasm/meter.js";
import { findStdout, takeBuffered } from "./c-output.js";
import { traceTrap } from "./traceback.js";

export const driver: EngineDriver = {
  compile: (interpreter) => compileBaseline(meterModule(moduleOf(interpreter))),

  run(module, interpreter, sandbox) {
    let stdout: number | undefined;
    try {
      const { exports, memory, start } = sandbox.instantiate(module, {
        args: [interpreter.entry, ...interpreter.arguments],
        // Go takes its working folder from here.
        env: { PWD: "/" },
        // C writes each line at once only to a terminal.
        isOutputTerminal: true,
        takeHeldOutput: () => (stdout === undefined ? new Uint8Array() : takeBuffered(memory, stdout)),
      });
      stdout = findStdout(memory);
      start();
      // The cast is safe: a module without this function is refused when it is attached.
      (exports._start as () => void)();
    } catch (error) {
      const reason = describeTrap(error);
      if (reason === undefined || !(error instanceof Error)) throw error;
      throw new Crash(reason, traceTrap(error.stack ?? "", moduleOf(interpreter)));
    }
  },
};

function moduleOf({ files, entry }: EngineInterpreter): Uint8Array {
  return files.get(entry) ?? new Uint8Array();
}
