// An engine's machine cannot be stored, and people take minutes to reply. So the large lane keeps several of these
// machines, each paused in a thread of its own, in the room that one large machine would take.
import type { Execution } from "../interpreters/execution.js";

const MIB = 2 ** 20;

/** Beside the machine that is computing, this holds two conversations in Python, or more in other languages. */
export const MAX_RESIDENT_ENGINE_BYTES: number = 72 * MIB;
/** A thread takes this much before it has a guest. */
export const ENGINE_THREAD_BYTES: number = 10 * MIB;
/** Nearly every reply comes within this time. A later one costs a replay. */
export const MAX_ENGINE_WAIT_MS: number = 5 * 60_000;
/** An engine stays compiled for this long after its last use, which covers the pauses of someone trying things out. */
export const WARM_ENGINE_MS: number = 2 * 60_000;
/** Were more machines let pause in mid-computation, a few endless loops would push out every conversation. */
const MAX_COMPUTING_RESIDENTS = 2;
/** A machine that was computing and has not been asked for since has most likely been stopped. */
const MAX_COMPUTING_PAUSE_MS = 20_000;

/** What the lane must know of a resident that runs on an engine. */
export interface EngineStay {
  readonly execution: Execution;
  readonly userId: string | undefined;
  readonly isComputing: boolean;
}

interface Resident extends EngineStay {
  readonly machine: object;
  readonly untilMs: number;
}

/** The resident that was used last comes last. */
const residents = new Map<string, Resident>();
let warmUntilMs = 0;

/** Gives undefined for a built-in language. */
export function stayOf(
  execution: Execution,
  { userId }: { readonly userId?: string },
  isComputing: boolean,
): EngineStay | undefined {
  return execution.isOnEngine ? { execution, userId, isComputing } : undefined;
}

export function keepEngineResident(key: string, machine: object, stay: EngineStay): void {
  evict(key);
  const untilMs = performance.now() + (stay.isComputing ? MAX_COMPUTING_PAUSE_MS : MAX_ENGINE_WAIT_MS);
  residents.set(key, { ...stay, machine, untilMs });
}

/** In any case there is then room for one more machine of any size. */
export function takeEngineResident(key: string, isUsable: (machine: object) => boolean): object | undefined {
  const nowMs = performance.now();
  warmUntilMs = nowMs + WARM_ENGINE_MS;
  const machine = residents.get(key)?.machine;
  const taken = machine !== undefined && isUsable(machine) ? machine : undefined;
  if (taken !== undefined) residents.delete(key);
  for (const [each, { untilMs }] of residents) if (each === key || untilMs < nowMs) evict(each);
  while (heldBytes() > MAX_RESIDENT_ENGINE_BYTES) evict(chooseEvicted());
  return taken;
}

export function evictEngineResidents(): void {
  for (const key of residents.keys()) evict(key);
}

/** Whether a machine that has more to compute could let other tasks have the lane, and most likely still be there. */
export function hasRoomToGiveWay({ heldBytes }: Execution): boolean {
  const computingCount = [...residents.values()].filter(({ isComputing }) => isComputing).length;
  return (
    computingCount < MAX_COMPUTING_RESIDENTS && heldBytes + ENGINE_THREAD_BYTES <= MAX_RESIDENT_ENGINE_BYTES
  );
}

/** How long this thread's engines are still worth their memory. */
export function engineUseMs(): number {
  const untilMs = Math.max(warmUntilMs, ...Array.from(residents.values(), (resident) => resident.untilMs));
  return Math.max(0, untilMs - performance.now());
}

function heldBytes(): number {
  return [...residents.values()].reduce(
    (sum, { execution }) => sum + execution.heldBytes + ENGINE_THREAD_BYTES,
    0,
  );
}

/** Picks the oldest resident of the person who has the most, so that one person's many runs push out only each other. */
function chooseEvicted(): string {
  const all = [...residents];
  const countOf = ([, { userId }]: [string, Resident]): number =>
    all.filter(([, other]) => other.userId === userId).length;
  return all.reduce((chosen, each) => (countOf(each) > countOf(chosen) ? each : chosen))[0];
}

function evict(key: string): void {
  residents.get(key)?.execution.close();
  residents.delete(key);
}
