// Our own WASI preview 1. Node's is no sandbox, by its own account.
import { CALL_SIGNATURES } from "../wasm/check.js";
import { clockCalls } from "./clock-calls.js";
import { descriptorCalls } from "./descriptor-calls.js";
import { Descriptors } from "./descriptors.js";
import { CallFailed, Errno } from "./errno.js";
import { GuestMemory } from "./guest-memory.js";
import { pathCalls } from "./path-calls.js";
import { Price } from "./prices.js";
import { processCalls } from "./process-calls.js";
import type { Handlers, System } from "./system.js";
import { transferCalls } from "./transfer-calls.js";

/** A call as the guest makes it. Its 64-bit arguments are bigints, and it returns an error number. */
export type Call = (...parts: (number | bigint)[]) => number;
export type Wasi = Readonly<Record<string, Call>>;

/** Makes the calls for one run. */
export function createWasi(system: System): Wasi {
  const memory = new GuestMemory(system);
  const open = new Descriptors(system.files);
  const handlers = {
    ...processCalls(system, memory),
    ...clockCalls(system, memory, open),
    ...transferCalls(system, memory, open),
    ...descriptorCalls(system, memory, open),
    ...pathCalls(system, memory, open),
  };
  return Object.fromEntries(
    Object.entries(handlers).map(([name, handler]) => [name, asCall(system, name, handler)]),
  );
}

/**
 * WebAssembly hands over 32-bit integers as signed, but all of WASI's are unsigned. An engine's glue passes on whatever
 * its guest gave it, so a value may also be missing or of the other width.
 */
function asArgument(type: string, part: number | bigint = 0): number | bigint {
  return type === "I" ? BigInt(part) : Number(part) >>> 0;
}

function asCall(system: System, name: string, handler: Handlers[string]): Call {
  const types = [...(CALL_SIGNATURES.get(name)?.split(":")[0] ?? "")];
  return (...parts) => {
    system.charge(Price.Call);
    try {
      const values = types.map((type, index) => asArgument(type, parts[index]));
      Reflect.apply(handler, undefined, values);
      return Errno.Success;
    } catch (error) {
      if (!(error instanceof CallFailed)) throw error;
      system.charge(Price.Failure);
      return error.errno;
    }
  };
}
