import type { Meter } from "../host/meter.js";
import type { Random } from "../host/random.js";

/** A value is a double, and a byte for its marks. */
export const VALUE_BYTES = 9;
/** A pile of up to this many values never gives room back, so a bowl that is used and emptied in a loop stays put. */
const MIN_CAPACITY = 16;
/** Fewer values than this are copied sooner one by one than through a view of the array. */
const MIN_BULK_COPY = 64;
const NO_VALUES = new Float64Array();
const NO_MARKS = new Uint8Array();

export interface PileState {
  readonly values: Float64Array;
  readonly marks: Uint8Array;
}

/** A metered stack of values, each with its marks: a bowl, a dish, or a chef's ingredients. */
export class Pile {
  values: Float64Array = NO_VALUES;
  marks: Uint8Array = NO_MARKS;
  length = 0;

  constructor(private readonly meter: Meter) {}

  push(value: number, marks: number): void {
    this.resize(this.length + 1);
    this.values[this.length - 1] = value;
    this.marks[this.length - 1] = marks;
  }

  /** The pile must not be empty. */
  pop(): number {
    const value = this.values[this.length - 1] ?? 0;
    this.resize(this.length - 1);
    return value;
  }

  clear(): void {
    this.resize(0);
  }

  /** Copies another pile on top of this one. */
  pour(from: Pile): void {
    this.append(from.values, from.marks, 0, from.length);
  }

  /** Moves the top of another pile on to this one, in the same order. */
  take(from: Pile, count: number): void {
    const { values, marks, length } = from;
    // The values are released first, so that they are never counted twice.
    from.resize(length - count);
    this.append(values, marks, length - count, length);
  }

  reverse(): void {
    for (let low = 0, high = this.length - 1; low < high; low++, high--) this.swap(low, high);
  }

  markAll(marks: number): void {
    this.marks.fill(marks, 0, this.length);
    this.meter.work(this.length);
  }

  /** Moves the top value down by `depth` places, or to the bottom. */
  sink(depth: number): void {
    const top = this.length - 1;
    const to = Math.max(0, top - Math.trunc(depth));
    if (!(to < top)) return;
    for (let index = top; index > to; index--) this.swap(index, index - 1);
    this.meter.work((top - to) * VALUE_BYTES);
  }

  shuffle(random: Random): void {
    for (let index = this.length - 1; index > 0; index--) this.swap(index, Number(random.between(0, index)));
    this.meter.work(this.length * VALUE_BYTES);
  }

  snapshot(): PileState {
    return { values: this.values.slice(0, this.length), marks: this.marks.slice(0, this.length) };
  }

  restore({ values, marks }: PileState): void {
    this.values = new Float64Array(values);
    this.marks = new Uint8Array(marks);
    this.length = values.length;
  }

  private append(values: Float64Array, marks: Uint8Array, start: number, end: number): void {
    let to = this.length;
    this.resize(to + end - start);
    this.meter.work((end - start + 1) * VALUE_BYTES);
    if (end - start >= MIN_BULK_COPY) {
      this.values.set(values.subarray(start, end), to);
      this.marks.set(marks.subarray(start, end), to);
      return;
    }
    for (let from = start; from < end; from++, to++) {
      this.values[to] = values[from] ?? 0;
      this.marks[to] = marks[from] ?? 0;
    }
  }

  private swap(one: number, other: number): void {
    const { values, marks } = this;
    const value = values[one] ?? 0;
    const mark = marks[one] ?? 0;
    values[one] = values[other] ?? 0;
    marks[one] = marks[other] ?? 0;
    values[other] = value;
    marks[other] = mark;
  }

  /** Unused room is not metered, so a pile that is mostly empty gives it back. */
  private resize(length: number): void {
    this.meter.allocate((length - this.length) * VALUE_BYTES);
    const capacity = this.values.length;
    if (length > capacity || (capacity > MIN_CAPACITY && length < capacity >> 2)) this.reallocate(length);
    this.length = length;
  }

  private reallocate(length: number): void {
    const { values, marks } = this;
    const keptCount = Math.min(length, this.length);
    this.values = new Float64Array(Math.max(MIN_CAPACITY, length + (length >> 1)));
    this.marks = new Uint8Array(this.values.length);
    this.values.set(values.subarray(0, keptCount));
    this.marks.set(marks.subarray(0, keptCount));
  }
}
