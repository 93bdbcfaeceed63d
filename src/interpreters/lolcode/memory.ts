import type { Meter } from "../host/meter.js";
import { type Bukkit, isBukkit, textBytes, type Value } from "./values.js";

export const BUKKIT_BYTES = 256;
export const SLOT_BYTES = 48;
/** Looking for unreachable BUKKITs is not worth it before this much more has been taken. */
const MIN_GROWTH_BYTES = 2 ** 16;

export interface MemoryState {
  readonly totalBytes: number;
  readonly bukkitBytes: number;
  readonly recountAtBytes: number;
}

/** Finds every BUKKIT that the roots lead to, each once, in an order that depends only on the program. */
export function reachableBukkits(roots: Iterable<Value>): Set<Bukkit> {
  const found = new Set<Bukkit>();
  for (const root of roots) if (isBukkit(root)) found.add(root);
  // A set's iterator also visits what is added on the way.
  for (const { parent, slots } of found) {
    if (parent !== undefined) found.add(parent);
    for (const value of slots.values()) if (isBukkit(value)) found.add(value);
  }
  return found;
}

/**
 * Meters a program's memory. Variables and calls give theirs back when they end. BUKKITs can be shared and can hold
 * each other, so theirs is given back by a recount: when the total has doubled, and before it would pass the limit.
 *
 * Memory is charged after the change that needs it, so that a recount sees that change.
 */
export class Memory {
  private totalBytes = 0;
  /** The part of the total that is in BUKKITs, reachable or not. */
  private bukkitBytes = 0;
  private recountAtBytes = MIN_GROWTH_BYTES;
  /** A recount can be slow, so a step has one at most. */
  private lastRecountStep = -1;

  constructor(
    private readonly meter: Meter,
    private readonly roots: () => Iterable<Value>,
  ) {}

  /** The count is negative when a text is replaced by a shorter one. */
  charge(bytes: number): void {
    this.totalBytes += bytes;
    const isDue = this.totalBytes > this.recountAtBytes || this.totalBytes > this.meter.maxMemoryBytes;
    this.meter.allocate(isDue ? bytes - this.recount() : bytes);
  }

  release(bytes: number): void {
    this.totalBytes -= bytes;
    this.meter.allocate(-bytes);
  }

  chargeBukkit(bytes: number): void {
    this.bukkitBytes += bytes;
    this.charge(bytes);
  }

  snapshot(): MemoryState {
    return {
      totalBytes: this.totalBytes,
      bukkitBytes: this.bukkitBytes,
      recountAtBytes: this.recountAtBytes,
    };
  }

  restore(state: MemoryState): void {
    this.totalBytes = state.totalBytes;
    this.bukkitBytes = state.bukkitBytes;
    this.recountAtBytes = state.recountAtBytes;
  }

  /** Returns how many bytes it freed. */
  private recount(): number {
    if (this.lastRecountStep === this.meter.steps) return 0;
    this.lastRecountStep = this.meter.steps;
    let liveBytes = 0;
    for (const { slots } of reachableBukkits(this.roots())) {
      liveBytes += BUKKIT_BYTES;
      for (const [key, value] of slots) liveBytes += SLOT_BYTES + textBytes(key) + textBytes(value);
    }
    const freedBytes = this.bukkitBytes - liveBytes;
    this.bukkitBytes = liveBytes;
    this.totalBytes -= freedBytes;
    this.recountAtBytes = 2 * this.totalBytes + MIN_GROWTH_BYTES;
    this.meter.work(this.totalBytes);
    return freedBytes;
  }
}
