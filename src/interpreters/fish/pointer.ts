import { runtimeFault } from "../kit/diagnostic.js";
import { showValue } from "../kit/view.js";
import { type Codebox, isWithinReach, type Row } from "./codebox.js";
import type { FishNumber } from "./numbers.js";

export type PointerState = readonly [x: number, y: number, dx: number, dy: number];

/** The instruction pointer, which the language calls the fish. It rests on the cell that runs next. */
export class Pointer {
  x = 0;
  y = 0;
  dx = 1;
  dy = 0;
  private row: Row;

  constructor(private readonly codebox: Codebox) {
    this.row = codebox.row(0);
  }

  cell(): FishNumber {
    const { row, x } = this;
    return x < row.cells.length ? (row.cells[x] ?? 0) : this.codebox.get(row, x);
  }

  face(dx: number, dy: number): void {
    this.dx = dx | 0;
    this.dy = dy | 0;
  }

  advance(): void {
    const x = this.x + this.dx;
    if (this.dy === 0 && x >= 0 && x <= this.row.lastX) this.x = x;
    else this.advanceFrom(this.x, this.y);
  }

  /** The cell that is jumped to does not run: the one after it does. */
  jump(x: FishNumber, y: FishNumber): void {
    const place = (): string => `${showValue(x)}, ${showValue(y)}`;
    if (!isWithinReach(x) || !isWithinReach(y)) throw runtimeFault(`The fish cannot jump to ${place()}.`);
    this.advanceFrom(x, y);
  }

  snapshot(): PointerState {
    return [this.x, this.y, this.dx, this.dy];
  }

  /** The codebox must be restored first. */
  restore(state: PointerState): void {
    [this.x, this.y, this.dx, this.dy] = state;
    this.row = this.codebox.row(this.y);
  }

  private advanceFrom(fromX: number, fromY: number): void {
    const { codebox, dx, dy } = this;
    const y = wrap(fromY + dy, codebox.lastY);
    const row = y === this.y ? this.row : codebox.row(y);
    const x = fromX + dx;
    const wraps = x < 0 || (dx > 0 && x > row.lastX);
    if (wraps && row.lastX < 0)
      throw runtimeFault(`The fish cannot swim along the row at y = ${y}, which is empty.`);
    this.x = wraps ? wrap(x, row.lastX) : x;
    this.y = y;
    this.row = row;
  }
}

function wrap(coordinate: number, last: number): number {
  if (coordinate < 0) return last;
  return coordinate > last ? 0 : coordinate;
}
