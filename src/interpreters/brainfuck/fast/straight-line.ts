import { type Assembler, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import { CELL_OFFSET, Local, MAX_LAG_CELLS } from "./convention.js";
import type { Transfer } from "./idioms.js";
import type { Action } from "./plan.js";

/** A processor has about this many registers to hold cells in. */
const MAX_HELD_CELLS = 12;
export const LOCAL_COUNT = Local.FirstCell + MAX_HELD_CELLS;

/** A cell's value is its local plus `added`, modulo 256. */
interface HeldCell {
  readonly local: number;
  added: number;
  isChanged: boolean;
}

/** The moves and the steps that the code has taken, but has not yet applied to `Local.Head` and `Local.Fuel`. */
export interface Lag {
  readonly offset: number;
  readonly steps: number;
}

export const NO_LAG: Lag = { offset: 0, steps: 0 };

/**
 * Compiles code without branches. Moves, additions and steps are summed while compiling, and cells are held
 * in locals, so a stretch costs one load and one store for each cell. Both last beyond a branch that is not taken.
 */
export class StraightLine {
  private offset = 0;
  private steps = 0;
  private held = new Map<number, HeldCell>();

  constructor(private readonly code: Assembler) {}

  add(action: Action): void {
    if (action.kind === "transfer") {
      this.transfer(action);
      return;
    }
    this.steps += action.kind === "bracket" ? 1 : Math.abs(action.amount);
    if (action.kind === "move") this.offset += action.amount;
    if (action.kind !== "add") return;
    const cell = this.hold(this.offset);
    cell.added += action.amount;
    cell.isChanged = true;
  }

  /** Brings memory, the head and the fuel up to date, and forgets the held cells, as it must where code can be entered. */
  flush(): void {
    this.meet(NO_LAG);
  }

  /** Flushes, and leaves the cell under the head on the operand stack. */
  flushAndTest(): void {
    this.settle(NO_LAG);
    this.test();
    this.held.clear();
  }

  /** Prepares for a place where paths meet, which they must all reach with the same lag. */
  meet(lag: Lag): void {
    this.storeCells();
    this.held.clear();
    this.settle(lag);
  }

  /** Brings memory up to date, and leaves the cell under the head on the operand stack. */
  test(): void {
    this.storeCells();
    this.value(this.hold(this.offset)).constant(0xff).emit(Wasm.And);
  }

  /** Gives the present lag as the one for a branch to carry, after settling it if the head is too far off. */
  lagForBranch(): Lag {
    if (Math.abs(this.offset) > MAX_LAG_CELLS) this.settle(NO_LAG);
    return { offset: this.offset, steps: this.steps };
  }

  /** Updates the head and the fuel so that this lag remains. */
  settle(lag: Lag): void {
    const distance = this.offset - lag.offset;
    this.settleAside(lag);
    this.held = new Map([...this.held].map(([offset, cell]) => [offset - distance, cell]));
    this.offset = lag.offset;
    this.steps = lag.steps;
  }

  /** Does the same on a path that is about to branch off, and so leaves this path's lag as it is. */
  settleAside(lag: Lag): void {
    this.code.increase(Local.Head, this.offset - lag.offset);
    this.code.increase(Local.Fuel, lag.steps - this.steps);
  }

  /** Notes that the cell under the head is 0, as it is after any loop. No cell may be held. */
  assumeZero(): void {
    this.code.constant(0).set(Local.FirstCell);
    this.held.set(this.offset, { local: Local.FirstCell, added: 0, isChanged: false });
  }

  private transfer({ passFactor, stepsPerPass, additions }: Transfer): void {
    const { code } = this;
    const counter = this.hold(this.offset);
    this.value(counter).constant(passFactor).emit(Wasm.Multiply).constant(0xff).emit(Wasm.And);
    code.set(Local.Scratch).constant(0).set(counter.local);
    counter.added = 0;
    counter.isChanged = true;
    this.addPerPass(Local.Fuel, -stepsPerPass);
    for (const [distance, amount] of additions) {
      const cell = this.hold(this.offset + distance);
      this.addPerPass(cell.local, amount);
      cell.isChanged = true;
    }
  }

  private addPerPass(local: number, amount: number): void {
    this.code.get(local).get(Local.Scratch).constant(Math.abs(amount)).emit(Wasm.Multiply);
    this.code.emit(amount < 0 ? Wasm.Subtract : Wasm.Add).set(local);
  }

  private hold(offset: number): HeldCell {
    const found = this.held.get(offset);
    if (found !== undefined) return found;
    if (this.held.size === MAX_HELD_CELLS) {
      this.storeCells();
      this.held.clear();
    }
    const cell = { local: Local.FirstCell + this.held.size, added: 0, isChanged: false };
    this.load(offset).set(cell.local);
    this.held.set(offset, cell);
    return cell;
  }

  private storeCells(): void {
    for (const [offset, cell] of this.held) {
      if (!cell.isChanged) continue;
      this.code.get(Local.Head);
      this.value(cell).emit(Wasm.StoreByte, UNALIGNED, CELL_OFFSET + offset);
      cell.isChanged = false;
    }
  }

  private load(offset: number): Assembler {
    return this.code.get(Local.Head).emit(Wasm.LoadByte, UNALIGNED, CELL_OFFSET + offset);
  }

  private value({ local, added }: HeldCell): Assembler {
    this.code.get(local);
    return added === 0 ? this.code : this.code.constant(added).emit(Wasm.Add);
  }
}
