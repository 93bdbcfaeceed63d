import type { Meter } from "../host/meter.js";
import type { Int } from "../kit/integers.js";
import { mixedArray } from "../kit/mixed-array.js";
import { CELL_BYTES } from "./cells.js";

/** What a stack costs while it is empty. A program's first stack is free. */
export const STACK_BYTES = 256;

export type StackState = readonly [values: readonly Int[], room: number];

/**
 * A stack that rests on endless zeros. It keeps the room that it has once needed, and is metered by that room, so
 * that most pushes and all pops leave the meter alone.
 */
export class Stack {
  length: number;
  private readonly values: Int[];

  /** The state must be metered already, as it is when it comes from a snapshot. */
  constructor(
    private readonly meter: Meter,
    [values, room]: StackState = [[], 0],
  ) {
    this.values = mixedArray(values);
    this.length = values.length;
    while (this.values.length < room) this.values.push(0);
  }

  static create(meter: Meter): Stack {
    meter.allocate(STACK_BYTES);
    return new Stack(meter);
  }

  push(value: Int): void {
    const { values, length } = this;
    if (length < values.length) values[length] = value;
    else this.grow(value);
    this.length = length + 1;
  }

  pop(): Int {
    return this.length === 0 ? 0 : (this.values[--this.length] ?? 0);
  }

  /** The top has depth 0. */
  peek(depth: number): Int {
    return depth < this.length ? (this.values[this.length - 1 - depth] ?? 0) : 0;
  }

  drop(count: number): void {
    this.length = Math.max(0, this.length - count);
  }

  /** Pushes `valueAt(0)`, `valueAt(1)` and so on. A count that cannot fit fails before any time is spent on it. */
  pushMany(count: number, valueAt: (index: number) => Int): void {
    this.meter.checkFits((this.length + count) * CELL_BYTES);
    for (let index = 0; index < count; index++) this.push(valueAt(index));
    this.meter.work(count * CELL_BYTES);
  }

  /** Moves the top of another stack to this one, and keeps its order. */
  takeBlock(from: Stack, count: number): void {
    this.pushMany(count, (index) => from.peek(count - 1 - index));
    from.drop(count);
  }

  copy(): Stack {
    const copy = Stack.create(this.meter);
    copy.pushMany(this.length, (index) => this.values[index] ?? 0);
    this.meter.work(STACK_BYTES);
    return copy;
  }

  release(): void {
    this.meter.allocate(-STACK_BYTES - this.values.length * CELL_BYTES);
  }

  snapshot(): StackState {
    return [this.values.slice(0, this.length), this.values.length];
  }

  private grow(value: Int): void {
    this.meter.allocate(CELL_BYTES);
    this.values.push(value);
  }
}
