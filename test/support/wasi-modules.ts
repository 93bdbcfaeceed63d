// Small WASI modules for tests: in WebAssembly's text format, which needs no tool, or in C, which needs clang.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import loadWabt from "wabt";
import { WASI_CLANG } from "./optional-tools.js";
import { scratchFolder } from "./scratch.js";

const wabt = await loadWabt();

const wasi = (name, parameters, result = "(result i32)") =>
  `(import "wasi_snapshot_preview1" "${name}" (func $${name} (param ${parameters}) ${result}))`;

/** Addresses below 64 are scratch, lines are read to 1024, and a test's texts go between. */
const PRELUDE = `
  ${wasi("fd_read", "i32 i32 i32 i32")} ${wasi("fd_write", "i32 i32 i32 i32")} ${wasi("random_get", "i32 i32")}
  ${wasi("clock_time_get", "i32 i64 i32")} ${wasi("proc_exit", "i32", "")}
  (memory (export "memory") 1)
  (func $write (param $fd i32) (param $at i32) (param $length i32)
    (i32.store (i32.const 0) (local.get $at))
    (i32.store (i32.const 4) (local.get $length))
    (drop (call $fd_write (local.get $fd) (i32.const 0) (i32.const 1) (i32.const 8))))
  (func $read (result i32)
    (i32.store (i32.const 0) (i32.const 1024))
    (i32.store (i32.const 4) (i32.const 1024))
    (drop (call $fd_read (i32.const 0) (i32.const 0) (i32.const 1) (i32.const 8)))
    (i32.load (i32.const 8)))
  (func $spin (param $turns i32)
    (loop $again (br_if $again (local.tee $turns (i32.sub (local.get $turns) (i32.const 1))))))`;

/** `body` is the code of `_start`, which has a local `$n`. It may call `$write`, `$read` and `$spin`. */
export function wasiModule(body, declarations = "") {
  const text = `(module ${PRELUDE} ${declarations} (func (export "_start") (local $n i32) ${body}))`;
  const module = wabt.parseWat("test.wat", text);
  return module.toBinary({ write_debug_names: true }).buffer;
}

/** Prints a random letter of 16, and then each line of input. It computes for `turns` before each read. */
export const parrot = (turns = 1, pages = 0) =>
  wasiModule(`
    (drop (memory.grow (i32.const ${pages})))
    (drop (call $random_get (i32.const 64) (i32.const 1)))
    (i32.store8 (i32.const 64) (i32.add (i32.const 65) (i32.and (i32.load8_u (i32.const 64)) (i32.const 15))))
    (call $write (i32.const 1) (i32.const 64) (i32.const 1))
    (loop $line
      (call $spin (i32.const ${turns}))
      (call $write (i32.const 1) (i32.const 1024) (local.tee $n (call $read)))
      (br_if $line (local.get $n)))`);

const HEADERS = ["dirent", "errno", "fcntl", "stdio", "stdlib", "string", "sys/stat", "time", "unistd"];

/** A test that calls this must be skipped without `WASI_CLANG`. */
export function compileC(source) {
  const path = join(scratchFolder(), "test.wasm");
  const includes = HEADERS.flatMap((name) => ["-include", `${name}.h`]);
  execFileSync(WASI_CLANG, ["--target=wasm32-wasi", "-O1", ...includes, "-xc", "-", "-o", path], {
    input: source,
  });
  return readFileSync(path);
}
