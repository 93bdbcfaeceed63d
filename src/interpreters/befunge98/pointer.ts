import type { Meter } from "../host/meter.js";
import type { Int } from "../kit/integers.js";
import { negated, sum } from "./cells.js";
import { Stack, type StackState } from "./stack.js";

/** What each pointer after the first costs, apart from its stacks. */
export const POINTER_BYTES = 512;

/** In a string, a run of spaces counts as one space. */
export enum Mode {
  Code,
  InString,
  AfterSpaceInString,
}

export interface PointerState {
  readonly id: number;
  readonly vectors: readonly [x: Int, y: Int, dx: Int, dy: Int, offsetX: Int, offsetY: Int];
  readonly mode: Mode;
  readonly stack: StackState;
  readonly lowerStacks: readonly StackState[];
  readonly meanings: readonly (readonly [letter: number, fingerprints: StackState])[];
}

/** An instruction pointer, with all that belongs to it alone. */
export class Pointer {
  x: Int = 0;
  y: Int = 0;
  dx: Int = 1;
  dy: Int = 0;
  /** `g` and `p` count their coordinates from this cell. */
  offsetX: Int = 0;
  offsetY: Int = 0;
  mode = Mode.Code;
  /** The stacks under `stack`, from the bottom up. */
  lowerStacks: Stack[] = [];
  /** For a capital letter's code, the fingerprints that have given it a meaning. The one on top counts. */
  readonly meanings = new Map<number, Stack>();
  /** The pointer whose turn comes after this one's. */
  next: Pointer = this;

  constructor(
    readonly id: number,
    public stack: Stack,
  ) {}

  static restore(state: PointerState, meter: Meter): Pointer {
    const pointer = new Pointer(state.id, new Stack(meter, state.stack));
    [pointer.x, pointer.y, pointer.dx, pointer.dy, pointer.offsetX, pointer.offsetY] = state.vectors;
    pointer.mode = state.mode;
    pointer.lowerStacks = state.lowerStacks.map((stack) => new Stack(meter, stack));
    for (const [letter, stack] of state.meanings) pointer.meanings.set(letter, new Stack(meter, stack));
    return pointer;
  }

  /** Moves one cell on. This never wraps: the pointer wraps when it next looks for an instruction. */
  advance(): void {
    if (this.dx !== 0) this.x = sum(this.x, this.dx);
    if (this.dy !== 0) this.y = sum(this.y, this.dy);
  }

  moveTo(x: Int, y: Int): void {
    this.x = x;
    this.y = y;
  }

  face(dx: Int, dy: Int): void {
    this.dx = dx;
    this.dy = dy;
  }

  reflect(): void {
    this.face(negated(this.dx), negated(this.dy));
  }

  turnLeft(): void {
    this.face(this.dy, negated(this.dx));
  }

  turnRight(): void {
    this.face(negated(this.dy), this.dx);
  }

  /** Makes a copy that has already set off the other way. */
  split(id: number, meter: Meter): Pointer {
    meter.allocate(POINTER_BYTES);
    const child = new Pointer(id, this.stack.copy());
    child.moveTo(this.x, this.y);
    child.face(negated(this.dx), negated(this.dy));
    [child.offsetX, child.offsetY] = [this.offsetX, this.offsetY];
    child.lowerStacks = this.lowerStacks.map((stack) => stack.copy());
    for (const [letter, stack] of this.meanings) child.meanings.set(letter, stack.copy());
    child.advance();
    return child;
  }

  release(meter: Meter): void {
    meter.allocate(-POINTER_BYTES);
    for (const stack of [this.stack, ...this.lowerStacks, ...this.meanings.values()]) stack.release();
  }

  snapshot(): PointerState {
    return {
      id: this.id,
      vectors: [this.x, this.y, this.dx, this.dy, this.offsetX, this.offsetY],
      mode: this.mode,
      stack: this.stack.snapshot(),
      lowerStacks: this.lowerStacks.map((stack) => stack.snapshot()),
      meanings: Array.from(this.meanings, ([letter, stack]) => [letter, stack.snapshot()]),
    };
  }
}
