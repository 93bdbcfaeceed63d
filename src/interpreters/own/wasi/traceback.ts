// Says in which of its functions a module trapped, if its compiler left their names in it.
import { MAGIC, Section, VERSION } from "../wasm/format.js";
import { METER_IMPORTS } from "../wasm/metered.js";
import { BadModule, Reader } from "../wasm/reader.js";

const FUNCTION_NAMES_PART = 1;
/** A name from a C++ template can fill a message. */
const MAX_NAME_LENGTH = 80;
/** The C library calls `main` from these, and they are none of the interpreter's own. */
const START_UP_NAMES = ["_start", "_start.command_export", "__main_void"];
/** Clang gives this name to a `main` without parameters, and to a function that calls any other `main`. */
const RENAMED_MAIN = "__original_main";
/** This is how V8 writes a frame of WebAssembly. */
const FRAME = /wasm-function\[(\d+)\]/g;

/** `stack` is that of the trap, in the metered module. The innermost function comes first. */
export function traceTrap(stack: string, module: Uint8Array): string {
  const indexes = Array.from(stack.matchAll(FRAME), ([, index]) => Number(index) - METER_IMPORTS.length);
  const names = readFunctionNames(module, new Set(indexes));
  return indexes
    .flatMap((index) => names.get(index) ?? [])
    .filter((name) => !START_UP_NAMES.includes(name))
    .map((name) => (name === RENAMED_MAIN ? "main" : name))
    .filter((name, depth, all) => name !== all[depth - 1])
    .map((name) => `in ${name}`)
    .join("\n");
}

function readFunctionNames(module: Uint8Array, wanted: ReadonlySet<number>): Map<number, string> {
  const names = new Map<number, string>();
  try {
    const sections = new Reader(module.subarray(MAGIC.length + VERSION.length));
    const parts = findPart(sections, (id, contents) => id === Section.Custom && contents.name() === "name");
    const list = findPart(parts, (id) => id === FUNCTION_NAMES_PART);
    for (let count = list.unsigned(); count > 0; count--) {
      const index = list.unsigned();
      if (wanted.has(index)) names.set(index, list.name().slice(0, MAX_NAME_LENGTH));
      else list.sized();
    }
  } catch (error) {
    // Names are optional, and nothing has checked them.
    if (!(error instanceof BadModule)) throw error;
  }
  return names;
}

function findPart(reader: Reader, isWanted: (id: number, contents: Reader) => boolean): Reader {
  for (;;) {
    const [id, contents] = [reader.byte(), new Reader(reader.sized())];
    if (isWanted(id, contents)) return contents;
  }
}
