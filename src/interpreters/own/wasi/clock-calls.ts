// The guest's time is made of its steps and its sleeps, so it is the same in every replay and sleeping takes none of ours.
import type { Descriptors } from "./descriptors.js";
import { CallFailed, Errno } from "./errno.js";
import type { GuestMemory } from "./guest-memory.js";
import { Price } from "./prices.js";
import type { Handlers, System } from "./system.js";

/** Steps move the clock at about their real speed, so a loop that waits for the clock comes to an end. */
const NS_PER_STEP = 10n;
const NS_PER_SECOND = 1_000_000_000n;
/** Many interpreters seed their random numbers from the time, so the seed picks a second of the year 2025 to start at. */
const FIRST_START_SECONDS = 1_735_689_600;
const START_CHOICES = 365 * 24 * 60 * 60;
/** Sleeping stops moving the clock after some 146 years, which keeps the time within a signed 64-bit integer. */
const MAX_SLEPT_NS = 2n ** 62n;

const Clock = { Real: 0, Monotonic: 1, Process: 2, Thread: 3 } as const;
const CLOCK_EVENT = 0;
const ABSOLUTE_FLAG = 1;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
/** A guest has fewer open files than this, and needs one clock. */
const MAX_SUBSCRIPTIONS = 1024;

interface Subscription {
  readonly userData: bigint;
  readonly type: number;
  readonly errno: number;
  readonly waitNs: bigint;
}

export function clockCalls(system: System, memory: GuestMemory, open: Descriptors): Handlers {
  const startNs = BigInt(FIRST_START_SECONDS + (system.random() % START_CHOICES)) * NS_PER_SECOND;
  let sleptNs = 0n;

  function readClock(clock: number): bigint {
    const computedNs = BigInt(system.steps) * NS_PER_STEP;
    if (clock === Clock.Process || clock === Clock.Thread) return computedNs;
    if (clock === Clock.Monotonic) return computedNs + sleptNs;
    if (clock === Clock.Real) return startNs + computedNs + sleptNs;
    throw new CallFailed(Errno.Invalid);
  }

  /** A file is always ready, even standard input. Otherwise the guest could tell when its input arrived. */
  function readSubscription(address: number): Subscription {
    const record = memory.record(address, SUBSCRIPTION_BYTES);
    const [userData, type, id] = [
      record.getBigUint64(0, true),
      record.getUint8(8),
      record.getUint32(16, true),
    ];
    if (type !== CLOCK_EVENT)
      return { userData, type, errno: open.has(id) ? Errno.Success : Errno.BadDescriptor, waitNs: 0n };
    const isAbsolute = (record.getUint16(40, true) & ABSOLUTE_FLAG) !== 0;
    const waitNs = record.getBigUint64(24, true) - (isAbsolute ? readClock(id) : 0n);
    return { userData, type, errno: Errno.Success, waitNs: waitNs > 0n ? waitNs : 0n };
  }

  return {
    clock_time_get: (clock: number, _precision: bigint, result: number) =>
      memory.set64(result, readClock(clock)),
    clock_res_get(clock: number, result: number) {
      readClock(clock);
      memory.set64(result, NS_PER_STEP);
    },
    poll_oneoff(list: number, events: number, count: number, result: number) {
      if (count === 0 || count > MAX_SUBSCRIPTIONS) throw new CallFailed(Errno.Invalid);
      system.charge(count * (Price.Call + Price.Item));
      const all = Array.from({ length: count }, (_, index) =>
        readSubscription(list + index * SUBSCRIPTION_BYTES),
      );
      const shortestNs = all.map(({ waitNs }) => waitNs).reduce(least);
      sleptNs = least(sleptNs + shortestNs, MAX_SLEPT_NS);
      const due = all.filter(({ waitNs }) => waitNs === shortestNs);
      for (const [index, { userData, errno, type }] of due.entries()) {
        const event = memory.blankRecord(events + index * EVENT_BYTES, EVENT_BYTES);
        event.setBigUint64(0, userData, true);
        event.setUint16(8, errno, true);
        event.setUint8(10, type);
      }
      memory.set32(result, due.length);
    },
  };
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}
