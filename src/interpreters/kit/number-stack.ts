import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault } from "./diagnostic.js";
import { bigintBytes, type Int } from "./integers.js";
import { counted, isCharacter } from "./text.js";
import { type Panel, showValue, stackPanel } from "./view.js";

export const STACK_ENTRY_BYTES = 8;
const MIN_CAPACITY = 4;

/**
 * A metered stack of numbers. It is stored as a ring that can be read in either direction, so reversing the stack
 * and working at its bottom take constant time.
 */
export class NumberStack {
  length = 0;
  private ring: Int[] = [];
  /** The ring's length is a power of two, so `index & mask` wraps an index. */
  private mask = 0;
  private bottom = 0;
  private direction = 1;

  /** The values must be metered already, as they are when they come from a snapshot or another stack. */
  constructor(
    private readonly meter: Meter,
    values: readonly Int[] = [],
  ) {
    this.adopt(values);
  }

  /** Call this before a step pops anything, so that a failed step leaves the stack as it was. */
  require(count: number): void {
    if (this.length < count) throw underflow(count, this.length);
  }

  /** The bottom entry has index 0. */
  at(index: number): Int {
    return this.ring[this.ringIndex(index)] ?? 0;
  }

  /** The top entry has depth 0. */
  peek(depth: number): Int {
    return this.at(this.length - 1 - depth);
  }

  push(value: Int): void {
    this.meter.allocate(typeof value === "number" ? STACK_ENTRY_BYTES : this.weigh(value));
    if (this.length > this.mask) this.grow();
    this.ring[this.ringIndex(this.length++)] = value;
  }

  pop(): Int {
    const top = this.ringIndex(--this.length);
    const value = this.ring[top] ?? 0;
    if (typeof value !== "number") this.ring[top] = 0;
    this.meter.allocate(typeof value === "number" ? -STACK_ENTRY_BYTES : -this.weigh(value));
    return value;
  }

  /** For a language whose stacks rest on endless zeros. */
  peekOrZero(): Int {
    return this.length === 0 ? 0 : this.peek(0);
  }

  popOrZero(): Int {
    return this.length === 0 ? 0 : this.pop();
  }

  /** Pops the code of a character to print. A fraction is dropped. */
  popCharacter(): number {
    const value = this.pop();
    const code = Math.trunc(Number(value));
    if (!isCharacter(code)) throw runtimeFault(`No character has the code ${showValue(value)}.`);
    return code;
  }

  /** `verb` is the language's own word for this command, for the error message. */
  copyToTop(depth: Int, verb: string): void {
    if (depth < 0 || depth >= this.length) {
      const size = counted(this.length, "value");
      throw runtimeFault(`There is no value ${showValue(depth)} to ${verb} in a stack of ${size}.`);
    }
    this.push(this.peek(Number(depth)));
  }

  /** Exchanges the entries at two depths. */
  swap(depth: number, otherDepth: number): void {
    const value = this.peek(depth);
    this.ring[this.ringIndex(this.length - 1 - depth)] = this.peek(otherDepth);
    this.ring[this.ringIndex(this.length - 1 - otherDepth)] = value;
  }

  reverse(): void {
    this.bottom = this.ringIndex(this.length - 1);
    this.direction = -this.direction;
  }

  moveTopToBottom(): void {
    const top = this.ringIndex(this.length - 1);
    const value = this.ring[top] ?? 0;
    this.ring[top] = 0;
    this.bottom = this.ringIndex(-1);
    this.ring[this.bottom] = value;
  }

  /** Removes the top entries, which stay metered. */
  detach(count: number): Int[] {
    const values = this.toArray(this.length - count);
    for (let left = count; left > 0; left--) this.ring[this.ringIndex(--this.length)] = 0;
    // The ring's unused room is not metered, so the ring shrinks when it is mostly empty.
    if (this.length < this.mask >> 2) this.adopt(this.toArray());
    this.meter.work(count * STACK_ENTRY_BYTES);
    return values;
  }

  /** Adds entries that `detach` removed. */
  attach(values: readonly Int[]): void {
    if (this.length + values.length > this.mask) this.adopt(this.toArray().concat(values));
    else for (const value of values) this.ring[this.ringIndex(this.length++)] = value;
  }

  toArray(start = 0): Int[] {
    const values: Int[] = [];
    for (let index = start; index < this.length; index++) values.push(this.at(index));
    return values;
  }

  panel(title: string): Panel {
    return stackPanel(title, this.length, (index) => showValue(this.at(index)));
  }

  private ringIndex(index: number): number {
    return (this.bottom + index * this.direction) & this.mask;
  }

  /** Returns the entry's size. Moving a large integer also counts as work, since a step computes with it. */
  private weigh(value: bigint): number {
    const bytes = bigintBytes(value);
    this.meter.work(bytes);
    return STACK_ENTRY_BYTES + bytes;
  }

  /** Doubles a full ring with one allocation. In two copies of it end to end, every entry is already in its place. */
  private grow(): void {
    this.ring = this.ring.concat(this.ring);
    this.mask = this.ring.length - 1;
    for (let index = this.length; index <= this.mask; index++) this.ring[this.ringIndex(index)] = 0;
  }

  private adopt(values: readonly Int[]): void {
    const capacity = Math.max(MIN_CAPACITY, 1 << (32 - Math.clz32(values.length)));
    this.ring = values.slice();
    while (this.ring.length < capacity) this.ring.push(0);
    this.mask = capacity - 1;
    this.bottom = 0;
    this.direction = 1;
    this.length = values.length;
  }
}

export function underflow(neededCount: number, length: number): Fault {
  const found = length === 0 ? "is empty" : `has only ${length.toLocaleString("en-US")}`;
  return runtimeFault(`This needs ${counted(neededCount, "value")}, but the stack ${found}.`);
}
