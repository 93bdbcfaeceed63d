import type { Meter } from "../host/meter.js";
import { Fault } from "../kit/diagnostic.js";
import { bigintBytes, type Int } from "../kit/integers.js";
import { counted } from "../kit/text.js";
import { isSequence, type Kind, NOT_FIXED, Sequence, type Value } from "./values.js";

export const ITEM_BYTES = 8;
export const SEQUENCE_BYTES = 64;
/** Counts are at least this far apart, so that a small program spends little of its time on them. */
const MIN_ROOM_BYTES = 2 ** 19;
/** A count takes time for all that is live. Close to the limit counts come sooner, but never sooner than this. */
const MIN_ROOM_PER_LIVE_BYTE = 1 / 8;
/** Sharing lets a small array stand for billions of values. A step that reads this many takes about a second. */
export const MAX_VISITS_PER_STEP = 2 ** 26;

export interface HeapState {
  readonly liveBytes: number;
  readonly roomBytes: number;
}

/**
 * Makes sequences and meters them. Values are shared freely, so memory is metered by counting what is live. Each count
 * gives the program some room, and the next is due after the step that uses that up. Neither depends on how a run is
 * sliced, so a program meets its limit at the same step everywhere.
 */
export class Heap {
  private liveBytes = 0;
  private roomBytes: number;
  private countNumber = 0;
  private visitingStep = 0;
  private visitCount = 0;

  constructor(readonly meter: Meter) {
    this.roomBytes = this.roomAfterCount();
  }

  get isCountDue(): boolean {
    return this.roomBytes < 0;
  }

  allocate(bytes: number): void {
    this.roomBytes -= bytes;
    this.meter.work(bytes);
    if (this.roomBytes >= 0) return;
    // All that was made beyond the room was made by this one step.
    this.meter.checkFits(-this.roomBytes);
    this.meter.refuel(0);
  }

  /** Call this before building a list that can be longer than those it is made from. */
  checkLength(length: number): void {
    this.meter.checkFits(length * ITEM_BYTES);
  }

  /** Records that the current step reads this many more values. */
  visit(count: number): void {
    const { meter } = this;
    if (meter.steps !== this.visitingStep) {
      this.visitingStep = meter.steps;
      this.visitCount = 0;
    }
    this.visitCount += count;
    meter.work(count * ITEM_BYTES);
    if (this.visitCount <= MAX_VISITS_PER_STEP) return;
    throw new Fault("memory_limit", `This step reads more than ${counted(MAX_VISITS_PER_STEP, "value")}.`);
  }

  /** Meters the result of a calculation. */
  integer(value: Int): Int {
    if (typeof value !== "number") this.allocate(bigintBytes(value));
    return value;
  }

  /** The sequence takes over `items`. */
  make(kind: Kind, items: Value[]): Sequence {
    this.allocate(SEQUENCE_BYTES + items.length * ITEM_BYTES);
    return new Sequence(kind, items, 0, items.length);
  }

  /** Only a sequence that the program has not seen yet may grow. */
  append(unfinished: Sequence, value: Value): void {
    this.allocate(ITEM_BYTES);
    unfinished.items.push(value);
    unfinished.length++;
  }

  /** A large part is a window, which takes constant time. A small part is a copy, which lets the rest go. */
  slice(whole: Sequence, from: number, to: number, kind: Kind = whole.kind): Sequence {
    const { items, start } = whole;
    if (2 * (to - from) <= items.length) return this.make(kind, items.slice(start + from, start + to));
    return this.window(kind, whole, start + from, to - from);
  }

  /** The first join to the end of a list writes in place, so building a list by appending takes linear time. */
  concatenate(left: Sequence, right: Value[]): Sequence {
    const { kind, items, start, length } = left;
    this.checkLength(length + right.length);
    const canGrow = start + length === items.length && left.owner.fixedIndex === NOT_FIXED;
    if (!canGrow || right.length > length) return this.make(kind, left.toArray().concat(right));
    this.allocate(right.length * ITEM_BYTES);
    for (const value of right) items.push(value);
    return this.window(kind, left, start, length + right.length);
  }

  /** `rootBytes` is what the stack, the calls and the variables themselves cost, and `roots` is what they hold. */
  count(rootBytes: number, roots: readonly (readonly Value[])[]): void {
    const countNumber = ++this.countNumber;
    const pending = [...roots];
    let bytes = rootBytes;
    for (let values = pending.pop(); values !== undefined; values = pending.pop()) {
      for (const value of values) {
        if (typeof value === "bigint") bytes += bigintBytes(value);
        if (!isSequence(value) || value.lastCount === countNumber || value.fixedIndex !== NOT_FIXED) continue;
        value.lastCount = countNumber;
        const isOwner = value.owner === value;
        bytes += SEQUENCE_BYTES + value.codeBytes + (isOwner ? value.items.length * ITEM_BYTES : 0);
        pending.push(isOwner ? value.items : [value.owner]);
      }
    }
    const addedBytes = bytes - this.liveBytes;
    this.liveBytes = bytes;
    this.roomBytes = this.roomAfterCount();
    this.meter.allocate(addedBytes);
  }

  snapshot(): HeapState {
    return { liveBytes: this.liveBytes, roomBytes: this.roomBytes };
  }

  restore(state: HeapState): void {
    this.liveBytes = state.liveBytes;
    this.roomBytes = state.roomBytes;
  }

  private window(kind: Kind, whole: Sequence, start: number, length: number): Sequence {
    this.allocate(SEQUENCE_BYTES);
    const part = new Sequence(kind, whole.items, start, length);
    part.owner = whole.owner;
    return part;
  }

  private roomAfterCount(): number {
    const { liveBytes } = this;
    const wanted = Math.min(Math.max(MIN_ROOM_BYTES, liveBytes), this.meter.maxMemoryBytes - liveBytes);
    return Math.max(wanted, Math.floor(liveBytes * MIN_ROOM_PER_LIVE_BYTE));
  }
}
