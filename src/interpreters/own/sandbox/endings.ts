// How each way in which a guest can end is put to the person who ran it.
import { catchFault, type Failure, Fault, failure } from "../../kit/diagnostic.js";
import { HALTED, type Pause } from "../../machine.js";
import { Exit } from "../wasi/system.js";
import { CallsTooDeep } from "../wasm/metered.js";
import { webAssembly } from "../wasm/web-assembly.js";
import { Crash } from "./engine.js";

/** V8's words for its traps differ a little between releases, so each is found by a part of them. */
const TRAPS: readonly (readonly [words: RegExp, meaning: string])[] = [
  [/unreachable/, "it gave up, as after a panic or a failed assertion"],
  [
    /memory access|data segment/,
    "it used memory that is not its own, as after a bad pointer or very deep recursion",
  ],
  [/by zero/, "it divided by zero"],
  [/unrepresentable/, "a number was too large for its integer type"],
  [/function|table/, "it called through a bad function pointer"],
];

/** The guest's machine has been closed. */
export class Stopped extends Error {}

/** Gives the reason for a trap or for calls that nest too deeply. Any other error has none. */
export function describeTrap(error: unknown): string | undefined {
  const isStackFull = error instanceof RangeError && error.message.includes("call stack");
  if (error instanceof CallsTooDeep || isStackFull)
    return "The interpreter crashed: its calls nest too deeply.";
  if (!(error instanceof webAssembly().RuntimeError)) return undefined;
  const meaning = TRAPS.find(([words]) => words.test(error.message))?.[1] ?? error.message;
  return `The interpreter crashed: ${meaning}.`;
}

/** Runs a guest to its end. An error that is no fault of the guest's is thrown on. */
export function catchEnding(run: () => void): Pause {
  return catchFault(
    () => {
      try {
        run();
        return HALTED;
      } catch (error) {
        if (error instanceof Stopped || (error instanceof Exit && error.status === 0)) return HALTED;
        if (error instanceof Fault) throw error;
        return asFailure(error);
      }
    },
    () => undefined,
  );
}

function asFailure(error: unknown): Failure {
  const message = error instanceof Exit || error instanceof Crash ? error.message : describeTrap(error);
  if (message === undefined) throw error;
  const traceback = error instanceof Crash ? error.traceback : "";
  return failure("runtime_error", { message, ...(traceback && { traceback }) });
}
