import { type Int, signOf } from "../kit/integers.js";
import { DX, DY, HEADING_COUNT, type Heading, turned } from "./headings.js";

/** White space only lays the source out. A backtick marks a command for the reference interpreter's debugger. */
export const IGNORED = /[ \t\n\v\f\r`]/g;
const NO_OP = 0x2e;

/** An instruction pointer. The centre of the hexagon is (0, 0). */
export interface Pointer {
  x: number;
  y: number;
  heading: Heading;
}

/** The code: the smallest regular hexagon that holds the source, filled in reading order. */
export class Hexagon {
  /** How many cells lie between the centre and a corner, counting the corner. */
  readonly radius: number;
  private readonly cells: Int32Array;
  /** For each row from the top, the index in `cells` of the cell whose x is 0. */
  private readonly rowOrigins: Int32Array;

  constructor(source: string) {
    const commands = Array.from(source.replace(IGNORED, ""), (character) => character.codePointAt(0) ?? 0);
    let radius = 0;
    while (cellCount(radius) < commands.length) radius++;
    this.radius = radius;
    this.cells = new Int32Array(cellCount(radius)).fill(NO_OP);
    this.cells.set(commands);
    this.rowOrigins = new Int32Array(2 * radius + 1);
    for (let y = -radius, start = 0; y <= radius; start += this.rowLength(y++)) {
      this.rowOrigins[y + radius] = start - this.firstX(y);
    }
  }

  firstX(y: number): number {
    return -this.radius - Math.min(0, y);
  }

  rowLength(y: number): number {
    return 2 * this.radius + 1 - Math.abs(y);
  }

  contains(x: number, y: number): boolean {
    const { radius } = this;
    return Math.abs(x) <= radius && Math.abs(y) <= radius && Math.abs(x + y) <= radius;
  }

  /** Counts cells in reading order, from 0. */
  indexOf(x: number, y: number): number {
    return (this.rowOrigins[y + this.radius] ?? 0) + x;
  }

  at(x: number, y: number): number {
    return this.cells[this.indexOf(x, y)] ?? NO_OP;
  }

  /** The pointers start in the corners, clockwise from the top left, and each heads for the next corner. */
  startingPointers(): Pointer[] {
    return Array.from({ length: HEADING_COUNT }, (_, heading) => {
      const corner = turned(heading, -2);
      return { x: (DX[corner] * this.radius) | 0, y: (DY[corner] * this.radius) | 0, heading };
    });
  }

  /** Moves a pointer on by one cell. The sign of `edge` chooses its way if it leaves through a corner. */
  advance(pointer: Pointer, edge: Int): void {
    const x = pointer.x + DX[pointer.heading];
    const y = pointer.y + DY[pointer.heading];
    if (this.contains(x, y)) {
      pointer.x = x;
      pointer.y = y;
    } else this.wrap(pointer, x, y, signOf(edge) > 0);
  }

  /**
   * With a third coordinate z = -x - y, each pair of opposite edges bounds one coordinate. A pointer comes back at
   * its mirror image in the line where the coordinate that it overstepped is 0. A corner oversteps two.
   */
  private wrap(pointer: Pointer, toX: number, toY: number, isPositive: boolean): void {
    const { x, y } = pointer;
    const z = -x - y;
    const isPastX = Math.abs(toX) > this.radius;
    const isPastY = Math.abs(toY) > this.radius;
    const isPastZ = Math.abs(toX + toY) > this.radius;
    const crossesX = isPastX && !(isPositive ? isPastY : isPastZ);
    const crossesY = isPastY && !(isPositive ? isPastZ : isPastX);
    pointer.x = -(crossesX ? x : crossesY ? z : y) | 0;
    pointer.y = -(crossesX ? z : crossesY ? y : x) | 0;
  }
}

function cellCount(radius: number): number {
  return 3 * radius * (radius + 1) + 1;
}
