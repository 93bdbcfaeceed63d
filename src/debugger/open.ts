import type { Insertable } from "kysely";
import { type Caller, type CallerColumns, callerColumns, type Slot } from "../caller.js";
import { type Database, hasRow, type Tables } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { languageOfId } from "../interpreters/registry.js";
import type { NewVersion } from "../languages/versions.js";
import { type Context, transact } from "../queue/context.js";
import { queueTask } from "../queue/task-table.js";
import { copyRun } from "../runs/copy.js";
import { admitProgram, programColumns, type RunRequest, type StartOutcome } from "../runs/start.js";
import { SESSIONS } from "./tables.js";

/** Nobody follows more programs than this at once. */
export const MAX_SESSIONS_PER_USER = 5;

type Program = Omit<Insertable<Tables["debug_sessions"]>, keyof CallerColumns>;

/** Opens a debugger at the start of a program. A message that arrives twice still opens only one. */
export async function debugProgram(
  context: Context,
  request: RunRequest,
  caller: Caller,
  slot: Slot | undefined,
  messageDigest?: string,
): Promise<StartOutcome> {
  const program = programColumns(request, context.limits);
  if (typeof program === "string") return program;
  return openSession(
    context,
    { ...program, message_digest: messageDigest },
    0,
    caller,
    slot,
    request.newVersion,
  );
}

/** Opens a debugger on a copy of a run from the same channel. A debugger on someone else's run is private. */
export async function debugRun(
  context: Context,
  runId: string,
  caller: Caller,
  slot: Slot | undefined,
): Promise<StartOutcome | "copied" | "gone"> {
  const copy = await copyRun(context.db, runId, caller);
  if (copy === undefined) return "gone";
  const { isOwn, isInputWithheld, ending, steps } = copy;
  const program: Program = {
    ...copy.program,
    run_id: runId,
    copied_run_id: isOwn ? null : runId,
    remark: isInputWithheld ? "input_withheld" : null,
  };
  const step = isInputWithheld ? 0 : openingStep(ending?.kind === "failed" ? ending : undefined, steps);
  const outcome = await openSession(context, program, step, caller, slot);
  return outcome === "started" && !isOwn ? "copied" : outcome;
}

/** Opens a debugger that only the caller sees, on a program that has already taken `steps` somewhere else. */
export function debugInPrivate(
  context: Context,
  program: Program,
  failure: Failure | undefined,
  steps: number,
  caller: Caller,
): Promise<StartOutcome> {
  const step = openingStep(failure, steps);
  return openSession(context, { ...program, is_private: true }, step, caller, caller.slot);
}

/** A failed run opens just before the failure. `steps` includes a step that failed, but none that the limit refused. */
function openingStep(failure: Pick<Failure, "status"> | undefined, steps: number): number {
  if (failure === undefined) return 0;
  return failure.status === "step_limit" ? steps : Math.max(0, steps - 1);
}

async function openSession(
  context: Context,
  program: Program,
  step: number,
  caller: Caller,
  slot: Slot | undefined,
  newVersion?: NewVersion,
): Promise<StartOutcome> {
  if (languageOfId(program.language)?.engine !== undefined) return "no_debugger";
  const goal = JSON.stringify({ kind: "step", step });
  return transact(context, async (db, afterwards): Promise<StartOutcome> => {
    if (await hasRow(db.selectFrom("debug_sessions").where("source_message_id", "=", caller.messageId)))
      return "started";
    const refusal = await admitProgram({ ...context, db }, caller, program, newVersion);
    if (refusal !== undefined) return refusal;
    await dropOldestSessions(db, caller.authorId);
    const session = await db
      .insertInto("debug_sessions")
      .values({
        ...program,
        ...callerColumns(caller),
        slot: slot && JSON.stringify(slot),
        wish: goal,
        goal,
      })
      .onConflict((conflict) => conflict.column("source_message_id").doNothing())
      .returning(["id", "revision", "lane"])
      .executeTakeFirst();
    if (session !== undefined) queueTask(SESSIONS, session, afterwards);
    return "started";
  });
}

async function dropOldestSessions(db: Database, authorId: string): Promise<void> {
  const oldest = db
    .selectFrom("debug_sessions")
    .select("id")
    .where("author_id", "=", authorId)
    .orderBy("changed_at", "desc")
    .offset(MAX_SESSIONS_PER_USER - 1);
  await db.deleteFrom("debug_sessions").where("id", "in", oldest).execute();
}
