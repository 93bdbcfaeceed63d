import type { Meter } from "../host/meter.js";
import type { Panel } from "../kit/view.js";

const MIN_SPARE_CELLS = 256;
/** A view shows this many cells. It starts at a multiple of half as many, so it does not slide at every step. */
const SHOWN_CELLS = 32;

/** Returns cells that are all 0. They may overwrite the cells that it returned before. */
export type Allocate = (length: number) => Uint8Array;

export interface TapeState {
  readonly cells: Uint8Array;
  readonly origin: number;
  readonly head: number;
}

/**
 * A window on the endless tape, never wider than the memory limit. The metered memory is the stretch that holds the
 * starting cell, the head and every cell that is not 0. That stretch can pass the limit only when the head leaves
 * the window, so moves inside the window are not tracked, and no result depends on the window's size.
 */
export class Tape {
  cells: Uint8Array = new Uint8Array(1);
  head = 0;
  /** The index of the cell where the head started. */
  private origin = 0;
  private allocate: Allocate = (length) => new Uint8Array(length);

  constructor(private readonly meter: Meter) {}

  /** How many cells the head can move in either direction without leaving the window. */
  get clearance(): number {
    return Math.min(this.head, this.cells.length - 1 - this.head);
  }

  /** Moves the window after a head that has just stepped out of it. */
  followHead(): void {
    const [first, last] = this.stretch();
    this.meter.checkFits(last + 1 - first);
    // Most of the room goes ahead of the head, or a long march would move the window again and again.
    const leftShare = this.head < 0 ? 7 / 8 : 1 / 8;
    if (this.cells.length < this.meter.maxHeldBytes) this.layOut(this.snapshot(), MIN_SPARE_CELLS, leftShare);
    else this.slide(Math.floor((this.cells.length - (last + 1 - first)) * leftShare) - first);
  }

  /** Widens the window to about this many cells on each side of the head, as far as the memory limit allows. */
  widen(clearance: number): void {
    if (this.clearance >= clearance / 2 || this.cells.length >= this.meter.maxHeldBytes) return;
    this.layOut(this.snapshot(), 2 * clearance, 1 / 2);
  }

  /** Moves the cells into storage from `allocate`, which is used from now on. */
  moveTo(allocate: Allocate, clearance: number): void {
    this.allocate = allocate;
    this.layOut(this.snapshot(), 2 * clearance, 1 / 2);
  }

  inspect(): Panel {
    const current = this.head - this.origin;
    const stride = SHOWN_CELLS / 2;
    const centred = Math.round(current / stride - 1) * stride;
    const first = current >= 0 ? Math.max(0, centred) : centred;
    const cells = Array.from({ length: SHOWN_CELLS }, (_, offset) => {
      const key = String(first + offset);
      const value = String(this.cells[this.origin + first + offset] ?? 0);
      return { key, label: key, value, isCurrent: first + offset === current };
    });
    return { title: "Tape", layout: "strip", cells };
  }

  /** A snapshot holds only the metered stretch of the tape. */
  snapshot(): TapeState {
    const { cells, head, origin } = this;
    const [first, last] = this.stretch();
    const used = new Uint8Array(last + 1 - first);
    used.set(cells.subarray(Math.max(0, first), last + 1), Math.max(0, -first));
    return { cells: used, origin: origin - first, head: head - first };
  }

  restore(state: TapeState): void {
    this.layOut(state, MIN_SPARE_CELLS, 1 / 2);
  }

  /** The indexes of the first and the last cell of the metered stretch. */
  private stretch(): [first: number, last: number] {
    const { cells, head, origin } = this;
    const [lowest, highest] = [Math.min(head, origin), Math.max(head, origin)];
    let first = Math.min(0, lowest);
    while (first < lowest && cells[first] === 0) first++;
    let last = Math.max(cells.length - 1, highest);
    while (last > highest && cells[last] === 0) last--;
    return [first, last];
  }

  /** A window that cannot grow is moved in place, since a copy would double the memory. Only zeros fall off its edge. */
  private slide(distance: number): void {
    const { cells } = this;
    if (distance > 0) cells.copyWithin(distance, 0).fill(0, 0, distance);
    else cells.copyWithin(0, -distance).fill(0, cells.length + distance);
    this.origin += distance;
    this.head += distance;
  }

  private layOut({ cells, origin, head }: TapeState, minSpareCells: number, leftShare: number): void {
    const room = Math.max(0, this.meter.maxHeldBytes - cells.length);
    const spareCells = Math.min(room, cells.length + minSpareCells);
    const start = Math.floor(spareCells * leftShare);
    this.cells = this.allocate(cells.length + spareCells);
    this.cells.set(cells, start);
    this.origin = start + origin;
    this.head = start + head;
  }
}
