// What the driver allows one slice, and how a computation keeps to that. A machine thread loads this file.
import { Outgrown } from "../interpreters/host/meter.js";
import { interruptAfter } from "./timed-execution.js";

/** Watching for an abort costs more than parsing a source that is shorter than this. */
const MIN_WATCHED_SOURCE_LENGTH = 2 ** 12;

/** How long the machine thread may spend on one slice. */
export interface SliceTimes {
  readonly sliceMs: number;
  /** If this is set, a slice that is stuck in one step for this long is thrown away, to free the thread. */
  readonly abortAfterMs?: number;
}

/** A budget that is left out does not apply. */
export interface SliceBudget extends SliceTimes {
  /** A machine that needs more memory than this has outgrown its lane. */
  readonly maxHeldBytes?: number;
  /** A larger snapshot is not stored. */
  readonly maxSnapshotBytes?: number;
  /** If this is set, no snapshot is taken, and the machine stays in its thread under this key. */
  readonly residentKey?: string;
}

/** What the result of any computation may tell the driver. */
export interface SliceReport {
  /** The size of the snapshots in the result. */
  readonly savedBytes?: number;
  /** The machine is resident and has more to compute, so the task's next slice should follow at once. */
  readonly holdsLane?: boolean;
  /** The thread now holds libraries that few slices need, so it should be replaced once it is idle. */
  readonly hasLoadedMuch?: boolean;
  /** The thread holds engines that are worth keeping for this long, even if it is idle. */
  readonly engineUseMs?: number;
}

/** The slice is thrown away, and the driver moves the task to the large lane. */
export const OUTGROWN = { kind: "outgrown" } as const;
export type OutgrownResult = typeof OUTGROWN;

/** Every computation runs inside this, so that no part of it has to expect `Outgrown`. */
export function unlessOutgrown<Result>(compute: () => Result): Result | OutgrownResult {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Outgrown) return OUTGROWN;
    throw error;
  }
}

/** Loads a machine. Returns undefined if parsing the source outlasts the slice's `abortAfterMs`. */
export function loadInTime<Machine>(
  { abortAfterMs }: SliceBudget,
  source: string,
  load: () => Machine,
): Machine | undefined {
  // Every picture holds a NUL, and a short one can inflate to millions of pixels.
  const mayBeSlow = source.length >= MIN_WATCHED_SOURCE_LENGTH || source.includes("\0");
  const isWatched = abortAfterMs !== undefined && mayBeSlow;
  return isWatched ? interruptAfter(abortAfterMs, load) : load();
}

/**
 * Takes a snapshot at the end of a slice, if the budget has room for it. Without one, the next slice replays this one.
 * That is cheap after a quick slice or a wait. But a machine that is still computing in the slow lane would never get
 * anywhere, so it has outgrown that lane.
 */
export function saveWithin(
  { residentKey, maxSnapshotBytes = Number.POSITIVE_INFINITY, abortAfterMs }: SliceBudget,
  isComputing: boolean,
  save: () => Uint8Array,
): Uint8Array | undefined {
  if (residentKey !== undefined) return undefined;
  const snapshot = save();
  if (snapshot.length <= maxSnapshotBytes) return snapshot;
  if (isComputing && abortAfterMs === undefined) throw new Outgrown();
  return undefined;
}
