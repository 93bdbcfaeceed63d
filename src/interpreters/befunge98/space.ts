import type { Meter } from "../host/meter.js";
import { Grid, type GridState, SPACE } from "../kit/grid.js";
import type { Int } from "../kit/integers.js";
import type { Area } from "../kit/plane.js";
import { bytesOfSource } from "../kit/source-bytes.js";

const [LINE_FEED, FORM_FEED, CARRIAGE_RETURN] = [0x0a, 0x0c, 0x0d];

/** A rectangle, whose edges belong to it. */
export interface Bounds {
  left: Int;
  top: Int;
  right: Int;
  bottom: Int;
}

export interface SpaceState {
  readonly grid: GridState;
  readonly reach: Readonly<Bounds>;
  readonly isTight: boolean;
}

/** Funge-Space: the grid of code and data, and its bounds. */
export class Space {
  readonly grid: Grid;
  readonly sourceArea: Area;
  /** Holds every cell that is not a space. It may be too large, for it does not shrink until `bounds` is asked. */
  reach: Bounds = { left: 0, top: 0, right: 0, bottom: 0 };
  private isTight = false;

  constructor(source: string, meter: Meter) {
    this.grid = new Grid(rowsOf(bytesOfSource(source)), meter);
    const { right, bottom } = this.bounds();
    this.sourceArea = { left: 0, top: 0, width: Number(right) + 1, height: Number(bottom) + 1 };
  }

  put(x: Int, y: Int, value: Int): void {
    const { grid, reach } = this;
    if (value !== SPACE) include(reach, x, y);
    else if (isOnEdge(reach, x, y) && grid.get(x, y) !== SPACE) this.isTight = false;
    grid.set(x, y, value);
  }

  /** Gives the smallest rectangle that holds every cell that is not a space. */
  bounds(): Readonly<Bounds> {
    if (this.isTight) return this.reach;
    let found: Bounds | undefined;
    this.grid.visit((x, y) => {
      found ??= { left: x, top: y, right: x, bottom: y };
      include(found, x, y);
    });
    this.reach = found ?? this.reach;
    this.isTight = found !== undefined;
    return this.reach;
  }

  snapshot(): SpaceState {
    return { grid: this.grid.snapshot(), reach: { ...this.reach }, isTight: this.isTight };
  }

  restore({ grid, reach, isTight }: SpaceState): void {
    this.grid.restore(grid);
    Object.assign(this.reach, reach);
    this.isTight = isTight;
  }
}

export function contains({ left, top, right, bottom }: Readonly<Bounds>, x: Int, y: Int): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

function include(bounds: Bounds, x: Int, y: Int): void {
  if (x < bounds.left) bounds.left = x;
  if (x > bounds.right) bounds.right = x;
  if (y < bounds.top) bounds.top = y;
  if (y > bounds.bottom) bounds.bottom = y;
}

function isOnEdge({ left, top, right, bottom }: Bounds, x: Int, y: Int): boolean {
  return x === left || x === right || y === top || y === bottom;
}

/** A CRLF has already become a line feed. A form feed would start a new plane, which Befunge does not have. */
function rowsOf(bytes: Uint8Array): Int[][] {
  let row: Int[] = [];
  const rows = [row];
  for (const byte of bytes) {
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
      row = [];
      rows.push(row);
    } else if (byte !== FORM_FEED) row.push(byte);
  }
  return rows;
}
