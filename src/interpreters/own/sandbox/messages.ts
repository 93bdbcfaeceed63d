// What a machine thread and an engine thread say to each other. Each message gets one answer.
import type { HostLimits } from "../../host/host.js";
import type { Failure } from "../../kit/diagnostic.js";
import type { Pause } from "../../machine.js";
import type { EngineInterpreter } from "../interpreter.js";
import type { WasmModule } from "../wasm/web-assembly.js";

/** Besides its input, this is all that a run's result depends on. */
export interface World {
  readonly interpreter: EngineInterpreter;
  readonly program: Uint8Array;
  readonly seed: number;
  readonly limits: HostLimits;
}

/** The guest may go on until it needs a step after `lastStep`. */
export interface Go {
  readonly kind: "go";
  readonly lastStep: number;
  readonly newInput: Uint8Array;
  readonly hasInputEnded: boolean;
}

/** An order is for a guest that has paused, and is answered with a `Report`. */
export type Order = Go | { readonly kind: "stop" };

/** A request is for an idle thread. To compile gives a `Compiled`, and to start gives a `Report`. */
export type Request =
  | {
      readonly kind: "compile";
      readonly interpreter: EngineInterpreter;
      readonly known: WasmModule | undefined;
    }
  | { readonly kind: "start"; readonly module: WasmModule; readonly world: World; readonly go: Go };

export type Compiled = { readonly kind: "compiled"; readonly module: WasmModule } | Failure;

export interface Report {
  readonly kind: "report";
  readonly pause: Pause;
  readonly steps: number;
  readonly inputReadBytes: number;
  /** The output, the errors and the time are those since the last report. */
  readonly output: Uint8Array;
  readonly errors: Uint8Array;
  readonly threadMs: number;
  /** The guest's memory and files, with the engine's own. */
  readonly heldBytes: number;
}

/** This answers any message if our own code has failed. It is no result of a program. */
export interface Broken {
  readonly kind: "broken";
  readonly error: unknown;
}
