import { sql } from "kysely";
import { type Database, type Lane, secondsFromNow } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import type { RunContext, TaskJob } from "../queue/context.js";
import { sliceTimes } from "../queue/lanes.js";
import { MAX_ATTEMPTS } from "../runs/task.js";
import { dropCheckpoints, findCheckpoint, storeCheckpoints } from "./checkpoints.js";
import type { MoveRequest, MoveResult } from "./compute-move.js";
import { type Goal, latestStart } from "./goal.js";
import { GOAL, nextRevision, type SessionRow, type SessionUpdate } from "./session.js";

/** A long move shows how far it has come after each this much computing, well within Discord's rate limits. */
const PROGRESS_INTERVAL_MS = 1500;

type Claimed = Omit<SessionRow, "goal"> & { readonly goal: Goal };
type Outcome = MoveResult | Failure | { readonly kind: "abandoned" };

/** Runs the slice of a move that a job names. A job that is out of date, or delivered twice, changes nothing. */
export async function advanceMove(
  { db, dispatch }: RunContext,
  { id, revision }: TaskJob,
  lane: Lane,
  compute: (request: MoveRequest) => Promise<MoveResult | Failure>,
): Promise<void> {
  const claimed = await db
    .updateTable("debug_sessions")
    .set((column) => ({ attempts: column("attempts", "+", 1) }))
    .where("id", "=", id)
    .where("revision", "=", revision)
    .where("is_moving", "=", true)
    .returningAll()
    .returning(GOAL.as("currentGoal"))
    .executeTakeFirst();
  if (claimed === undefined) return;
  const session = { ...claimed, goal: claimed.currentGoal };
  const outcome: Outcome =
    session.attempts > MAX_ATTEMPTS
      ? { kind: "abandoned" }
      : await compute(await requestFor(db, session, lane));

  const after = await db.transaction().execute(async (trx) => {
    const changed = await trx
      .updateTable("debug_sessions")
      .set({ ...nextRevision(revision), ...changesFor(session, outcome, lane) })
      .where("id", "=", id)
      .where("revision", "=", revision)
      .returning(["is_moving", "lane", "revision", "view_number"])
      .executeTakeFirst();
    if (changed === undefined) return undefined;
    if (outcome.kind === "unusable_checkpoint") await dropCheckpoints(trx, id);
    if (outcome.kind === "computed")
      await storeCheckpoints(trx, id, outcome.checkpoints, session.max_memory_bytes);
    return changed;
  });
  if (after === undefined) return;
  if (after.view_number !== session.view_number)
    await dispatch.delivery(session.bot_id, { kind: "debug", id, revision: after.view_number });
  if (after.is_moving) await dispatch.task(after.lane, { kind: "debug", id, revision: after.revision });
}

async function requestFor(db: Database, session: Claimed, lane: Lane): Promise<MoveRequest> {
  const checkpoint = await findCheckpoint(db, session.id, latestStart(session.goal));
  return {
    languageId: session.language,
    source: session.source,
    seed: session.seed,
    limits: {
      maxSteps: session.max_steps,
      maxCpuMs: session.max_cpu_ms,
      maxMemoryBytes: session.max_memory_bytes,
      maxOutputBytes: session.max_output_bytes,
    },
    goal: session.goal,
    checkpoint,
    input: session.input.subarray(checkpoint?.inputReadBytes),
    hasInputEnded: session.input_ended,
    cpuMs: session.cpu_ms,
    ...(await sliceTimes(db, lane, session.author_id)),
  };
}

function changesFor(session: Claimed, outcome: Outcome, lane: Lane): SessionUpdate {
  const show: SessionUpdate = { view_number: sql`view_number + 1`, dispatched_at: secondsFromNow(0) };
  const giveUp = (remark: SessionRow["remark"]): SessionUpdate => ({ ...show, is_moving: false, remark });
  switch (outcome.kind) {
    case "abandoned":
      return giveUp("abandoned");
    case "failed":
      return giveUp(outcome.status === "time_limit" ? "too_slow" : "too_large");
    case "aborted":
      return lane === "quick" ? { lane: "slow" } : giveUp("too_slow");
    case "unusable_checkpoint":
      return {};
    case "computed": {
      const { frame, steps, cpuMs } = outcome;
      const goal = JSON.stringify(outcome.goal);
      if (frame !== undefined)
        return {
          ...show,
          goal,
          is_moving: false,
          frame: JSON.stringify(frame),
          last_step: frame.ending && frame.step,
        };
      const isDue =
        Math.floor(cpuMs / PROGRESS_INTERVAL_MS) > Math.floor(session.cpu_ms / PROGRESS_INTERVAL_MS);
      return { ...(isDue && show), goal, lane: "slow", reached_step: steps, cpu_ms: cpuMs };
    }
  }
}
