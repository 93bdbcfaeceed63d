import type { Meter } from "../host/meter.js";
import { Pointer, type PointerState } from "./pointer.js";
import { Stack } from "./stack.js";

export interface PointerRingState {
  readonly pointers: readonly PointerState[];
  readonly lastId: number;
}

/** The pointers, which take turns. A new one goes in just before its parent. */
export class PointerRing {
  current: Pointer;
  count = 1;
  private previous: Pointer;
  private lastId = 0;

  constructor(private readonly meter: Meter) {
    this.current = new Pointer(0, new Stack(meter));
    this.previous = this.current;
  }

  passTurn(): void {
    if (this.count === 1) return;
    this.previous = this.current;
    this.current = this.current.next;
  }

  split(): void {
    this.insert(this.current.split(++this.lastId, this.meter));
  }

  /** Removes the current pointer, which must not be the last one, and passes its turn. */
  remove(): void {
    this.current.release(this.meter);
    this.current = this.current.next;
    this.previous.next = this.current;
    this.count--;
  }

  /** Lists the pointers whose turns come first. */
  list(maxCount: number): Pointer[] {
    const pointers = [this.current];
    for (let { next } = this.current; next !== this.current && pointers.length < maxCount; next = next.next) {
      pointers.push(next);
    }
    return pointers;
  }

  snapshot(): PointerRingState {
    return { pointers: this.list(this.count).map((pointer) => pointer.snapshot()), lastId: this.lastId };
  }

  restore(state: PointerRingState): void {
    const [first = this.current, ...others] = state.pointers.map((each) => Pointer.restore(each, this.meter));
    this.current = first;
    this.previous = first;
    for (const pointer of others) this.insert(pointer);
    this.lastId = state.lastId;
  }

  private insert(pointer: Pointer): void {
    pointer.next = this.current;
    this.previous.next = pointer;
    this.previous = pointer;
    this.count++;
  }
}
