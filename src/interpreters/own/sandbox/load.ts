import { MAX_SEED } from "../../host/random.js";
import { bytesOfSource } from "../../kit/source-bytes.js";
import type { EngineInterpreter } from "../interpreter.js";
import type { Runner } from "../runner.js";
import type { WasmModule } from "../wasm/web-assembly.js";
import { EngineMachine } from "./engine-machine.js";
import { EngineThread } from "./engine-thread.js";
import type { Compiled } from "./messages.js";

/** All interpreters in Python share one module, and so do all in JavaScript. A WASI module goes with its interpreter. */
const sharedModules = new Map<string, WasmModule>();

/** Nothing is compiled, and no thread is started, until a program is loaded. */
export function engineRunner(interpreter: EngineInterpreter): Runner {
  const modules = interpreter.engine === "wasi" ? new Map<string, WasmModule>() : sharedModules;
  return {
    load(source, host) {
      const compiled = prepareThread(interpreter, modules.get(interpreter.engine));
      if (compiled.kind === "failed") return compiled;
      modules.set(interpreter.engine, compiled.module);
      const seed = Number(host.random.between(0, MAX_SEED));
      const limits = { maxMemoryBytes: host.meter.maxMemoryBytes, maxOutputBytes: host.output.maxBytes };
      return new EngineMachine(
        compiled.module,
        { interpreter, program: bytesOfSource(source), seed, limits },
        host,
      );
    },
  };
}

/** Starting a thread and compiling come before the first step, so that a cold run has as much time as a warm one. */
function prepareThread(interpreter: EngineInterpreter, known: WasmModule | undefined): Compiled {
  const thread = EngineThread.take();
  try {
    return thread.compile(interpreter, known);
  } finally {
    thread.release();
  }
}
