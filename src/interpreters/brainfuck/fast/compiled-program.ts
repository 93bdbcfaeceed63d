import { compileModule, HAS_WEB_ASSEMBLY, type WasmModule } from "../../kit/fast/wasm.js";
import { type Program, parse } from "../parse.js";
import { compileRegion } from "./compile.js";
import { findRegions, MAX_REGION_WEIGHT, type Region } from "./regions.js";

/** A region is hot, and gets compiled, once interpreting it has taken about as long as compiling it will. */
const WARM_UP_STEPS = 200_000;
const WARM_UP_STEPS_PER_WEIGHT = 50;
/** Bounds the work that one program can give V8's compiler threads. Regions that get hot later stay uncompiled. */
export const MAX_COMPILED_WEIGHT = 6 * MAX_REGION_WEIGHT;
/** Even a tiny module takes pages of executable memory, and needs an instance in each slice that runs it. */
const MODULE_WEIGHT = 1000;
/** A worker loads the source again for each slice, and alternates between a few long runs. */
export const MAX_CACHED_PROGRAMS = 8;
/** A program takes some twenty bytes for each of its source, so the older ones may have only this much source in all. */
const MAX_CACHED_SOURCE_LENGTH = 2 ** 18;

export interface CompiledRegion {
  readonly index: number;
  readonly module: WasmModule;
  /** The most steps that the region's code takes between two checks of its fuel. */
  readonly maxUncheckedSteps: number;
}

/** A program and its compiled regions. It holds no state of a run, so all runs of one source can share it. */
export class CompiledProgram {
  /** Holds the packed entry for each position where compiled code can start, and 0 for every other position. */
  readonly entries: Int32Array;
  private readonly regions: readonly Region[];
  /** Holds each position's index into `regions`, or -1 for a position that is in no region. */
  private readonly regionIndexes: Int32Array;
  private readonly modules: (CompiledRegion | undefined)[];
  private readonly stepsUntilHot: Float64Array;
  private compiledWeight = 0;

  /** `warmUp` multiplies the steps until a region is hot: 0 compiles at once, and infinity never compiles. */
  constructor(
    readonly program: Program,
    readonly warmUp = 1,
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

  /** Counts steps that the plain tier took from this position on, and compiles the region once it is hot. */
  recordSteps(position: number, steps: number): void {
    const index = this.regionIndexes[position] ?? -1;
    if (index < 0) return;
    const left = (this.stepsUntilHot[index] ?? 0) - steps;
    // Compile before marking the region as done, so that a slice that is cut short here leaves it to the next.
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

export function loadCompiled(source: string, warmUp = 1): CompiledProgram {
  const cached = cache.get(source);
  const compiled = cached?.warmUp === warmUp ? cached : new CompiledProgram(parse(source), warmUp);
  // A map keeps its keys in the order of insertion, so the first is the least recently used.
  cache.delete(source);
  cache.set(source, compiled);
  let olderLength = [...cache.keys()].reduce((sum, { length }) => sum + length, -source.length);
  for (const oldest of cache.keys()) {
    if (cache.size <= MAX_CACHED_PROGRAMS && olderLength <= MAX_CACHED_SOURCE_LENGTH) break;
    cache.delete(oldest);
    olderLength -= oldest.length;
  }
  return compiled;
}
