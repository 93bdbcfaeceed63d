import type { Meter } from "../host/meter.js";
import { SPACE } from "../kit/grid.js";
import { add, floorDivide, type Int, multiply, subtract } from "../kit/integers.js";
import { difference, product, sum } from "./cells.js";
import { Mode, type Pointer } from "./pointer.js";
import { contains, type Space } from "./space.js";

const SEMICOLON = 0x3b;
/** Nearly every gap in a program is shorter than this. */
const SHORT_WALK_CELLS = 256;
/** The gap after a jump is seldom longer than this, and looking so far costs little when the line does end. */
const LOOK_AHEAD_CELLS = 16;
/** A walk that starts nearer than this to the origin never leaves the safe integers. */
const MAX_WALKED_COORDINATE = 2 ** 52;
/** Sorting a cell into its line is about as much work as walking over this many cells. */
const WORK_PER_SORTED_CELL = 64;

interface CellOnLine {
  /** How many moves the cell lies ahead of the pointer. It is negative for a cell behind. */
  readonly moves: Int;
  readonly x: Int;
  readonly y: Int;
  readonly value: Int;
}

/** Takes pointers across the cells that take no time: spaces, comments, and the void beyond the edges. */
export class Travel {
  constructor(
    private readonly space: Space,
    private readonly meter: Meter,
  ) {}

  /**
   * Moves a pointer to the next cell that it runs, which may be the one that it is on, and returns that cell's
   * value. If its line has no such cell, the pointer is lost: it stays, and the result is `undefined`.
   */
  seek(pointer: Pointer): Int | undefined {
    const value = this.space.grid.get(pointer.x, pointer.y);
    if (value !== SPACE && value !== SEMICOLON) return value;
    return pointer.mode === Mode.InString ? value : this.cross(pointer);
  }

  /** Moves a pointer one cell, whatever that cell holds. */
  skip(pointer: Pointer): void {
    this.wrapIfPastEdge(pointer);
    pointer.advance();
  }

  /** Only a jump's first cell can wrap. A jump that ends in the void goes on from the other end of the line. */
  jump(pointer: Pointer, cellCount: Int): void {
    if (cellCount === 0) return;
    pointer.advance();
    this.wrapIfPastEdge(pointer);
    const { x, y, dx, dy } = pointer;
    const rest = difference(cellCount, 1);
    pointer.moveTo(sum(x, product(dx, rest)), sum(y, product(dy, rest)));
  }

  /** The space just past one end of a row or a column is the same cell as the space just before its other end. */
  private wrapIfPastEdge(pointer: Pointer): void {
    const { x, y, dx, dy } = pointer;
    if (this.space.grid.get(x, y) !== SPACE || !isCardinal(dx, dy) || this.seesCellAhead(pointer)) return;
    const { left, top, right, bottom } = this.space.bounds();
    if (dx !== 0 && (dx > 0 ? x > right : x < left)) pointer.x = difference(dx > 0 ? left : right, dx);
    if (dy !== 0 && (dy > 0 ? y > bottom : y < top)) pointer.y = difference(dy > 0 ? top : bottom, dy);
  }

  /** A cell ahead shows that the pointer is not past the edge. Finding the bounds may take a look at every cell. */
  private seesCellAhead({ x, y, dx, dy }: Pointer): boolean {
    for (let moves = 1; moves <= LOOK_AHEAD_CELLS; moves++) {
      if (this.space.grid.get(add(x, multiply(dx, moves)), add(y, multiply(dy, moves))) !== SPACE)
        return true;
    }
    return false;
  }

  /** A gap can be 2^64 cells wide, so a walk gives up once it has cost as much as a search would. */
  private cross(pointer: Pointer): Int | undefined {
    return (
      this.walk(pointer, SHORT_WALK_CELLS) ??
      this.walk(pointer, this.space.grid.countSearched(pointer.y)) ??
      this.search(pointer)
    );
  }

  private walk(pointer: Pointer, maxCells: number): Int | undefined {
    const { grid, reach } = this.space;
    const { dx, dy, mode } = pointer;
    let { x, y } = pointer;
    if (typeof x !== "number" || typeof y !== "number" || typeof dx !== "number" || typeof dy !== "number") {
      return undefined;
    }
    let isInComment = false;
    for (let walked = 0; walked < maxCells; walked++) {
      let value: Int;
      if (grid.isInRows(x, y)) value = grid.getFromRows(x, y);
      else {
        if (Math.abs(x) + Math.abs(y) > MAX_WALKED_COORDINATE) break;
        value = grid.get(x, y);
        if (!isCardinal(dx, dy)) {
          if (!contains(reach, x, y)) break;
        } else if (dx !== 0) x = wrapAlong(x, dx, grid.widthOfRow(y), reach.left, reach.right);
        else y = wrapAlong(y, dy, grid.heightOfColumn(x), reach.top, reach.bottom);
      }
      if (value === SEMICOLON && mode === Mode.Code) isInComment = !isInComment;
      else if (value !== SPACE && !isInComment) {
        pointer.moveTo(x, y);
        this.meter.work(walked);
        return value;
      }
      x += dx;
      y += dy;
    }
    this.meter.work(maxCells);
    return undefined;
  }

  /** An odd number of semicolons turns the comments inside out at each lap, so it takes two laps to see every cell. */
  private search(pointer: Pointer): Int | undefined {
    const lap = this.cellsOnLine(pointer);
    let isInComment = false;
    for (const { x, y, value } of [...lap, ...lap]) {
      if (value === SEMICOLON && pointer.mode === Mode.Code) isInComment = !isInComment;
      else if (!isInComment) {
        pointer.moveTo(x, y);
        return value;
      }
    }
    return undefined;
  }

  /** Lists the cells on a pointer's line that are not spaces, in the order in which it would meet them. */
  private cellsOnLine({ x: fromX, y: fromY, dx, dy }: Pointer): CellOnLine[] {
    const cells: CellOnLine[] = [];
    const movesTo = (to: Int, from: Int, delta: Int): Int =>
      delta === 0 ? 0 : floorDivide(subtract(to, from), delta);
    const xAfter = (moves: Int): Int => add(fromX, multiply(moves, dx));
    this.space.grid.visit(
      (x, y, value) => {
        const moves = dy === 0 ? movesTo(x, fromX, dx) : movesTo(y, fromY, dy);
        if (y === add(fromY, multiply(moves, dy)) && x === xAfter(moves)) cells.push({ moves, x, y, value });
      },
      (y, length) => {
        if (dy === 0) return [0, y === fromY ? length : 0];
        const x = Number(xAfter(movesTo(y, fromY, dy)));
        return [x, x + 1];
      },
    );
    this.meter.work(cells.length * WORK_PER_SORTED_CELL);
    cells.sort((a, b) => (a.moves < b.moves ? -1 : 1));
    return [...cells.filter(({ moves }) => moves >= 0), ...cells.filter(({ moves }) => moves < 0)];
  }
}

function isCardinal(dx: Int, dy: Int): boolean {
  return Math.abs(Number(dx)) + Math.abs(Number(dy)) === 1;
}

/**
 * Takes a coordinate that is beyond an end of its row or column to just before the end at which the pointer enters.
 * The line's own length is used where it is known, so that data elsewhere does not make wrapping slow.
 */
function wrapAlong(
  coordinate: number,
  delta: number,
  length: number | undefined,
  low: Int,
  high: Int,
): number {
  const first = length === undefined ? Number(low) : 0;
  const last = length === undefined ? Number(high) : length - 1;
  if (coordinate >= first && coordinate <= last) return coordinate;
  return (delta > 0 ? first : last) - delta;
}
