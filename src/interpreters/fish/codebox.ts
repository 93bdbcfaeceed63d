import type { Meter } from "../host/meter.js";
import { type Location, syntaxFault } from "../kit/diagnostic.js";
import { listGrid, locateInGrid, type ShowCell, showCharacter } from "../kit/grid-view.js";
import { type Area, characterTiles, type Marker, type Plane } from "../kit/plane.js";
import { type AddressKey, addressKey, sparseCellBytes } from "../kit/sparse.js";
import { sizeOf } from "../kit/values.js";
import type { Listing } from "../kit/view.js";
import type { FishNumber } from "./numbers.js";

/** A row outside the source costs this much, in addition to its entry in the table of rows. */
export const ROW_BYTES = 256;
const SPACE = 32;
const tileOf = characterTiles({
  flow: "><^vx/\\|_#!?.;",
  value: `0123456789abcdef"'`,
  operation: "+-*,%=():~$@}{rl[]&gp",
  io: "oni",
});

export interface Row {
  /** The cells that the source gave the row. Cells that are written beyond them go in `farCells`. */
  readonly cells: FishNumber[];
  farCells: Map<AddressKey, FishNumber> | undefined;
  /** The last column that has been written, read or run, which is where the fish wraps. */
  lastX: number;
}

export interface CodeboxState {
  readonly rows: ReadonlyMap<AddressKey, Row>;
  readonly lastY: number;
}

/** The grid of code. It has a cell for any two numbers, and only those in use take memory. */
export class Codebox {
  lastY = 0;
  private rows = new Map<AddressKey, Row>();
  /** The line of the source that is row 0. */
  private readonly firstLine: number;
  private readonly sourceArea: Area;
  private readonly show: ShowCell = (x, y) => showCharacter(this.peek(x, y));

  constructor(
    source: string,
    private readonly meter: Meter,
  ) {
    const skippedLines = source.startsWith("#!") ? 1 : 0;
    const lines = source.split("\n").slice(skippedLines);
    if (!lines[0]) {
      const start = skippedLines * (source.indexOf("\n") + 1);
      throw syntaxFault("The first row is empty, so the fish has nowhere to start.", { start, end: start });
    }
    this.firstLine = 1 + skippedLines;
    let width = 0;
    for (const [y, line] of lines.entries()) {
      if (line === "") continue;
      const cells = Array.from(line, (character) =>
        character === " " ? 0 : (character.codePointAt(0) ?? 0),
      );
      this.rows.set(y, { cells, farCells: undefined, lastX: cells.length - 1 });
      this.lastY = y;
      width = Math.max(width, cells.length);
    }
    this.sourceArea = { left: 0, top: 0, width, height: this.lastY + 1 };
  }

  /** Asking for a row adds it to the box. */
  row(y: FishNumber): Row {
    const key = addressKey(y);
    const found = this.rows.get(key);
    if (found !== undefined) return found;
    this.meter.allocate(ROW_BYTES + sparseCellBytes(key));
    const row: Row = { cells: [], farCells: undefined, lastX: -1 };
    this.rows.set(key, row);
    if (isWithinReach(y) && y > this.lastY) this.lastY = y;
    return row;
  }

  get(row: Row, x: FishNumber): FishNumber {
    if (isWithinReach(x) && x > row.lastX) row.lastX = x;
    return cellOf(row, x);
  }

  put(row: Row, x: FishNumber, value: FishNumber): void {
    const growthBytes = sizeOf(value) - sizeOf(this.get(row, x));
    if (isWithinReach(x) && x < row.cells.length) {
      this.meter.allocate(growthBytes);
      row.cells[x] = value;
      return;
    }
    const key = addressKey(x);
    row.farCells ??= new Map();
    this.meter.allocate(growthBytes + (row.farCells.has(key) ? 0 : sparseCellBytes(key)));
    row.farCells.set(key, value);
  }

  locate(x: number, y: number): Location {
    return locateInGrid(this.show, x, y, this.firstLine);
  }

  listing(x: number, y: number): Listing {
    return listGrid(this.show, x, y, this.lastY, this.firstLine);
  }

  /** The area is the source's, since most cells that are written beyond it only hold data. */
  plane(fish: Marker): Plane {
    return {
      shape: "square",
      area: this.sourceArea,
      markers: [fish],
      tileAt: (x, y) => tileOf(Number(this.peek(x, y))),
    };
  }

  snapshot(): CodeboxState {
    return { rows: copyRows(this.rows), lastY: this.lastY };
  }

  restore(state: CodeboxState): void {
    this.rows = copyRows(state.rows);
    this.lastY = state.lastY;
  }

  /** Reads a cell without adding it to the box. An empty cell gives a space. */
  private peek(x: FishNumber, y: FishNumber): FishNumber {
    const row = this.rows.get(addressKey(y));
    return (row && cellOf(row, x)) || SPACE;
  }
}

/** Whether the fish can swim to this row or column. The other cells only hold data. */
export function isWithinReach(coordinate: FishNumber): coordinate is number {
  return typeof coordinate === "number" && coordinate >= 0 && Number.isInteger(coordinate);
}

function cellOf(row: Row, x: FishNumber): FishNumber {
  if (isWithinReach(x) && x < row.cells.length) return row.cells[x] ?? 0;
  return row.farCells?.get(addressKey(x)) ?? 0;
}

function copyRows(rows: ReadonlyMap<AddressKey, Row>): Map<AddressKey, Row> {
  const copies = new Map<AddressKey, Row>();
  for (const [key, { cells, farCells, lastX }] of rows) {
    copies.set(key, { cells: cells.slice(), farCells: farCells && new Map(farCells), lastX });
  }
  return copies;
}
