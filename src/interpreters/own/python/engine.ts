// Runs an interpreter on CPython: loads the image, and calls `main` of `guest/launch.py` in it.
import { Fault } from "../../kit/diagnostic.js";
import { Crash, type EngineDriver } from "../sandbox/engine.js";
import { Exit } from "../wasi/system.js";
import { PAGE_BYTES } from "../wasm/limits.js";
import { CallsTooDeep, type MeteredInstance } from "../wasm/metered.js";
import type { WasmGlobal, WasmMemory } from "../wasm/web-assembly.js";
import * as cpython from "./cpython.js";
import { compilePython, LANDMARKS, loadImage, WORD_BYTES } from "./image.js";

/** CPython's own stack for C is an eighth of this. A run gets a new one, which takes memory only as far as it is used. */
const C_STACK_BYTES = 4 * 2 ** 20;
/** A function that calls nothing may use this much below the stack pointer without moving it. */
const RED_ZONE_BYTES = 128;
/** CPython raises `RecursionError` when calls through C have used this many of its units. Most fit the stack. */
const C_RECURSION_UNITS = 6000;

interface Table {
  get(index: number): (callable: number, args: number, keywords: number) => number;
}

export const driver: EngineDriver = {
  compile: compilePython,
  run(module, { entry, arguments: args }, sandbox) {
    const instance = loadImage((imageBytes) =>
      sandbox.instantiate(module, { args: [], ownBytes: imageBytes + C_STACK_BYTES }),
    );
    const [status, message = "", traceback] = onNewStack(instance, () =>
      callMain(instance, [entry, ...args]),
    );
    if (status === "crash") throw new Crash(message, traceback);
    if (status === "memory") throw new Fault("memory_limit", message);
    throw new Exit(Number(status));
  },
};

function read(memory: WasmMemory, address: number): number {
  return new DataView(memory.buffer).getUint32(address, true);
}

function write(memory: WasmMemory, address: number, value: number): void {
  new DataView(memory.buffer).setUint32(address, value, true);
}

function onNewStack<Result>({ memory, exports }: MeteredInstance, work: () => Result): Result {
  const stackPointer = exports[cpython.STACK_POINTER_EXPORT] as WasmGlobal<number>;
  const limit = memory.buffer.byteLength + RED_ZONE_BYTES;
  memory.grow(C_STACK_BYTES / PAGE_BYTES);
  stackPointer.value = memory.buffer.byteLength;
  write(memory, cpython.STACK_LIMIT_ADDRESS, limit);
  write(memory, read(memory, cpython.THREAD_STATE_ADDRESS) + cpython.C_RECURSION_OFFSET, C_RECURSION_UNITS);
  try {
    return work();
  } catch (error) {
    throw stackPointer.value < limit ? new CallsTooDeep() : error;
  }
}

/** Words go in and out through the guest's mailbox, with NULs between them and their length in bytes before them. */
function callMain({ memory, exports }: MeteredInstance, words: readonly string[]): string[] {
  const landmark = (name: (typeof LANDMARKS)[number]): number =>
    read(memory, cpython.LANDMARKS_ADDRESS + LANDMARKS.indexOf(name) * WORD_BYTES);
  const [main, mailbox, mailboxBytes] = [landmark("main"), landmark("mailbox"), landmark("mailboxBytes")];
  const contents = (): Uint8Array =>
    new Uint8Array(memory.buffer, mailbox + WORD_BYTES, mailboxBytes - WORD_BYTES);
  write(memory, mailbox, new TextEncoder().encodeInto(words.join("\0"), contents()).written);

  const type = read(memory, main + cpython.TYPE_OFFSET);
  const call = (exports[cpython.TABLE_EXPORT] as Table).get(read(memory, type + cpython.CALL_OFFSET));
  const hasRaised = call(main, landmark("noArguments"), 0) === 0;
  if (hasRaised) throw new Crash("The interpreter crashed, and Python could not say why.");
  return new TextDecoder().decode(contents().subarray(0, read(memory, mailbox))).split("\0");
}
