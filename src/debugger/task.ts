import { secondsFromNow } from "../db/schema.js";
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
    return { ...programOf(session), goal: session.goal, checkpoint, input };
  },

  lock: (db, { id }) => loadSession(db, id, "lock"),

  async commit({ db, afterwards }, { row: session, outcome }): Promise<void> {
    const { id, bot_id: botId } = session;
    const changes = changesFor(session, outcome);
    if (changes.view_number !== undefined) {
      const job = { kind: "debug", id, revision: session.view_number + 1 };
      afterwards.push((dispatch) => dispatch.delivery(botId, job));
    }
    await revise(db, SESSIONS, session, changes, afterwards);
    if (outcome.kind === "unusable_checkpoint") await dropCheckpoints(db, id);
    if (outcome.kind === "computed")
      await storeCheckpoints(db, id, outcome.checkpoints, session.max_memory_bytes);
  },
};

function changesFor(session: SessionRow, outcome: SliceOutcome<MoveResult>): SessionUpdate {
  const newView: SessionUpdate = { view_number: session.view_number + 1, dispatched_at: secondsFromNow(0) };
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
        return { ...newView, goal, is_moving: false, frame: JSON.stringify(frame), last_step: lastStep };
      }
      const isDue =
        Math.floor(cpuMs / PROGRESS_INTERVAL_MS) > Math.floor(session.cpu_ms / PROGRESS_INTERVAL_MS);
      return { ...(isDue && newView), goal, lane: "slow", reached_step: steps, cpu_ms: cpuMs };
    }
  }
}
