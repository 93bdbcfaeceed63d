import type { Meter } from "../host/meter.js";
import { STACK_ENTRY_BYTES } from "../kit/number-stack.js";
import { HEADING_MASK, type Heading, type Pointer } from "./playfield.js";

const MIN_CAPACITY = 64;

export interface Saved {
  readonly cells: Int8Array;
  readonly stack: BigInt64Array;
  readonly pointer: Pointer;
  readonly isInString: boolean;
}

/** Returns arrays with the contents of the previous ones, and with room for `capacity` entries on the stack. */
export type Relocate = (capacity: number) => Pick<Saved, "cells" | "stack">;

/** The state that both tiers work on. The stack wraps its entries to 64 bits, and gives 0 when it is empty. */
export class State {
  stack: BigInt64Array = new BigInt64Array();
  length = 0;
  pointer: Pointer = 0;
  isInString = false;
  private relocate: Relocate = (capacity) => {
    const larger = new BigInt64Array(capacity);
    larger.set(this.stack);
    return { cells: this.cells, stack: larger };
  };

  constructor(
    public cells: Int8Array,
    private readonly meter: Meter,
  ) {}

  peek(depth: number): bigint {
    return depth < this.length ? (this.stack[this.length - 1 - depth] ?? 0n) : 0n;
  }

  pop(): bigint {
    return this.length > 0 ? (this.stack[--this.length] ?? 0n) : 0n;
  }

  push(value: bigint): void {
    if (this.length === this.stack.length) {
      this.meter.checkFits((this.length + 1) * STACK_ENTRY_BYTES);
      this.reserve(MIN_CAPACITY);
    }
    this.stack[this.length++] = value;
  }

  turn(heading: Heading): void {
    this.pointer = (this.pointer & ~HEADING_MASK) | heading;
  }

  /** Makes room for this many more entries, as far as the memory limit allows. */
  reserve(count: number): void {
    const maxCapacity = Math.floor(this.meter.maxHeldBytes / STACK_ENTRY_BYTES);
    if (this.stack.length >= Math.min(maxCapacity, this.length + count)) return;
    Object.assign(this, this.relocate(Math.min(maxCapacity, 2 * (this.length + count))));
  }

  /** Moves the arrays into storage from `relocate`, which is used from now on. */
  moveTo(relocate: Relocate): void {
    this.relocate = relocate;
    const { cells, stack } = this;
    Object.assign(this, relocate(stack.length));
    this.cells.set(cells);
    this.stack.set(stack);
  }

  snapshot(): Saved {
    const { cells, stack, length, pointer, isInString } = this;
    return { cells: cells.slice(), stack: stack.slice(0, length), pointer, isInString };
  }

  restore({ cells, stack, pointer, isInString }: Saved): void {
    Object.assign(this, {
      cells: cells.slice(),
      stack: stack.slice(),
      length: stack.length,
      pointer,
      isInString,
    });
  }
}
