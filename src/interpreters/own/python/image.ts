// The image is CPython's memory just after `guest/boot.py`. Each run starts from it, and so skips Python's start-up.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { builtFile } from "../sandbox/built-file.js";
import { PAGE_BYTES } from "../wasm/limits.js";
import { compile } from "../wasm/metered.js";
import type { WasmMemory, WasmModule } from "../wasm/web-assembly.js";
import { IMAGE_FILE, MODULE_FILE } from "./cpython.js";

/** `guest/boot.py` prints these numbers in this order. */
export const LANDMARKS = ["main", "noArguments", "mailbox", "mailboxBytes"] as const;
export const WORD_BYTES = 4;

export function compilePython(): WasmModule {
  return compile(readFileSync(builtFile(`engines/${MODULE_FILE}`)));
}

/** `make` is told the image's size. The file is read straight into the guest, so no copy is kept. */
export function loadImage<Made extends { readonly memory: WasmMemory }>(
  make: (imageBytes: number) => Made,
): Made {
  const file = openSync(builtFile(`engines/${IMAGE_FILE}`), "r");
  try {
    const { size } = fstatSync(file);
    const made = make(size);
    made.memory.grow((size - made.memory.buffer.byteLength) / PAGE_BYTES);
    const bytes = new Uint8Array(made.memory.buffer);
    for (let done = 0; done < size; ) done += readSync(file, bytes, done, size - done, done);
    return made;
  } finally {
    closeSync(file);
  }
}
