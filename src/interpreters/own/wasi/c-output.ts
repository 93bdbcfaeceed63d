// On Linux, C shows an unfinished line such as "Name? " as soon as the program reads. The C library for WASI holds it
// back until the line ends, so a prompt would come after its answer. This finds that library's buffer, to empty it.
import type { WasmMemory } from "../wasm/web-assembly.js";

/** Where wasi-libc's `FILE` has its fields, in words of four bytes. */
const Field = { Flags: 0, WritePosition: 5, WriteBase: 6, BufferBytes: 11, Fd: 14 } as const;
/** Before it runs, a module's `stdout` is permanent and write-only, and has this buffer. */
const STDOUT = { flags: 5, bufferBytes: 1024, fd: 1 } as const;
const WORD_BYTES = 4;

/** Gives the address of `stdout` in a module that has not yet run. Only C and C++ have one. */
export function findStdout({ buffer }: WasmMemory): number | undefined {
  const words = new Uint32Array(buffer);
  for (let at = 0; ; ) {
    at = words.indexOf(STDOUT.bufferBytes, at + 1);
    if (at < 0) return undefined;
    const start = at - Field.BufferBytes;
    const isUnused = words[start + Field.WritePosition] === 0 && words[start + Field.WriteBase] === 0;
    if (isUnused && words[start + Field.Flags] === STDOUT.flags && words[start + Field.Fd] === STDOUT.fd)
      return start * WORD_BYTES;
  }
}

/** Takes what `fflush` would write. Whatever the guest has put in the fields, this stays within its memory. */
export function takeBuffered({ buffer }: WasmMemory, stdout: number): Uint8Array {
  const file = new Uint32Array(buffer, stdout, Field.Fd);
  const [start = 0, end = 0] = [file[Field.WriteBase], file[Field.WritePosition]];
  file[Field.WritePosition] = start;
  return new Uint8Array(buffer).subarray(start, end);
}
