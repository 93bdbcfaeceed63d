import { type Database, secondsFromNow } from "../db/schema.js";
import type { SliceOutcome, TaskKind } from "../queue/driver.js";
import { spend } from "../queue/rate-windows.js";
import { revise } from "../queue/task-table.js";
import { programOf } from "../runs/start.js";
import type { Limits } from "../settings/limits.js";
import type { AnimationRequest, AnimationResult, DrawnPart } from "./compute-animation.js";
import { dropParts } from "./sending.js";
import { drawing } from "./start.js";
import { ANIMATIONS, type AnimationRow, type AnimationUpdate, EMPTIED, type Outcome } from "./tables.js";

/** This is several times what the largest picture takes, so only a program with very slow steps gets near it. */
const MAX_ANIMATION_CPU_MS = 30_000;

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
    if (outcome.kind === "drawn") await storePart(db, limits, row, outcome);
    else if (changes.state === "owed") await dropParts(db, [row.id]);
    const job = { kind: "animation", id: row.id, revision: row.revision + 1 };
    if (changes.state === "owed") afterwards.push((dispatch) => dispatch.delivery(row.bot_id, job));
  },
};

async function storePart(db: Database, limits: Limits, row: AnimationRow, part: DrawnPart): Promise<void> {
  const { bytes, progress, shownTexts } = part;
  await db
    .insertInto("animation_parts")
    .values({
      animation_id: row.id,
      frame: progress.frame,
      bytes: Buffer.from(bytes),
      shown_texts: JSON.stringify(shownTexts),
    })
    .execute();
  await spend(db, drawing(limits, row.author_id, bytes.length));
}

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
      const { progress, description, cpuMs } = outcome;
      const ending = description === undefined ? {} : owing({ kind: "drawn", description });
      return { progress: JSON.stringify(progress), cpu_ms: cpuMs, ...ending };
    }
    case "failed":
      return owing({ kind: outcome.status === "time_limit" ? "too_slow" : "too_large" });
    case "not_loaded":
    case "too_slow":
    case "abandoned":
      return owing(outcome);
  }
}
