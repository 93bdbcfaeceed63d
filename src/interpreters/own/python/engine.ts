// Runs an interpreter on CPython: loads the image, and calls `main` of `guest/launch.py` in it.
import { Fault } from "../../kit/diagnostic.js";
import { Crash, type EngineDriver } from "../sandbox/engine.js";
import { Exit } from "../wasi/system.js";
import { PAGE_BYTES } from "../wasm/limits.js";
import type { MeteredInstance } from "../wasm/metered.js";
import type { WasmGlobal } from "../wasm/web-assembly.js";
import * as cpython from "./cpython.js";
import { compilePython, LANDMARKS, loadImage, WORD_BYTES } from "./image.js";

/** CPython's own C stack holds only 60 calls of its main loop. This one takes real memory only as far as it is used. */
const C_STACK_BYTES = 32 * 2 ** 20;
/** A call of the main loop takes two of CPython's units of C recursion and nearly 9 KiB. Nothing takes more for each. */
const C_RECURSION_UNITS = 7000;

interface Table {
  get(index: number): (callable: number, args: number, keywords: number) => number;
}

export const driver: EngineDriver = {
  compile: compilePython,
  run(module, { entry, arguments: args }, sandbox) {
    const instance = loadImage((imageBytes) =>
      sandbox.instantiate(module, {
        args: [],
        ownBytes: imageBytes + C_STACK_BYTES,
        stack: { topAddress: imageBytes + C_STACK_BYTES, sizeBytes: C_STACK_BYTES },
      }),
    );
    const [status, message = "", traceback] = callMain(instance, [entry, ...args]);
    if (status === "crash") throw new Crash(message, traceback);
    if (status === "memory") throw new Fault("memory_limit", message);
    throw new Exit(Number(status));
  },
};

/** Words go in and out through the guest's mailbox, with NULs between them, and their length in bytes before them. */
function callMain({ memory, exports }: MeteredInstance, words: readonly string[]): string[] {
  memory.grow(C_STACK_BYTES / PAGE_BYTES);
  (exports[cpython.STACK_POINTER_EXPORT] as WasmGlobal<number>).value = memory.buffer.byteLength;
  const read = (address: number): number => new DataView(memory.buffer).getUint32(address, true);
  const write = (address: number, value: number): void =>
    new DataView(memory.buffer).setUint32(address, value, true);
  write(read(cpython.THREAD_STATE_ADDRESS) + cpython.C_RECURSION_OFFSET, C_RECURSION_UNITS);

  const landmark = (name: (typeof LANDMARKS)[number]): number => read(LANDMARKS.indexOf(name) * WORD_BYTES);
  const [main, mailbox, mailboxBytes] = [landmark("main"), landmark("mailbox"), landmark("mailboxBytes")];
  const contents = (): Uint8Array =>
    new Uint8Array(memory.buffer, mailbox + WORD_BYTES, mailboxBytes - WORD_BYTES);
  write(mailbox, new TextEncoder().encodeInto(words.join("\0"), contents()).written);

  const call = (exports[cpython.TABLE_EXPORT] as Table).get(
    read(read(main + cpython.TYPE_OFFSET) + cpython.CALL_OFFSET),
  );
  if (call(main, landmark("noArguments"), 0) === 0)
    throw new Crash("The interpreter crashed, and Python could not say why.");
  return new TextDecoder().decode(contents().subarray(0, read(mailbox))).split("\0");
}
