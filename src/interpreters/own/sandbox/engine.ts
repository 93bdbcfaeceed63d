// What an engine is to the sandbox, and what the sandbox is to an engine. Both live in an engine thread.
import type { EngineInterpreter } from "../interpreter.js";
import type { Command } from "../wasi/system.js";
import type { Wasi } from "../wasi/wasi.js";
import type { MeteredInstance } from "../wasm/metered.js";
import type { WasmImports, WasmModule } from "../wasm/web-assembly.js";

/** There are several engine threads, and each is used again, so a driver keeps nothing large between runs. */
export interface EngineDriver {
  /** Gives a metered module, which all runs and threads then share. This does not count against a time limit. */
  compile(interpreter: EngineInterpreter): WasmModule;
  /**
   * Runs the interpreter to its end. It returns for status 0, and otherwise throws an `Exit`, a `Crash` or a `Fault`.
   * Whatever the sandbox throws through the guest must be let through.
   */
  run(module: WasmModule, interpreter: EngineInterpreter, sandbox: Sandbox): void;
}

export interface Launch extends Command {
  /** The imports that the module needs besides WASI. They must reach nothing but the sandbox. */
  readonly imports?: WasmImports;
  /** This much of the guest's memory is the engine's own, and does not count against the memory limit. */
  readonly ownBytes?: number;
  /**
   * Empties the guest's buffer for standard output, by reading its memory and calling nothing. This is asked before
   * each read of standard input, so that a prompt shows, and when a limit or a crash ends the run.
   */
  readonly takeHeldOutput?: () => Uint8Array;
}

export interface Sandbox {
  /** The calls of WASI preview 1, which take addresses in the guest's memory. */
  readonly wasi: Wasi;
  /** Runs no guest code. A run has one instance. */
  instantiate(module: WasmModule, launch: Launch): MeteredInstance;
  /** Takes steps for the work of an engine's own import. It may pause the guest, or throw to end it. */
  charge(steps: number): void;
  write(fd: 1 | 2, bytes: Uint8Array): void;
}

/** The interpreter has failed. The message is one sentence, and the traceback names only the interpreter's files. */
export class Crash extends Error {
  constructor(
    message: string,
    readonly traceback: string = "",
  ) {
    super(message);
  }
}
