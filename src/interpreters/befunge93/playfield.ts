import { type Diagnostic, type Location, locateInLine } from "../kit/diagnostic.js";
import { characterTiles, type Plane } from "../kit/plane.js";
import { bytesOfSource, indexOfByte } from "../kit/source-bytes.js";
import { type Listing, UNPRINTABLE } from "../kit/view.js";

export const WIDTH = 80;
export const HEIGHT = 25;
const SPACE = 32;
const DELETE = 127;

/** The instruction pointer as one number: its cell's index times four, plus its heading. */
export type Pointer = number;
export const HEADING_BITS = 2;
export const HEADING_MASK = 3;

export enum Heading {
  Right,
  Left,
  Up,
  Down,
}

/** The change in x and y for each `Heading`. */
export const MOVES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
] as const;

/** Maps each pointer to the pointer one cell further on, so that no step has to test for an edge. */
export const NEXT_POINTERS = Uint16Array.from({ length: (WIDTH * HEIGHT) << HEADING_BITS }, (_, pointer) => {
  const heading = pointer & HEADING_MASK;
  const [dx, dy] = MOVES[heading] ?? [0, 0];
  const [x, y] = coordinatesOf(pointer);
  return ((((y + dy + HEIGHT) % HEIGHT) * WIDTH + ((x + dx + WIDTH) % WIDTH)) << HEADING_BITS) | heading;
});

function coordinatesOf(pointer: Pointer): readonly [x: number, y: number] {
  const index = pointer >> HEADING_BITS;
  return [index % WIDTH, Math.floor(index / WIDTH)];
}

/** Returns `undefined` for a cell that is off the playfield. */
export function cellIndex(x: bigint, y: bigint): number | undefined {
  return x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT ? Number(y) * WIDTH + Number(x) : undefined;
}

/** A cell holds one signed byte, so a character beyond ASCII takes several. */
export function loadPlayfield(source: string): Int8Array {
  const cells = new Int8Array(WIDTH * HEIGHT).fill(SPACE);
  for (const [y, line] of source.split("\n", HEIGHT).entries()) {
    cells.set(bytesOfSource(line.slice(0, WIDTH + 1)).subarray(0, WIDTH), y * WIDTH);
  }
  return cells;
}

/** Warns about the first text that does not fit on the playfield. */
export function findCutOff(source: string): Diagnostic | undefined {
  for (const [y, line] of source.split("\n").entries()) {
    if (line.trim() === "") continue;
    const kept = y < HEIGHT ? indexOfByte(line, WIDTH) : 0;
    const offset = line.slice(kept).search(/\S/);
    if (offset < 0) continue;
    const message = `The playfield is ${WIDTH} by ${HEIGHT} cells, so this is cut off.`;
    return { message, ...locateInLine(line, y + 1, { start: kept + offset, end: line.length }) };
  }
  return undefined;
}

export function locatePointer(cells: Int8Array, pointer: Pointer): Location {
  const [x, y] = coordinatesOf(pointer);
  return locateInLine(rowText(cells, y).padEnd(x + 1), y + 1, { start: x, end: x + 1 });
}

/** Lists the rows down to the last one that holds code or the pointer. */
export function listPlayfield(cells: Int8Array, pointer: Pointer): Listing {
  const rows = Array.from({ length: HEIGHT }, (_, y) => rowText(cells, y));
  const lastY = Math.max(
    coordinatesOf(pointer)[1],
    rows.findLastIndex((row) => row !== ""),
  );
  return { firstLine: 1, lines: rows.slice(0, lastY + 1) };
}

const tileOf = characterTiles({
  flow: "><^v?_|#@",
  value: '0123456789"',
  operation: "+-*/%!`:\\$gp",
  io: ".,&~",
});

/** The area reaches from the corner to the last cell that holds something, and is measured only when it is read. */
export function playfieldPlane(cells: Int8Array, pointer: Pointer): Plane {
  const [x, y] = coordinatesOf(pointer);
  const [dx, dy] = MOVES[pointer & HEADING_MASK] ?? [0, 0];
  return {
    shape: "square",
    get area() {
      let [width, height] = [1, 1];
      for (let index = 0; index < cells.length; index++) {
        if (cells[index] === SPACE) continue;
        width = Math.max(width, (index % WIDTH) + 1);
        height = Math.floor(index / WIDTH) + 1;
      }
      return { left: 0, top: 0, width, height };
    },
    markers: [{ x, y, dx, dy }],
    tileAt: (x, y) =>
      x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT ? tileOf(cells[y * WIDTH + x] ?? SPACE) : undefined,
  };
}

function rowText(cells: Int8Array, y: number): string {
  const row = cells.subarray(y * WIDTH, (y + 1) * WIDTH);
  const used = row.subarray(0, row.findLastIndex((cell) => cell !== SPACE) + 1);
  return Array.from(used, (cell) =>
    cell < SPACE || cell === DELETE ? UNPRINTABLE : String.fromCharCode(cell),
  ).join("");
}
