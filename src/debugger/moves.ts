import { sql } from "kysely";
import type { Caller, Slot } from "../caller.js";
import type { Database } from "../db/schema.js";
import { admitInput, findCrowding, type Refusal, refuseAsFull } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import { perMinute, spend } from "../queue/rate-windows.js";
import { revise } from "../queue/task-table.js";
import { END, type Goal } from "./goal.js";
import { loadSession, type Session, type SessionUpdate } from "./session.js";
import { SESSIONS } from "./tables.js";

/** People press a step button far more often than they start runs, and a step costs far less. */
const MOVES_PER_RUN = 4;

export type Move =
  | { readonly kind: "by"; readonly steps: number }
  | { readonly kind: "to"; readonly step: number }
  /** The line is numbered as the debugger shows it. */
  | { readonly kind: "place"; readonly lineLabel: number; readonly column?: number | undefined }
  | { readonly kind: "output" | "end" | "stop" }
  /** Giving input resumes the move that had stopped for lack of input. */
  | {
      readonly kind: "input";
      readonly bytes: Buffer;
      readonly isLast: boolean;
      readonly isSpoiler?: boolean;
    };

export type MoveOutcome =
  | { readonly kind: "started" | "gone" | "not_waiting" | "input_too_large" }
  | { readonly kind: "not_author"; readonly runId: string | null }
  | { readonly kind: "too_fast"; readonly limit: number; readonly retryAt: Date }
  | { readonly kind: "crowded"; readonly refusal: Refusal };

/** Starts a move, in place of any move that is under way in the session. */
export function startMove(
  context: Context,
  sessionId: string,
  move: Move,
  caller: Caller,
  slot: Slot | undefined,
): Promise<MoveOutcome> {
  return transact(context, async (db, afterwards): Promise<MoveOutcome> => {
    const session = await loadSession(db, sessionId, "lock");
    if (session === undefined) return { kind: "gone" };
    // Stopping a move makes room, so no limit applies to it.
    const isStopping = move.kind === "stop" && session.is_moving;
    const refusal =
      checkOwner(session, caller) ??
      checkInput(context, session, move) ??
      (isStopping ? undefined : await checkRoom({ ...context, db }, session, move, caller));
    if (refusal !== undefined) return refusal;
    const goal = JSON.stringify(goalOf(move, session));
    const changes: SessionUpdate = {
      ...(move.kind === "input" && { input: sql`input || ${move.bytes}`, input_ended: move.isLast }),
      ...(move.kind === "input" && move.isSpoiler && { is_spoiler: true }),
      last_message_id: caller.messageId,
      is_moving: true,
      lane: "quick",
      wish: goal,
      goal,
      reached_step: session.frame?.step ?? 0,
      cpu_ms: 0,
      remark: null,
      slot: slot && JSON.stringify(slot),
    };
    await revise(db, SESSIONS, session, changes, afterwards);
    return { kind: "started" };
  });
}

export function checkOwner(session: Session, { authorId, channelId }: Caller): MoveOutcome | undefined {
  if (session.channel_id !== channelId) return { kind: "gone" };
  return session.author_id === authorId ? undefined : { kind: "not_author", runId: session.run_id };
}

export async function closeSession(db: Database, sessionId: string): Promise<void> {
  await db.deleteFrom("debug_sessions").where("id", "=", sessionId).execute();
}

function checkInput({ limits }: Context, session: Session, move: Move): MoveOutcome | undefined {
  if (move.kind !== "input") return undefined;
  if (session.input_ended || session.frame?.obstacle?.kind !== "needs_input") return { kind: "not_waiting" };
  return session.inputBytes + move.bytes.length > limits.maxInputBytes
    ? { kind: "input_too_large" }
    : undefined;
}

async function checkRoom(
  context: Context,
  session: Session,
  move: Move,
  caller: Caller,
): Promise<MoveOutcome | undefined> {
  if (context.isDiskNearlyFull?.()) return { kind: "crowded", refusal: refuseAsFull("disk") };
  const count = MOVES_PER_RUN * context.limits.userRunsPerMinute;
  const exhausted = await spend(context.db, perMinute(caller.authorId, "debug-moves", count));
  if (exhausted !== undefined) return { kind: "too_fast", limit: count, retryAt: exhausted.retryAt };
  const refusal = session.is_moving ? undefined : await findCrowding(context, caller);
  if (refusal !== undefined || move.kind !== "input") return refusal && { kind: "crowded", refusal };
  // A session's input is one value, so adding to it writes all of it again.
  const admitted = await admitInput(context, caller.authorId, 0, session.inputBytes + move.bytes.length);
  return typeof admitted === "object" ? { kind: "crowded", refusal: admitted } : undefined;
}

function goalOf(move: Move, session: Session): Goal {
  const { frame, askedGoal, goal, is_moving: isMoving } = session;
  const shownStep = frame?.step ?? 0;
  const toStep = (step: number): Goal => ({ kind: "step", step: Math.max(0, Math.min(step, END.step)) });
  switch (move.kind) {
    case "by": {
      // Quick presses add up: three presses of +1 go three steps, even if the message has not changed yet.
      const isAddedUp =
        isMoving && askedGoal.kind === "step" && askedGoal.step < (session.last_step ?? session.max_steps);
      return toStep((isAddedUp ? askedGoal.step : shownStep) + move.steps);
    }
    case "to":
      return toStep(move.step);
    case "end":
      return toStep(session.last_step ?? END.step);
    case "stop":
      return isMoving ? { kind: "step", step: session.reached_step + 1, isStop: true } : toStep(shownStep);
    case "output":
      return { kind: "output", afterStep: shownStep };
    case "place": {
      const line = move.lineLabel - (frame?.firstLineLabel ?? 1) + 1;
      return { kind: "place", afterStep: shownStep, line, column: move.column };
    }
    case "input": {
      const wasCutShort = isMoving || (goal.kind === "step" && goal.shortfall === "ended");
      if (!wasCutShort) return toStep(shownStep + 1);
      return askedGoal.kind === "step" ? askedGoal : { ...askedGoal, afterStep: shownStep };
    }
  }
}
