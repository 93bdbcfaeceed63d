import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { SliceOutcome, TaskKind } from "../queue/driver.js";
import { spend } from "../queue/rate-windows.js";
import { writing } from "../queue/storage.js";
import { revise } from "../queue/task-table.js";
import { programOf } from "../runs/start.js";
import type { AnimationRequest, AnimationResult } from "./compute-animation.js";
import { ANIMATIONS, type AnimationRow, type AnimationUpdate, EMPTIED, type Outcome } from "./tables.js";

/** This is several times what the largest picture takes, so only a program with very slow steps gets near it. */
const MAX_ANIMATION_CPU_MS = 20_000;

type Locked = Pick<AnimationRow, "revision">;

export const animationTask: TaskKind<"animation", AnimationRow, AnimationRequest, AnimationResult, Locked> = {
  table: ANIMATIONS,

  async load(_db, row) {
    const { input, plan, progress } = row;
    return { ...programOf({ ...row, max_cpu_ms: MAX_ANIMATION_CPU_MS }), input, plan, progress };
  },

  lock: (db, { id }) =>
    db.selectFrom("animations").select("revision").where("id", "=", id).forUpdate().executeTakeFirst(),

  async commit({ db, limits, afterwards }, { row, outcome }): Promise<void> {
    const changes = changesFor(outcome);
    await revise(db, ANIMATIONS, row, changes, afterwards);
    if (outcome.kind === "drawn") await spend(db, writing(limits, row.author_id, outcome.bytes.length));
    const job = { kind: "animation", id: row.id, revision: row.revision + 1 };
    if (changes.state === "owed") afterwards.push((dispatch) => dispatch.delivery(row.bot_id, job));
  },
};

export function owing(outcome: Outcome): AnimationUpdate {
  return {
    ...(outcome.kind !== "drawn" && EMPTIED),
    state: "owed",
    outcome: JSON.stringify(outcome),
    dispatched_at: secondsFromNow(0),
  };
}

function changesFor(outcome: SliceOutcome<AnimationResult>): AnimationUpdate {
  switch (outcome.kind) {
    case "planned":
      return { plan: JSON.stringify(outcome.plan), cpu_ms: outcome.cpuMs };
    case "drawn": {
      const { bytes, shownText, progress, description, cpuMs } = outcome;
      return {
        gif: sql`gif || ${Buffer.from(bytes)}`,
        shown_text: sql`shown_text || ${Buffer.from(`${shownText}\n`)}`,
        progress: JSON.stringify(progress),
        cpu_ms: cpuMs,
        ...(description !== undefined && owing({ kind: "drawn", description })),
      };
    }
    case "failed":
      return owing({ kind: outcome.status === "time_limit" ? "too_slow" : "too_large" });
    case "not_loaded":
    case "too_slow":
    case "abandoned":
      return owing(outcome);
  }
}
