// Checking and metering WebAssembly modules, with no sandbox around them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import loadWabt from "wabt";
import { checkModule } from "../../src/interpreters/own/wasm/check.js";
import * as limits from "../../src/interpreters/own/wasm/limits.js";
import { meterModule } from "../../src/interpreters/own/wasm/meter.js";
import { compile, instantiateMetered } from "../../src/interpreters/own/wasm/metered.js";
import { interpreterOf, runEngine } from "../support/engines.js";
import { wasiModule } from "../support/wasi-modules.js";

const wabt = await loadWabt();
const FEATURES = {
  tail_call: true,
  threads: true,
  exceptions: true,
  memory64: true,
  relaxed_simd: true,
  multi_memory: true,
};
const assemble = (text) =>
  wabt.parseWat("test.wat", `(module ${text})`, FEATURES).toBinary({ write_debug_names: true }).buffer;
const START = '(memory 1) (func (export "_start"))';

/** Calls the export `f`, and hands out fuel one step at a time. */
function call(text, { mayGrow = true } = {}) {
  let steps = 0;
  const imports = { host: { seven: () => 7 } };
  const instance = instantiateMetered(compile(meterModule(assemble(`${text} (memory 1)`))), imports, {
    refuel: () => {
      instance.fuel.value++;
      steps++;
    },
    grow: () => mayGrow,
  });
  instance.start();
  return { result: instance.exports.f(), steps };
}

const f = (body, results = "i32") => `(func (export "f") (result ${results}) (local $n i32) ${body})`;
const ONE = "(func $one (result i32) (i32.const 1))";

test.each([
  ["a call", f("(i32.const 5)"), 5, 1],
  [
    "a loop",
    f(
      "(loop $l (br_if $l (i32.ne (i32.const 10) (local.tee $n (i32.add (local.get $n) (i32.const 1)))))) (local.get $n)",
    ),
    10,
    11,
  ],
  [
    "an import and a function",
    `(import "host" "seven" (func $seven (result i32))) ${ONE} ${f("(i32.add (call $seven) (call $one))")}`,
    8,
    2,
  ],
  ["a table", `${ONE} (table funcref (elem $one)) ${f("(call_indirect (result i32) (i32.const 0))")}`, 1, 2],
  [
    "a reference in a global",
    `${ONE} (table 1 funcref) (global $g funcref (ref.func $one)) ${f("(table.set (i32.const 0) (global.get $g)) (call_indirect (result i32) (i32.const 0))")}`,
    1,
    2,
  ],
  [
    "a passive segment",
    `${ONE} (table 2 funcref) (elem $e funcref (ref.null func) (ref.func $one)) ${f("(table.init $e (i32.const 0) (i32.const 0) (i32.const 2)) (call_indirect (result i32) (i32.const 1))")}`,
    1,
    4,
  ],
  ["a tail call", `${ONE} ${f("(return_call $one)")}`, 1, 2],
  ["several results", `${ONE} ${f("(call $one) (i64.const 2) (br 0)", "i32 i64")}`, [1, 2n], 2],
  [
    "a start function",
    `(global $g (mut i32) (i32.const 0)) (func $s (global.set $g (i32.const 3))) (start $s) ${f("(global.get $g)")}`,
    3,
    2,
  ],
  ["sign extension and saturation", f("(i32.extend8_s (i32.trunc_sat_f64_s (f64.const 1e99)))"), -1, 1],
  [
    "vectors",
    f(
      "(i8x16.extract_lane_u 3 (v128.load8_lane 1 (i32.const 0) (i8x16.shuffle 3 3 3 3 3 3 3 3 3 3 3 3 3 3 3 3 (v128.const i8x16 3 3 3 16 3 3 3 3 3 3 3 3 3 3 3 3) (v128.load (i32.const 0)))))",
    ),
    16,
    1,
  ],
  [
    "filling memory",
    f("(memory.fill (i32.const 0) (i32.const 9) (i32.const 6400)) (i32.load8_u (i32.const 6399))"),
    9,
    101,
  ],
  [
    "copying memory",
    `(data $d "abc") ${f("(memory.init $d (i32.const 0) (i32.const 0) (i32.const 3)) (memory.copy (i32.const 1) (i32.const 0) (i32.const 640)) (i32.load8_u (i32.const 1))")}`,
    97,
    11,
  ],
  [
    "the largest table",
    `(table 0 funcref) ${f(`(table.grow (ref.null func) (i32.const ${limits.MAX_TABLE_SLOTS}))`)}`,
    0,
    1 + limits.MAX_TABLE_SLOTS,
  ],
  [
    "a table past that",
    `(table 1 funcref) ${f(`(table.grow (ref.null func) (i32.const ${limits.MAX_TABLE_SLOTS}))`)}`,
    -1,
    1 + limits.MAX_TABLE_SLOTS,
  ],
  [
    "an export that poses as the fuel",
    `(global (export "tarpit.fuel") (mut i64) (i64.const 99)) ${f("(i32.const 5)")}`,
    5,
    1,
  ],
])("%s gives its result and takes its steps", (_, text, result, steps) => {
  expect(call(text)).toEqual({ result, steps });
});

test("memory grows only if the host allows it", () => {
  const text = f("(memory.grow (i32.const 2)) (memory.size)", "i32 i32");
  expect([call(text).result, call(text, { mayGrow: false }).result]).toEqual([
    [1, 3],
    [-1, 1],
  ]);
});

test("a function gives its frame back however it is left", () => {
  // Each of these frames is more than a five hundredth of the stack.
  const ways = ["", "(return)", "(br 0)", "(br_table 0 0 (i32.const 1))", "(return_call $leaf)"];
  const functions = ways.map(
    (way, n) => `(func $w${n} (local ${"i32 ".repeat(limits.MAX_LOCALS - 1)}) (call $leaf) ${way})`,
  );
  const calls = ways.map((_, n) => `(call $w${n})`.repeat(500));
  expect(call(`(func $leaf) ${functions.join("")} ${f(`${calls.join("")} (i32.const 1)`)}`).result).toBe(1);
});

test("endless recursion ends when the reckoned stack is full", () => {
  const { message, steps } = runEngine(interpreterOf("wasi", wasiModule("(call $r)", "(func $r (call $r))")));
  expect(message).toContain("nest too deeply");
  // A frame with no values is reckoned at 64 bytes. That of `_start` is a little larger.
  expect(steps).toBe(limits.MAX_STACK_BYTES / 64);
});

test("debugging sections are dropped", () => {
  expect(Buffer.from(meterModule(assemble("(memory 1) (func $wellNamed)"))).includes("wellNamed")).toBe(
    false,
  );
});

describe("the check", () => {
  test.each([
    ["functions", limits.MAX_FUNCTIONS, (count) => "(func)".repeat(count - 1)],
    ["locals in one function", limits.MAX_LOCALS, (count) => `(func (local ${"i32 ".repeat(count)}))`],
    ["parameters", limits.MAX_PARAMETERS, (count) => `(func (param ${"i32 ".repeat(count)}))`],
    ["types", limits.MAX_TYPES, (count) => "(type (func))".repeat(count)],
    ["loops", limits.MAX_LOOPS, (count) => `(func ${"(loop)".repeat(count)})`],
    ["tables", limits.MAX_TABLES, (count) => "(table 1 funcref)".repeat(count)],
    ["slots in a table", limits.MAX_TABLE_SLOTS, (count) => `(table ${count} funcref)`],
    ["data segments", limits.MAX_DATA_SEGMENTS, (count) => '(data "")'.repeat(count)],
    ["bytes in one function", limits.MAX_FUNCTION_BYTES, (count) => `(func ${"nop ".repeat(count - 2)})`],
    ["operands", limits.MAX_LOCALS, (count) => `(func ${"i32.const 0 ".repeat(count)} unreachable)`],
  ])("allows the most %s, and names one more", (what, limit, make) => {
    expect(checkModule(assemble(`${make(limit)} ${START}`))).toBeUndefined();
    expect(checkModule(assemble(`${make(limit + 1)} ${START}`))).toContain(
      `${(limit + 1).toLocaleString("en-US")} ${what}`,
    );
  });

  /** The text format cannot write code that is invalid or nested thousands deep, so this takes bytes. */
  function withCode(...code) {
    const sized = (bytes) => [0x80 | (bytes.length & 0x7f), bytes.length >> 7, ...bytes];
    const declarations = [
      1,
      4,
      1,
      0x60,
      0,
      0,
      3,
      2,
      1,
      0,
      5,
      3,
      1,
      0,
      1,
      7,
      10,
      1,
      6,
      ...Buffer.from("_start"),
      0,
      0,
    ];
    return Uint8Array.of(
      ...Buffer.from("\0asm\x01\0\0\0"),
      ...declarations,
      10,
      ...sized([1, ...sized([0, ...code, 0x0b])]),
    );
  }
  const blocks = (depth) => withCode(...Array(depth).fill([0x02, 0x40]).flat(), ...Array(depth).fill(0x0b));

  test("allows the deepest nesting, and no more", () => {
    expect(checkModule(blocks(limits.MAX_NESTING))).toBeUndefined();
    expect(checkModule(blocks(limits.MAX_NESTING + 1))).toContain("nested blocks");
  });

  test.each([
    ["a global", [0x42, 9, 0x24, 0]],
    ["a local", [0x42, 9, 0x21, 0]],
    ["a function", [0x10, 1]],
  ])("refuses code that names %s which only metering would add", (_, code) => {
    expect(checkModule(withCode(...code))).toContain("damaged");
    expect(() => meterModule(withCode(...code))).toThrow("damaged");
  });

  test.each(
    [
      [`(import "env" "puts" (func)) (import "env" "gets" (func)) ${START}`, 'imports "env.puts" and 1 more'],
      [`(import "tarpit" "refuel" (func)) ${START}`, 'imports "tarpit.refuel"'],
      [`(import "wasi_snapshot_preview1" "sock_open" (func)) ${START}`, "which WASI does not have"],
      [`(import "wasi_snapshot_preview1" "fd_close" (func (param i64))) ${START}`, "with the wrong type"],
      ['(import "env" "memory" (memory 1))', "an imported memory"],
      ['(import "env" "memory" (memory 1 1 shared))', "threads"],
      ['(memory 1) (func (export "main"))', "no `_start`"],
      ['(func (export "_start"))', "no memory"],
      ["(memory 4097)", "257 MiB of memory at its start"],
      ["(memory i64 1)", "64-bit"],
      [`(memory 1) ${START}`, "2 memories"],
      [`(func (drop (i32.atomic.load (i32.const 0)))) ${START}`, "threads"],
      [`(func try catch_all end) ${START}`, "exception handling"],
      [`(func (param v128) (drop (i32x4.relaxed_trunc_f32x4_s (local.get 0)))) ${START}`, "relaxed SIMD"],
      [`(func (local ${"i32 ".repeat(5000)}) ${"(block)".repeat(401)}) ${START}`, "branches of one function"],
      [`${`(func (local ${"i32 ".repeat(5000)}))`.repeat(401)} ${START}`, "2,005,000 locals"],
      [`(func (local ${"i32 ".repeat(5000)}) ${"(loop)".repeat(21)}) ${START}`, "loops of one function"],
    ].map(([text, reason]) => [reason, text]),
  )("refuses with %j", (reason, text) => {
    expect(checkModule(assemble(text))).toContain(reason);
  });

  test.each([
    ["#!/bin/sh", "not a WebAssembly module"],
    ["\0asm\r\0\x01\0", "component"],
    ["\0asm\x01\0\0\0\x01\x05\xff\xff\xff\xff\x0f", "4,294,967,295 types"],
  ])("refuses %j", (text, reason) => {
    expect(checkModule(Buffer.from(text, "latin1"))).toContain(reason);
  });

  test("either refuses a damaged module, or lets through one that can be metered", () => {
    const whole = wasiModule("(call $spin (call $read))", "(table funcref (elem $spin))");
    const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 3 });
    fc.assert(
      fc.property(changes, (list) => {
        const bytes = whole.slice();
        for (const [index, byte] of list) bytes[index] = byte;
        return checkModule(bytes) !== undefined || WebAssembly.validate(meterModule(bytes));
      }),
      { numRuns: 3000 },
    );
  });
});
