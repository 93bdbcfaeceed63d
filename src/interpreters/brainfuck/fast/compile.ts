import { Assembler, type Label, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import type { Program } from "../parse.js";
import { DETOUR, FUEL_ADDRESS, HEAD_ADDRESS, Local, MAX_CALL_FUEL, packEntry } from "./convention.js";
import { type Item, type Loop, planRegion } from "./plan.js";
import type { Region } from "./regions.js";
import { emitScan } from "./scan.js";
import { LOCAL_COUNT, StraightLine } from "./straight-line.js";

export interface RegionCode {
  readonly bytes: Uint8Array;
  /** Maps each position where the code can start to a number that `packEntry` made. */
  readonly entries: ReadonlyMap<number, number>;
  readonly maxUncheckedSteps: number;
}

/** Compiles a region to one function, called as convention.ts describes. Only numbers from the source go in. */
export function compileRegion(program: Program, region: Region): RegionCode {
  const { items, maxUncheckedSteps } = planRegion(program, region);
  const compiler = new Compiler();
  return { bytes: compiler.compile(items), entries: compiler.entries, maxUncheckedSteps };
}

class Compiler {
  readonly entries = new Map<number, number>();
  /** Entries are numbered in the order of the code, so the entries within one loop are consecutive. */
  private entryCount = 0;
  private readonly code = new Assembler();
  private readonly line = new StraightLine(this.code);
  private readonly exit = this.code.open(Wasm.Block);

  compile(items: readonly Item[]): Uint8Array {
    const { code } = this;
    this.openLabels(items);
    this.detour(items);
    this.emitItems(items, 1);
    code.close();
    code.constant(0).get(Local.Head).emit(Wasm.Store, UNALIGNED, HEAD_ADDRESS);
    code.constant(0).get(Local.Fuel).emit(Wasm.Store, UNALIGNED, FUEL_ADDRESS);
    return code.get(Local.StopPosition).toModule(LOCAL_COUNT);
  }

  /** A forward branch leaves a block that ends at its target. Those blocks all open here, the furthest outermost. */
  private openLabels(items: readonly Item[]): void {
    for (const item of items.toReversed()) {
      const isTarget = item.kind === "entry" || item.kind === "loop" || item.kind === "skipTarget";
      if (isTarget) this.code.open(Wasm.Block, item.label);
    }
  }

  private emitItems(items: readonly Item[], detourCount: number): void {
    const { code, line } = this;
    for (const item of items) {
      switch (item.kind) {
        case "skipIfZero":
          line.flushAndTest();
          code.emit(Wasm.IsZero).branch(Wasm.BranchIf, item.label);
          break;
        case "skipTarget":
        case "entry":
        case "loop":
          line.flush();
          code.close();
          if (item.kind !== "skipTarget")
            this.entries.set(item.position, packEntry(this.entryCount++, detourCount));
          if (item.kind === "loop") this.emitLoop(item, detourCount + 1);
          break;
        case "stop":
          line.flush();
          this.stopAt(item.position);
          break;
        case "stopIfOutOfFuel":
          line.flush();
          this.ifFuelBelow(0, () => this.stopAt(item.position));
          break;
        default:
          line.add(item);
      }
    }
  }

  private emitLoop({ position, body, scanStride }: Loop, detourCount: number): void {
    const { code } = this;
    const top = code.open(Wasm.Loop);
    this.openLabels(body);
    this.ifFuelBelow(0, () => {
      if (body.some((item) => countEntries(item) > 0))
        this.ifFuelBelow(-MAX_CALL_FUEL, () => this.detour(body));
      this.stopAt(position);
    });
    if (scanStride === undefined) {
      this.emitItems(body, detourCount);
      this.line.flushAndTest();
      code.branch(Wasm.BranchIf, top);
    } else emitScan(code, scanStride, top);
    code.close();
  }

  /** Adds one `DETOUR` back to the fuel, and branches to the item that is the wanted entry or contains it. */
  private detour(items: readonly Item[]): void {
    const labels = items.flatMap((item): Label[] =>
      item.kind === "entry" || item.kind === "loop" ? Array(countEntries(item)).fill(item.label) : [],
    );
    this.code.increase(Local.Fuel, DETOUR);
    this.code.get(Local.EntryIndex).constant(this.entryCount).emit(Wasm.Subtract).branchTable(labels);
  }

  private ifFuelBelow(bound: number, emitBranch: () => void): void {
    this.code.get(Local.Fuel).constant(bound).emit(Wasm.IsLess).open(Wasm.If);
    emitBranch();
    this.code.close();
  }

  private stopAt(position: number): void {
    this.code.constant(position).set(Local.StopPosition).branch(Wasm.Branch, this.exit);
  }
}

function countEntries(item: Item): number {
  if (item.kind !== "loop") return item.kind === "entry" ? 1 : 0;
  return item.body.reduce((count, inner) => count + countEntries(inner), 1);
}
