import { type Assembler, UNALIGNED, Wasm } from "../../kit/fast/assembler.js";
import { Local, TAPE_ADDRESS } from "./convention.js";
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

/**
 * Compiles code without branches. Moves, additions and steps are summed while compiling, and cells are held
 * in locals, so a stretch costs one load and one store for each cell and one subtraction from the fuel.
 */
export class StraightLine {
  private offset = 0;
  private steps = 0;
  private readonly held = new Map<number, HeldCell>();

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

  /** Brings memory, the head and the fuel up to date, as they must be wherever paths part or meet. */
  flush(): void {
    this.storeCells();
    this.code.increase(Local.Head, this.offset);
    this.code.increase(Local.Fuel, -this.steps);
    this.offset = 0;
    this.steps = 0;
  }

  /** Flushes, and leaves the cell under the head on the operand stack. */
  flushAndTest(): void {
    const cell = this.held.get(this.offset);
    this.flush();
    if (cell === undefined) this.load(0);
    else this.value(cell).constant(0xff).emit(Wasm.And);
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
    if (this.held.size === MAX_HELD_CELLS) this.storeCells();
    const cell = { local: Local.FirstCell + this.held.size, added: 0, isChanged: false };
    this.load(offset).set(cell.local);
    this.held.set(offset, cell);
    return cell;
  }

  private storeCells(): void {
    for (const [offset, cell] of this.held) {
      if (!cell.isChanged) continue;
      this.code.get(Local.Head);
      this.value(cell).emit(Wasm.StoreByte, UNALIGNED, TAPE_ADDRESS + offset);
    }
    this.held.clear();
  }

  private load(offset: number): Assembler {
    return this.code.get(Local.Head).emit(Wasm.LoadByte, UNALIGNED, TAPE_ADDRESS + offset);
  }

  private value({ local, added }: HeldCell): Assembler {
    this.code.get(local);
    return added === 0 ? this.code : this.code.constant(added).emit(Wasm.Add);
  }
}
