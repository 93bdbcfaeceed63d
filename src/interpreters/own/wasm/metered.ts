// The host's side of a module that `meter.ts` has rewritten.
import {
  type WasmGlobal,
  type WasmImports,
  type WasmMemory,
  type WasmModule,
  webAssembly,
} from "./web-assembly.js";

/** Metering adds these imports, in this order, from a module of this name. */
export const METER_MODULE = "tarpit";
export const METER_IMPORTS = ["refuel", "too_deep", "grow"] as const;

/** Metering adds these exports, in place of any of the module's own with these names. */
export const METER_EXPORTS = { fuel: "tarpit.fuel", memory: "tarpit.memory", start: "tarpit.start" } as const;

/** No memory can grow by this many pages, so the guest is told that growing failed. */
const IMPOSSIBLE_PAGES = -1;

export class CallsTooDeep extends Error {}

export interface MeterHooks {
  /** This is called for as long as the fuel is below zero. It must add fuel, or throw to end the run. */
  refuel(): void;
  /** Says whether the memory may grow by this many pages. */
  grow(pages: number): boolean;
}

export interface MeteredInstance {
  readonly exports: Readonly<Record<string, unknown>>;
  readonly memory: WasmMemory;
  /** The fuel starts at zero. The guest takes from it before each piece of work, so it can fall far below. */
  readonly fuel: WasmGlobal<bigint>;
  /** Runs the module's start function, if it has one. Instantiating runs no guest code. */
  start(): void;
}

/** V8 compiles each function when it is first called, so this takes little time. */
export function compile(meteredBytes: Uint8Array): WasmModule {
  return new (webAssembly().Module)(meteredBytes);
}

export function instantiateMetered(
  module: WasmModule,
  imports: WasmImports,
  hooks: MeterHooks,
): MeteredInstance {
  const added: Record<(typeof METER_IMPORTS)[number], (pages: number) => unknown> = {
    refuel: () => {
      while (fuel.value < 0n) hooks.refuel();
    },
    too_deep: () => {
      throw new CallsTooDeep();
    },
    grow: (pages) => (pages === 0 || hooks.grow(pages >>> 0) ? pages : IMPOSSIBLE_PAGES),
  };
  const { exports } = new (webAssembly().Instance)(module, { ...imports, [METER_MODULE]: added });
  const fuel = exports[METER_EXPORTS.fuel] as WasmGlobal<bigint>;
  const start = exports[METER_EXPORTS.start] as (() => void) | undefined;
  return { exports, memory: exports[METER_EXPORTS.memory] as WasmMemory, fuel, start: () => start?.() };
}
