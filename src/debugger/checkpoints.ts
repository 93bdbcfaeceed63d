import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import { MAX_SNAPSHOT_BYTES } from "../queue/lanes.js";
import type { Checkpoint } from "./moving-execution.js";

/** A whole step budget takes about a dozen slices. This keeps a checkpoint for each, and more near the position. */
export const MAX_CHECKPOINTS = 32;
/** Under a low memory limit, a program at that limit then keeps two checkpoints: the current one and an earlier one. */
export const STORED_BYTES_PER_MEMORY_BYTE = 2;

interface CheckpointSize {
  readonly step: number;
  readonly bytes: number;
}

/**
 * Drops checkpoints until the rest fit. Those that remain are dense near `keptStep` and sparse far from it, since most
 * moves are short. A checkpoint's worth is the gap that dropping it would leave, divided by its distance from
 * `keptStep`. The checkpoint at `keptStep` always stays, because a move under way goes on from there.
 */
export function thinOut(
  checkpoints: readonly CheckpointSize[],
  keptStep: number,
  maxBytes: number,
): CheckpointSize[] {
  const kept = checkpoints.toSorted((a, b) => a.step - b.step);
  const isTooMuch = (): boolean =>
    kept.length > MAX_CHECKPOINTS || kept.reduce((sum, { bytes }) => sum + bytes, 0) > maxBytes;
  while (kept.length > 1 && isTooMuch()) {
    const worths = kept.map(({ step }, index) => {
      const gapWithout = (kept[index + 1]?.step ?? step) - (kept[index - 1]?.step ?? 0);
      return gapWithout / Math.abs(step - keptStep);
    });
    kept.splice(worths.indexOf(Math.min(...worths)), 1);
  }
  return kept;
}

export function findCheckpoint(
  db: Database,
  sessionId: string,
  maxStep: number,
): Promise<Checkpoint | undefined> {
  return db
    .selectFrom("debug_checkpoints")
    .select(["step", "input_read_bytes as inputReadBytes", "state"])
    .where("session_id", "=", sessionId)
    .where("step", "<=", maxStep)
    .orderBy("step", "desc")
    .limit(1)
    .executeTakeFirst();
}

/** The session's row must be locked. */
export async function storeCheckpoints(
  db: Database,
  sessionId: string,
  taken: readonly Checkpoint[],
  maxMemoryBytes: number,
): Promise<void> {
  const last = taken.at(-1);
  if (last === undefined) return;
  const fresh = new Map(taken.map((checkpoint) => [checkpoint.step, checkpoint]));
  const stored = await db
    .selectFrom("debug_checkpoints")
    .select(["step", sql<number>`octet_length(state)`.as("bytes")])
    .where("session_id", "=", sessionId)
    .execute();
  const all = [
    ...stored.filter(({ step }) => !fresh.has(step)),
    ...[...fresh.values()].map(({ step, state }) => ({ step, bytes: state.length })),
  ];
  const kept = thinOut(
    all,
    last.step,
    Math.min(STORED_BYTES_PER_MEMORY_BYTE * maxMemoryBytes, MAX_SNAPSHOT_BYTES),
  );
  const keptSteps = new Set(kept.map(({ step }) => step));
  const staleSteps = stored.map(({ step }) => step).filter((step) => fresh.has(step) || !keptSteps.has(step));
  if (staleSteps.length > 0) {
    await db
      .deleteFrom("debug_checkpoints")
      .where("session_id", "=", sessionId)
      .where("step", "in", staleSteps)
      .execute();
  }
  const rows = [...fresh.values()]
    .filter(({ step }) => keptSteps.has(step))
    .map(({ step, inputReadBytes, state }) => ({
      session_id: sessionId,
      step,
      input_read_bytes: inputReadBytes,
      state: Buffer.from(state),
    }));
  await db.insertInto("debug_checkpoints").values(rows).execute();
}

export async function dropCheckpoints(db: Database, sessionId: string): Promise<void> {
  await db.deleteFrom("debug_checkpoints").where("session_id", "=", sessionId).execute();
}
