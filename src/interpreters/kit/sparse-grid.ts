import type { Meter } from "../host/meter.js";
import type { Int } from "./integers.js";
import { mixedArray } from "./mixed-array.js";
import { type AddressKey, sparseCellBytes } from "./sparse.js";

/** Two coordinates below this size pair up into one safe integer. */
const MAX_PAIRED = 2 ** 25;
const FIELDS = 3;

/** The x, y and value of each cell, in the order of their first writing. */
export type SparseGridState = readonly Int[];

/** A cell for every two integers. A cell takes memory from when it first holds something other than `blank`. */
export class SparseGrid {
  private readonly cells = mixedArray();
  /** Where each cell starts in `cells`. None is ever deleted, since a `Map` slows down when one key comes and goes. */
  private readonly starts = new Map<AddressKey, number>();

  constructor(
    private readonly blank: number,
    private readonly meter: Meter,
  ) {}

  get cellCount(): number {
    return this.starts.size;
  }

  get(x: Int, y: Int): Int {
    const start = this.starts.get(keyOf(x, y));
    return start === undefined ? this.blank : (this.cells[start + 2] ?? this.blank);
  }

  /** The caller meters the value itself, if it can be large. */
  set(x: Int, y: Int, value: Int): void {
    const key = keyOf(x, y);
    const start = this.starts.get(key);
    if (start !== undefined) this.cells[start + 2] = value;
    else if (value !== this.blank) {
      this.meter.allocate(sparseCellBytes(key));
      this.starts.set(key, this.cells.length);
      this.cells.push(x, y, value);
    }
  }

  /** Cells are numbered from 0 in the order of their first writing. */
  cell(index: number): { readonly x: Int; readonly y: Int; readonly value: Int } {
    const { cells } = this;
    const start = FIELDS * index;
    return { x: cells[start] ?? 0, y: cells[start + 1] ?? 0, value: cells[start + 2] ?? this.blank };
  }

  indexOf(x: Int, y: Int): number | undefined {
    const start = this.starts.get(keyOf(x, y));
    return start === undefined ? undefined : start / FIELDS;
  }

  snapshot(): SparseGridState {
    return this.cells.slice();
  }

  restore(state: SparseGridState): void {
    this.cells.length = 0;
    for (const field of state) this.cells.push(field);
    for (let start = 0; start < state.length; start += FIELDS) {
      this.starts.set(keyOf(state[start] ?? 0, state[start + 1] ?? 0), start);
    }
  }
}

/** Numbers the cells in growing squares around the origin, so that near cells get small keys, which hash quickest. */
function keyOf(x: Int, y: Int): AddressKey {
  if (typeof x !== "number" || typeof y !== "number" || Math.max(Math.abs(x), Math.abs(y)) >= MAX_PAIRED) {
    return `${x},${y}`;
  }
  const column = x < 0 ? -2 * x - 1 : 2 * x;
  const row = y < 0 ? -2 * y - 1 : 2 * y;
  return column >= row ? column * column + column + row : row * row + column;
}
