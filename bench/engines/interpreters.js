// The interpreters that the benchmarks attach to their runs.
import { readFileSync } from "node:fs";
import loadWabt from "wabt";
import { createFile } from "../../dist/internal/playground/stand-in/files.js";

const attach = (name) => createFile(name, readFileSync(new URL(name, import.meta.url)));

export const IN_PYTHON = attach("errand.py");
export const IN_JAVASCRIPT = attach("errand.cjs");

/** Whatever its program, this module fills 30 MiB and then loops for ever. */
const GREEDY_MODULE = `(module (memory (export "memory") 480) (func (export "_start")
  (memory.fill (i32.const 0) (i32.const 1) (i32.const 31457280)) (loop $again (br $again))))`;

const { buffer } = (await loadWabt()).parseWat("greedy.wat", GREEDY_MODULE).toBinary({});
export const GREEDY_IN_WASI = createFile("greedy.wasm", Buffer.from(buffer));
