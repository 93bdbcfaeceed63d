import { compileModule, HAS_WEB_ASSEMBLY, type WasmModule } from "../../kit/fast/wasm.js";
import { type Program, parse } from "../parse.js";
import { compileRegion } from "./compile.js";
import { findRegions, MAX_REGION_WEIGHT, type Region } from "./regions.js";

/** Interpreting this many steps takes about as long as compiling a region, so neither can cost much more. */
const WARM_UP_STEPS = 200_000;
const WARM_UP_STEPS_PER_WEIGHT = 50;
/** Bounds the work that one program can give the engine's compiler threads. The first regions to get hot win. */
export const MAX_COMPILED_WEIGHT = 6 * MAX_REGION_WEIGHT;
/** However small, a module takes pages of executable memory, and an instance in each slice that runs it. */
const MODULE_WEIGHT = 1000;
/** A worker loads the source again for each slice, and takes turns between a few long runs. */
export const MAX_CACHED_PROGRAMS = 8;

export interface CompiledRegion {
  readonly index: number;
  readonly module: WasmModule;
  /** The most steps that it takes between two looks at its fuel. */
  readonly maxUncheckedSteps: number;
}

/** A program and the parts of it that have been compiled. It holds nothing of any one run. */
export class CompiledProgram {
  /** By position: 0, or what compiled code needs to start there. */
  readonly entries: Int32Array;
  private readonly regions: readonly Region[];
  /** By position: an index into `regions`, or -1. */
  private readonly regionIndexes: Int32Array;
  private readonly modules: (CompiledRegion | undefined)[];
  private readonly stepsUntilHot: Float64Array;
  private compiledWeight = 0;

  /** Tests set `warmUp` to 0 to compile at once, and to infinity to keep to the interpreter. */
  constructor(
    readonly program: Program,
    warmUp = 1,
  ) {
    this.entries = new Int32Array(program.ops.length);
    this.regions = findRegions(program);
    this.modules = this.regions.map(() => undefined);
    this.regionIndexes = new Int32Array(program.ops.length).fill(-1);
    for (const [index, { start, end }] of this.regions.entries()) this.regionIndexes.fill(index, start, end);
    this.stepsUntilHot = Float64Array.from(
      this.regions,
      ({ weight }) => warmUp * (WARM_UP_STEPS + weight * WARM_UP_STEPS_PER_WEIGHT),
    );
  }

  regionEnteredAt(position: number): CompiledRegion | undefined {
    return this.entries[position] === 0 ? undefined : this.modules[this.regionIndexes[position] ?? 0];
  }

  /** Notes steps that were interpreted from this position on, and compiles its region once that is hot. */
  recordSteps(position: number, steps: number): void {
    const index = this.regionIndexes[position] ?? -1;
    if (index < 0) return;
    const left = (this.stepsUntilHot[index] ?? 0) - steps;
    // In this order, a slice that is cut short while compiling leaves the region hot for the next.
    if (left <= 0) this.compile(index);
    this.stepsUntilHot[index] = left > 0 ? left : Number.POSITIVE_INFINITY;
  }

  private compile(index: number): void {
    const region = this.regions[index];
    if (region === undefined || !HAS_WEB_ASSEMBLY) return;
    const compiledWeight = this.compiledWeight + region.weight + MODULE_WEIGHT;
    if (compiledWeight > MAX_COMPILED_WEIGHT) return;
    const { bytes, entries, maxUncheckedSteps } = compileRegion(this.program, region);
    this.compiledWeight = compiledWeight;
    this.modules[index] = { index, module: compileModule(bytes), maxUncheckedSteps };
    for (const [position, entry] of entries) this.entries[position] = entry;
  }
}

const cache = new Map<string, CompiledProgram>();

export function loadCompiled(source: string): CompiledProgram {
  const compiled = cache.get(source) ?? new CompiledProgram(parse(source));
  // A map keeps its keys in the order of insertion, so the first is the least recently used.
  cache.delete(source);
  cache.set(source, compiled);
  const [oldest = source] = cache.keys();
  if (cache.size > MAX_CACHED_PROGRAMS) cache.delete(oldest);
  return compiled;
}
