import type { Host } from "../host/host.js";
import type { Location } from "../kit/diagnostic.js";
import { GRID_CELL_BYTES, Grid, type GridState } from "../kit/grid.js";
import { listGrid, locateInGrid, placeInGrid, type ShowCell, showCharacter } from "../kit/grid-view.js";
import { add, floorModulo, type Int } from "../kit/integers.js";
import { characterTiles, type Plane } from "../kit/plane.js";
import { type Listing, type Panel, pointerPanel } from "../kit/view.js";
import { isCommand } from "./commands.js";

const tileOf = characterTiles(
  { flow: "<>^v@", value: "_0123456789", operation: "()+-*/%`&|$~:;{}=#", io: ",?.!\\", inert: `"'` },
  "wall",
);

export interface MazeState {
  readonly grid: GridState;
  readonly pointer: readonly [x: number, y: number, dx: number, dy: number];
}

/** The grid of commands and walls, and the pointer that walks it. */
export class Maze {
  /** A maze with no command has nowhere to start. */
  readonly isEmpty: boolean;
  private readonly grid: Grid;
  private readonly width: number;
  private readonly height: number;
  private x: number;
  private y: number;
  private dx = 1;
  private dy = 0;
  private readonly show: ShowCell = (x, y) => showCharacter(this.grid.get(x, y));

  constructor(
    source: string,
    private readonly host: Host,
  ) {
    const lines = source.split("\n");
    const rows = lines
      .slice(0, lines.findLastIndex((line) => line !== "") + 1)
      .map((line) => Array.from(line, (character) => character.codePointAt(0) ?? 0));
    this.grid = new Grid(rows, host.meter);
    this.width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    this.height = rows.length;
    this.y = rows.findIndex((row) => row.some(isCommand));
    this.x = rows[this.y]?.findIndex(isCommand) ?? -1;
    this.isEmpty = this.y < 0;
  }

  get command(): number {
    return this.at(this.x, this.y);
  }

  /** Chooses the way on, by the walls and the top of the main stack, and moves one cell. */
  advance(top: Int): void {
    const { x, y, dx, dy } = this;
    const ahead = this.countOpen(x + dx, y + dy);
    const left = this.countOpen(x + dy, y - dx);
    const right = this.countOpen(x - dy, y + dx);
    const onward = ahead + left + right;
    if (onward === 1) {
      this.move(ahead, right - left);
      return;
    }
    const behind = this.countOpen(x - dx, y - dy);
    if (onward === 0) {
      if (behind === 1) this.move(-1, 0);
    } else if (onward + behind === 2 && ahead === 1) this.move(1, 0);
    else if (top > 0) this.move(0, right === 1 ? 1 : -1);
    else if (top < 0) this.move(0, left === 1 ? -1 : 1);
    else if (ahead === 1) this.move(1, 0);
    else if (behind === 1) this.move(-1, 0);
    else this.move(0, this.host.random.between(0, 1) === 0 ? -1 : 1);
  }

  /** Rotates the row at this offset from the pointer by one cell: to the right if `by` is 1, and left if it is -1. */
  shiftRow(offset: Int, by: number): void {
    const y = Number(floorModulo(add(this.y, offset), this.height));
    this.rotate(0, y, 1, 0, this.width, by);
    if (y === this.y) this.x = (this.x + by + this.width) % this.width;
  }

  shiftColumn(offset: Int, by: number): void {
    const x = Number(floorModulo(add(this.x, offset), this.width));
    this.rotate(x, 0, 0, 1, this.height, by);
    if (x === this.x) this.y = (this.y + by + this.height) % this.height;
  }

  locate(): Location | undefined {
    return this.isEmpty ? undefined : locateInGrid(this.show, this.x, this.y);
  }

  place(): number {
    return placeInGrid(this.x, this.y);
  }

  listing(): Listing {
    return listGrid(this.show, Math.max(0, this.x), Math.max(0, this.y), this.height - 1);
  }

  headingPanel(): Panel {
    return pointerPanel(this.dx, this.dy, false);
  }

  plane(): Plane {
    const { x, y, dx, dy, width, height } = this;
    return {
      shape: "square",
      area: { left: 0, top: 0, width: Math.max(1, width), height: Math.max(1, height) },
      markers: [{ x: Math.max(0, x), y: Math.max(0, y), dx, dy }],
      tileAt: (column, row) => tileOf(this.at(column, row)),
    };
  }

  snapshot(): MazeState {
    return { grid: this.grid.snapshot(), pointer: [this.x, this.y, this.dx, this.dy] };
  }

  restore(state: MazeState): void {
    this.grid.restore(state.grid);
    [this.x, this.y, this.dx, this.dy] = state.pointer;
  }

  /** The grid only ever holds code points. */
  private at(x: number, y: number): number {
    return this.grid.get(x, y) as number;
  }

  private countOpen(x: number, y: number): number {
    return isCommand(this.at(x, y)) ? 1 : 0;
  }

  /** Moves and faces one cell forwards or to the right. A negative number means the opposite way. */
  private move(forwards: number, rightwards: number): void {
    const { dx, dy } = this;
    this.dx = (forwards * dx - rightwards * dy) | 0;
    this.dy = (forwards * dy + rightwards * dx) | 0;
    this.x += this.dx;
    this.y += this.dy;
  }

  /** Rotates the `length` cells that start at (x, y) and lie (dx, dy) apart. */
  private rotate(x: number, y: number, dx: number, dy: number, length: number, by: number): void {
    const { grid } = this;
    const first = by > 0 ? 0 : length - 1;
    const last = length - 1 - first;
    let carried = grid.get(x + last * dx, y + last * dy);
    for (let index = first; index >= 0 && index < length; index += by) {
      const displaced = grid.get(x + index * dx, y + index * dy);
      if (displaced !== carried) grid.set(x + index * dx, y + index * dy, carried);
      carried = displaced;
    }
    this.host.meter.work(length * GRID_CELL_BYTES);
  }
}
