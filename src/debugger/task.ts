import { secondsFromNow } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import type { SliceOutcome, TaskKind } from "../queue/driver.js";
import { revise } from "../queue/task-table.js";
import { programOf } from "../runs/start.js";
import { dropCheckpoints, findCheckpoint, storeCheckpoints } from "./checkpoints.js";
import type { MoveRequest, MoveResult } from "./compute-move.js";
import { latestStart } from "./goal.js";
import { loadSession, type Session, type SessionRow, type SessionUpdate } from "./session.js";
import { SESSIONS } from "./tables.js";

/** A long move shows its progress at this interval of computing, which is well within Discord's rate limits. */
const PROGRESS_INTERVAL_MS = 1500;

export const moveTask: TaskKind<"debug", SessionRow, MoveRequest, MoveResult, Session> = {
  table: SESSIONS,

  async load(db, session) {
    const checkpoint = await findCheckpoint(db, session.id, latestStart(session.goal));
    const input = session.input.subarray(checkpoint?.inputReadBytes);
    return {
      ...programOf(session),
      goal: session.goal,
      checkpoint,
      snapshotBytes: checkpoint?.state.length,
      input,
    };
  },

  lock: (db, { id }) => loadSession(db, id, "lock"),

  async showWaiting({ db, locked: session, afterwards }): Promise<void> {
    await db.updateTable("debug_sessions").set(newViewOf(session)).where("id", "=", session.id).execute();
    deliverNewView(session, afterwards);
  },

  async commit({ db, afterwards }, { row: session, outcome }): Promise<void> {
    const { id } = session;
    const changes = changesFor(session, outcome);
    if (changes.view_number !== undefined) deliverNewView(session, afterwards);
    await revise(db, SESSIONS, session, changes, afterwards);
    if (outcome.kind === "unusable_checkpoint") await dropCheckpoints(db, id);
    if (outcome.kind === "computed")
      await storeCheckpoints(db, id, outcome.checkpoints, session.max_memory_bytes);
  },
};

type Viewed = Pick<Session, "id" | "bot_id" | "view_number">;

function newViewOf(session: Viewed): SessionUpdate {
  return { view_number: session.view_number + 1, dispatched_at: secondsFromNow(0) };
}

function deliverNewView({ id, bot_id: botId, view_number }: Viewed, afterwards: Afterwards): void {
  afterwards.push((dispatch) => dispatch.delivery(botId, { kind: "debug", id, revision: view_number + 1 }));
}

function changesFor(session: SessionRow, outcome: SliceOutcome<MoveResult>): SessionUpdate {
  const newView = newViewOf(session);
  const giveUp = (remark: SessionRow["remark"]): SessionUpdate => ({ ...newView, is_moving: false, remark });
  switch (outcome.kind) {
    case "abandoned":
      return giveUp("abandoned");
    case "failed":
      return giveUp(outcome.status === "time_limit" ? "too_slow" : "too_large");
    case "aborted":
      return session.lane === "quick" ? { lane: "slow" } : giveUp("too_slow");
    case "unusable_checkpoint":
      return {};
    case "computed": {
      const { frame, steps, cpuMs } = outcome;
      const goal = JSON.stringify(outcome.goal);
      if (frame !== undefined) {
        const lastStep = frame.ending && frame.step;
        const picture = outcome.picture === undefined ? null : Buffer.from(outcome.picture);
        return {
          ...newView,
          goal,
          is_moving: false,
          frame: JSON.stringify(frame),
          picture,
          last_step: lastStep,
        };
      }
      const isDue =
        Math.floor(cpuMs / PROGRESS_INTERVAL_MS) > Math.floor(session.cpu_ms / PROGRESS_INTERVAL_MS);
      return { ...(isDue && newView), goal, lane: "slow", reached_step: steps, cpu_ms: cpuMs };
    }
  }
}
