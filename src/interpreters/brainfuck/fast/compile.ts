import { Assembler, type Label, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import type { Program } from "../parse.js";
import {
  DETOUR,
  FUEL_ADDRESS,
  HEAD_ADDRESS,
  Local,
  MAX_CALL_FUEL,
  MAX_LAG_CELLS,
  packEntry,
  RAN_TO_END,
} from "./convention.js";
import { type Call, type Entry, type Item, type Loop, planRegion } from "./plan.js";
import type { Region } from "./regions.js";
import { emitScan } from "./scan.js";
import { type Lag, LOCAL_COUNT, NO_LAG, StraightLine } from "./straight-line.js";

export interface RegionCode {
  readonly bytes: Uint8Array;
  /** Maps each position where the code can start to a number that `packEntry` made. */
  readonly entries: ReadonlyMap<number, number>;
  readonly maxUncheckedSteps: number;
}

/** Compiles a region to a module, called as convention.ts describes. Only numbers from the source go in. */
export function compileRegion(program: Program, region: Region): RegionCode {
  const { items, maxUncheckedSteps } = planRegion(program, region);
  const module: ModuleParts = { entries: new Map(), entryCount: 0, callees: [] };
  const code = new FunctionCompiler(module).compile(items, 1);
  return { bytes: code.toModule(LOCAL_COUNT, module.callees), entries: module.entries, maxUncheckedSteps };
}

/** The functions of one region fill these in together. */
interface ModuleParts {
  readonly entries: Map<number, number>;
  /** Entries are numbered in the order of the code, so the entries within one loop or call are consecutive. */
  entryCount: number;
  readonly callees: Assembler[];
}

class FunctionCompiler {
  private readonly code = new Assembler();
  private readonly line = new StraightLine(this.code);
  private readonly exit = this.code.open(Wasm.Block);
  /** The first branch to a skip's target decides the lag with which all paths arrive there. */
  private readonly lags = new Map<Label, Lag>();

  constructor(private readonly module: ModuleParts) {}

  compile(items: readonly Item[], detourCount: number): Assembler {
    const { code } = this;
    code.increase(Local.Head, MAX_LAG_CELLS);
    this.openLabels(items);
    this.detourIfResuming(items);
    this.emitItems(items, detourCount);
    this.line.flush();
    code.constant(RAN_TO_END).set(Local.StopPosition).close();
    code.increase(Local.Head, -MAX_LAG_CELLS);
    code.constant(0).get(Local.Head).emit(Wasm.Store, UNALIGNED, HEAD_ADDRESS);
    code.constant(0).get(Local.Fuel).emit(Wasm.Store, UNALIGNED, FUEL_ADDRESS);
    return code.get(Local.StopPosition);
  }

  /** A forward branch leaves a block that ends at its target. Those blocks all open here, the furthest outermost. */
  private openLabels(items: readonly Item[]): void {
    for (const item of items.toReversed())
      if (isOnWayToEntry(item) || item.kind === "skipTarget") this.code.open(Wasm.Block, item.label);
  }

  private emitItems(items: readonly Item[], detourCount: number): void {
    const { code, line } = this;
    for (const item of items) {
      switch (item.kind) {
        case "skipIfZero":
          this.skipIfZero(item.label);
          break;
        case "leaveIfZero":
          this.leaveIfZero(item.label);
          break;
        case "skipTarget":
          line.meet(this.lags.get(item.label) ?? NO_LAG);
          code.close();
          line.assumeZero();
          break;
        case "entry":
        case "loop":
          line.flush();
          code.close();
          this.module.entries.set(item.position, packEntry(this.module.entryCount++, detourCount));
          if (item.kind === "loop") this.emitLoop(item, detourCount + 1);
          break;
        case "call":
          line.flush();
          code.close();
          this.emitCall(item, detourCount + 1);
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

  private skipIfZero(label: Label): void {
    const { code, line } = this;
    const lag = this.lags.get(label) ?? line.lagForBranch();
    this.lags.set(label, lag);
    line.settle(lag);
    line.test();
    code.emit(Wasm.IsZero).branch(Wasm.BranchIf, label);
  }

  /** Only the path that leaves settles its lag, so a pass that stays costs no more than its own cells and a test. */
  private leaveIfZero(label: Label): void {
    const { code, line } = this;
    line.test();
    code.emit(Wasm.IsZero).open(Wasm.If);
    line.settleAside(this.lags.get(label) ?? NO_LAG);
    code.branch(Wasm.Branch, label);
    code.close();
  }

  private emitCall({ body }: Call, detourCount: number): void {
    const { code, module } = this;
    const index = module.callees.push(new FunctionCompiler(module).compile(body, detourCount));
    code.increase(Local.Head, -MAX_LAG_CELLS);
    code.get(Local.Head).get(Local.Fuel).get(Local.EntryIndex).emit(Wasm.Call, index).set(Local.StopPosition);
    code.constant(0).emit(Wasm.Load, UNALIGNED, HEAD_ADDRESS).set(Local.Head);
    code.constant(0).emit(Wasm.Load, UNALIGNED, FUEL_ADDRESS).set(Local.Fuel);
    code.increase(Local.Head, MAX_LAG_CELLS);
    code.get(Local.StopPosition).constant(RAN_TO_END).emit(Wasm.Subtract).branch(Wasm.BranchIf, this.exit);
  }

  private emitLoop({ position, body, scanStride }: Loop, detourCount: number): void {
    const { code } = this;
    const top = code.open(Wasm.Loop);
    this.openLabels(body);
    this.ifFuelBelow(0, () => {
      this.detourIfResuming(body);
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
  private detourIfResuming(items: readonly Item[]): void {
    const { code } = this;
    const labels = items
      .filter(isOnWayToEntry)
      .flatMap((item): Label[] => Array(countEntries(item)).fill(item.label));
    if (labels.length === 0) return;
    this.ifFuelBelow(-MAX_CALL_FUEL, () => {
      code.increase(Local.Fuel, DETOUR);
      code.get(Local.EntryIndex).constant(this.module.entryCount).emit(Wasm.Subtract).branchTable(labels);
    });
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

function isOnWayToEntry(item: Item): item is Entry | Loop | Call {
  return item.kind === "entry" || item.kind === "loop" || item.kind === "call";
}

function countEntries(item: Entry | Loop | Call): number {
  if (item.kind === "entry") return 1;
  const inner = item.body.filter(isOnWayToEntry).reduce((count, each) => count + countEntries(each), 0);
  return item.kind === "loop" ? 1 + inner : inner;
}
