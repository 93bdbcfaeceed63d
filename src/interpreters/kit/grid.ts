import type { Meter } from "../host/meter.js";
import type { Int } from "./integers.js";
import { mixedArray } from "./mixed-array.js";
import { SparseGrid, type SparseGridState } from "./sparse-grid.js";

export const SPACE = 32;
/** What a row costs when it is added after loading, and each cell that a row grows by. */
export const GRID_ROW_BYTES = 64;
export const GRID_CELL_BYTES = 8;
/** Programs keep their variables at coordinates that are easy to push, so rows always grow to this square's edge. */
export const NEAR_CELLS = 256;
/** Beyond that square, rows grow only by fewer cells than this at a time, as they do when an array is filled. */
export const MAX_GAP_CELLS = 16;

export interface GridState {
  readonly rows: readonly (readonly Int[])[];
  readonly scattered: SparseGridState;
}

/**
 * A grid of code that a program can change. It has a cell for every two integers, and each starts as a space. The
 * source and the cells near it are kept in rows, which are quick to read, and the others are scattered.
 */
export class Grid {
  private rows: Int[][];
  private readonly scattered: SparseGrid;
  /** The rows and the columns that have ever had a scattered cell. */
  private readonly scatteredYs = new Set<Int>();
  private readonly scatteredXs = new Set<Int>();

  /** The source's own rows are free, and may differ in length. */
  constructor(
    rows: readonly (readonly Int[])[],
    private readonly meter: Meter,
  ) {
    this.rows = rows.map((row) => mixedArray(row));
    this.scattered = new SparseGrid(SPACE, meter);
  }

  get(x: Int, y: Int): Int {
    if (typeof x === "number" && typeof y === "number" && this.isInRows(x, y)) return this.getFromRows(x, y);
    return this.scattered.cellCount === 0 ? SPACE : this.scattered.get(x, y);
  }

  /** This and `getFromRows` are the quick half of `get`, for a machine's innermost loop. */
  isInRows(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && y < this.rows.length && x < (this.rows[y] as Int[]).length;
  }

  getFromRows(x: number, y: number): Int {
    return (this.rows[y] as Int[])[x] as Int;
  }

  set(x: Int, y: Int, value: Int): void {
    if (typeof x === "number" && typeof y === "number" && x >= 0 && y >= 0) {
      const row = y < this.rows.length ? this.rows[y] : undefined;
      const length = row?.length ?? 0;
      if (row !== undefined && x < length) {
        row[x] = value;
        return;
      }
      const isNear = x < NEAR_CELLS && y < NEAR_CELLS;
      if (
        value !== SPACE &&
        (isNear || (x < length + MAX_GAP_CELLS && y < this.rows.length + MAX_GAP_CELLS))
      ) {
        this.growRow(x, y)[x] = value;
        return;
      }
    }
    const { cellCount } = this.scattered;
    this.scattered.set(x, y, value);
    if (this.scattered.cellCount > cellCount) this.noteScattered(x, y);
  }

  /** Gives a width such that row `y` has only spaces outside 0 to that width, if one is known. */
  widthOfRow(y: number): number | undefined {
    return this.scatteredYs.has(y) ? undefined : (this.rows[y]?.length ?? 0);
  }

  heightOfColumn(x: number): number | undefined {
    return this.scatteredXs.has(x) ? undefined : this.rows.length;
  }

  /** Says how many cells `visit` looks at, at most, to follow a straight line that meets row `y`. */
  countSearched(y: Int): number {
    return this.rows.length + (this.rows[Number(y)]?.length ?? 0) + this.scattered.cellCount;
  }

  /**
   * Visits the cells that are not spaces, in no useful order. To spare time, `columnsOf` says which of a row's
   * cells matter. The scattered cells are all visited.
   */
  visit(
    visitor: (x: Int, y: Int, value: Int) => void,
    columnsOf: (y: number, length: number) => readonly [from: number, to: number] = (_y, length) => [
      0,
      length,
    ],
  ): void {
    const { rows, scattered } = this;
    let searchedCount = rows.length + scattered.cellCount;
    for (const [y, row] of rows.entries()) {
      const [from, to] = columnsOf(y, row.length);
      for (let x = Math.max(0, from); x < Math.min(to, row.length); x++, searchedCount++) {
        if (row[x] !== SPACE) visitor(x, y, row[x] ?? SPACE);
      }
    }
    for (let index = 0; index < scattered.cellCount; index++) {
      const { x, y, value } = scattered.cell(index);
      if (value !== SPACE) visitor(x, y, value);
    }
    this.meter.work(searchedCount * GRID_CELL_BYTES);
  }

  snapshot(): GridState {
    return { rows: this.rows.map((row) => row.slice()), scattered: this.scattered.snapshot() };
  }

  restore(state: GridState): void {
    this.rows = state.rows.map((row) => mixedArray(row));
    this.scattered.restore(state.scattered);
    for (let index = 0; index < this.scattered.cellCount; index++) {
      const { x, y } = this.scattered.cell(index);
      this.noteScattered(x, y);
    }
  }

  private noteScattered(x: Int, y: Int): void {
    this.scatteredXs.add(x);
    this.scatteredYs.add(y);
  }

  /** Grows row `y` to reach `lastX`. It takes over the scattered cells that it meets. */
  private growRow(lastX: number, y: number): Int[] {
    const { rows, scattered } = this;
    const addedRows = Math.max(0, y + 1 - rows.length);
    const addedCells = lastX + 1 - (rows[y]?.length ?? 0);
    this.meter.allocate(addedRows * GRID_ROW_BYTES + addedCells * GRID_CELL_BYTES);
    while (rows.length <= y) rows.push(mixedArray());
    const row = rows[y] ?? [];
    for (let x = row.length; x <= lastX; x++) {
      const value = this.get(x, y);
      if (value !== SPACE) scattered.set(x, y, SPACE);
      row.push(value);
    }
    return row;
  }
}
