import { underflow } from "../kit/number-stack.js";
import { type Heap, ITEM_BYTES } from "./heap.js";
import type { Revive, SavedValue, Saver } from "./saving.js";
import { Kind, type Sequence, type Value } from "./values.js";

export interface StackState {
  readonly values: readonly SavedValue[];
  readonly marks: readonly number[];
  readonly paidSize: number;
}

/** The stack, and the marks that each open `[` has left on it. */
export class Stack {
  size = 0;
  values: Value[] = [];
  /** The stack has been this high since the last count, and pays when it grows past that. */
  paidSize = 0;
  /** Popping lowers only the innermost mark. The marks around it catch up when it is closed. */
  mark = 0;
  private outerMarks: number[] = [];

  constructor(private readonly heap: Heap) {}

  /** The bottom entry has index 0. */
  at(index: number): Value {
    return this.values[index] ?? 0;
  }

  /** Call this before a step pops anything. */
  require(count: number): void {
    if (this.size < count) throw underflow(count, this.size);
  }

  push(value: Value): void {
    if (this.size === this.paidSize) this.payForEntry();
    this.values[this.size++] = value;
  }

  pop(): Value {
    const size = --this.size;
    if (size < this.mark) this.mark = size;
    return this.values[size] ?? 0;
  }

  /** Pops a value that a block should have left. */
  take(): Value {
    this.require(1);
    return this.pop();
  }

  /** This pops the top and pushes it twice, which matters to a mark. */
  duplicate(): void {
    const top = this.take();
    this.push(top);
    this.push(top);
  }

  /** Brings the value at this depth to the top, as if all above it were popped and pushed again. */
  raise(depth: number): void {
    this.require(depth + 1);
    const index = this.size - 1 - depth;
    const raised = this.at(index);
    for (let above = index + 1; above < this.size; above++) this.values[above - 1] = this.at(above);
    this.values[this.size - 1] = raised;
    this.mark = Math.min(this.mark, index);
  }

  /** Moves all above `size` to the end of a new sequence. Unlike popping, this leaves the marks alone. */
  moveTo(unfinished: Sequence, size: number): void {
    for (let index = size; index < this.size; index++) this.heap.append(unfinished, this.at(index));
    this.size = Math.min(size, this.size);
  }

  open(): void {
    this.heap.allocate(ITEM_BYTES);
    this.outerMarks.push(this.mark);
    this.mark = this.size;
  }

  close(): void {
    const { mark } = this;
    this.mark = Math.min(mark, this.outerMarks.pop() ?? 0);
    const size = Math.min(mark, this.size);
    const array = this.arrayFrom(size);
    this.size = size;
    this.push(array);
  }

  arrayFrom(index: number): Sequence {
    return this.heap.make(Kind.Array, this.values.slice(index, this.size));
  }

  /** Gives the size of the stack at each open `[`, outermost first, for at most the innermost `count`. */
  marks(count: number): number[] {
    const marks = [...this.outerMarks.slice(-count), this.mark].slice(1);
    for (let index = marks.length - 2; index >= 0; index--)
      marks[index] = Math.min(marks[index] ?? 0, marks[index + 1] ?? 0);
    return marks;
  }

  /** Lets go of what has been popped, ahead of a count, and gives the rest. */
  trim(): { readonly bytes: number; readonly values: readonly Value[] } {
    this.values.length = this.size;
    this.paidSize = this.size;
    return { bytes: (this.size + this.outerMarks.length) * ITEM_BYTES, values: this.values };
  }

  snapshot({ save }: Saver): StackState {
    const { size, outerMarks, mark, paidSize } = this;
    return { values: this.values.slice(0, size).map(save), marks: [...outerMarks, mark], paidSize };
  }

  restore(state: StackState, revive: Revive): void {
    this.values = state.values.map(revive);
    this.size = state.values.length;
    this.outerMarks = state.marks.slice(0, -1);
    this.mark = state.marks.at(-1) ?? 0;
    this.paidSize = state.paidSize;
  }

  private payForEntry(): void {
    this.heap.allocate(ITEM_BYTES);
    this.paidSize++;
  }
}
