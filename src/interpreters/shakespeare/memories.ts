import type { Meter } from "../host/meter.js";

export const MEMORY_BYTES = 8;
const NO_CELL = -1;
const MIN_CELLS = 32;

/**
 * Each character's stack. The stacks are lists of cells in one pool, so the room that one character gives up serves the
 * next, and the whole cast never takes much more than is metered.
 */
export class Memories {
  readonly counts: Int32Array;
  private readonly tops: Int32Array;
  /** A cell is a value, and then the index of the cell under it. */
  private cells = new Int32Array(2 * MIN_CELLS);
  private usedEnd = 0;
  private firstFree = NO_CELL;

  constructor(
    castSize: number,
    private readonly meter: Meter,
  ) {
    this.counts = new Int32Array(castSize);
    this.tops = new Int32Array(castSize).fill(NO_CELL);
  }

  push(character: number, value: number): void {
    this.meter.allocate(MEMORY_BYTES);
    this.add(character, value);
  }

  /** The character's stack must not be empty. */
  pop(character: number): number {
    const { cells, tops, counts } = this;
    const cell = tops[character] ?? 0;
    tops[character] = cells[cell + 1] ?? NO_CELL;
    counts[character] = (counts[character] ?? 0) - 1;
    cells[cell + 1] = this.firstFree;
    this.firstFree = cell;
    this.meter.allocate(-MEMORY_BYTES);
    return cells[cell] ?? 0;
  }

  /** Lists the top of a stack, with the newest value last. */
  top(character: number, count: number): Int32Array {
    const values = new Int32Array(count);
    for (let index = count - 1, cell = this.tops[character] ?? 0; index >= 0; index--) {
      values[index] = this.cells[cell] ?? 0;
      cell = this.cells[cell + 1] ?? 0;
    }
    return values;
  }

  snapshot(): Int32Array[] {
    return Array.from(this.counts, (count, character) => this.top(character, count));
  }

  restore(stacks: readonly Int32Array[]): void {
    for (const [character, values] of stacks.entries())
      for (const value of values) this.add(character, value);
  }

  private add(character: number, value: number): void {
    const cell = this.takeCell();
    this.cells[cell] = value;
    this.cells[cell + 1] = this.tops[character] ?? NO_CELL;
    this.tops[character] = cell;
    this.counts[character] = (this.counts[character] ?? 0) + 1;
  }

  private takeCell(): number {
    const { firstFree, cells } = this;
    if (firstFree !== NO_CELL) {
      this.firstFree = cells[firstFree + 1] ?? NO_CELL;
      return firstFree;
    }
    if (this.usedEnd === cells.length) {
      this.cells = new Int32Array(2 * cells.length);
      this.cells.set(cells);
    }
    this.usedEnd += 2;
    return this.usedEnd - 2;
  }
}
