import { expect, test } from "vitest";
import { compileRegion } from "../../src/interpreters/brainfuck/fast/compile.js";
import {
  CompiledProgram,
  loadCompiled,
  MAX_CACHED_PROGRAMS,
  MAX_COMPILED_WEIGHT,
} from "../../src/interpreters/brainfuck/fast/compiled-program.js";
import { findRegions, MAX_REGION_WEIGHT } from "../../src/interpreters/brainfuck/fast/regions.js";
import { parse } from "../../src/interpreters/brainfuck/parse.js";
import { executeUpTo } from "../support/execute.js";

test("a region that ends in output has no entry in the next", () => {
  expect([...compileRegion(parse("+.+."), { start: 0, end: 2 }).entries.keys()]).toEqual([0]);
});

const entriesOf = (source) => loadCompiled(source).entries.filter((entry) => entry !== 0).length;

test("a short run compiles nothing, and a long one does", () => {
  executeUpTo("brainfuck", "+[>+<] short", 10_000);
  expect(entriesOf("+[>+<] short")).toBe(0);
  executeUpTo("brainfuck", "+[>+<] long", 400_000);
  expect(entriesOf("+[>+<] long")).toBeGreaterThan(0);
});

test("the cache keeps the most recent programs and no more", () => {
  const loadOthers = (count) => Array.from({ length: count }, (_, index) => loadCompiled(`other ${index}`));
  const first = loadCompiled("kept");
  loadOthers(MAX_CACHED_PROGRAMS - 1);
  expect(loadCompiled("kept")).toBe(first);
  loadOthers(MAX_CACHED_PROGRAMS);
  expect(loadCompiled("kept")).not.toBe(first);
});

test.each([
  ["wide", `+[>${"[>]".repeat(80_000)}<]`],
  ["deep", `+[>+${"[".repeat(100_000)}-${"]".repeat(100_000)}<]`],
])("a %s program gives the compiler only small pieces, and few", (_name, source) => {
  const compiled = new CompiledProgram(parse(source), 0);
  const regions = findRegions(compiled.program);
  for (const { start } of regions) compiled.recordSteps(start, 1);
  const weights = regions.filter(({ start }) => compiled.regionEnteredAt(start)).map(({ weight }) => weight);
  expect(weights.length).toBeGreaterThan(0);
  expect(Math.max(...weights)).toBeLessThanOrEqual(MAX_REGION_WEIGHT);
  expect(weights.reduce((sum, weight) => sum + weight)).toBeLessThanOrEqual(MAX_COMPILED_WEIGHT);
});
