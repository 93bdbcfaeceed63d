import type { Insertable } from "kysely";
import { type Caller, type CallerColumns, callerColumns, type Slot } from "../caller.js";
import { type Database, hasRow, type Tables } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { admit, type Refusal } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import { queueTask } from "../queue/task-table.js";
import { readBytes } from "../runs/replies.js";
import { programColumns, type RunRequest, type StartOutcome } from "../runs/start.js";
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
  return openSession(context, { ...program, message_digest: messageDigest }, 0, caller, slot);
}

/** Opens a debugger on a copy of a run from the same channel. A debugger on someone else's run is private. */
export async function debugRun(
  context: Context,
  runId: string,
  caller: Caller,
  slot: Slot | undefined,
): Promise<StartOutcome | "copied" | "gone"> {
  const { db } = context;
  const found = await db
    .selectFrom("runs")
    .leftJoin("replies", (join) =>
      join.onRef("replies.run_id", "=", "id").onRef("number", "=", "reply_count"),
    )
    .leftJoin("run_inputs as first_input", "first_input.message_id", "source_message_id")
    .select(["language", "source", "seed", "max_steps", "max_cpu_ms", "max_memory_bytes", "max_output_bytes"])
    .select(["author_id", "message_digest", "input_bytes", "input_ended", "ending", "replies.steps"])
    .select(["is_spoiler", "first_input.end_byte as firstInputBytes"])
    .where("id", "=", runId)
    .where("bot_id", "=", caller.botId)
    .where("channel_id", "=", caller.channelId)
    .executeTakeFirst();
  if (found === undefined) return "gone";
  const { author_id, message_digest, input_bytes, ending, steps, firstInputBytes, ...run } = found;
  const isCopy = author_id !== caller.authorId;
  // The channel saw a typed command's input, but not what went into a slash command or a form.
  const withholdsInput = isCopy && message_digest === null && firstInputBytes !== null;
  const program: Program = {
    ...run,
    run_id: runId,
    copied_run_id: isCopy ? runId : null,
    ...(withholdsInput
      ? { input: Buffer.alloc(0), input_ended: false, remark: "input_withheld" }
      : { input: await readBytes(db, "run_inputs", runId, 0, input_bytes) }),
  };
  const step = withholdsInput ? 0 : openingStep(ending?.kind === "failed" ? ending : undefined, steps ?? 0);
  const outcome = await openSession(context, program, step, caller, slot);
  return outcome === "started" && isCopy ? "copied" : outcome;
}

/** Opens a debugger that only the caller sees, on a program that has already taken `steps` somewhere else. */
export function debugInPrivate(
  context: Context,
  program: Program,
  failure: Failure | undefined,
  steps: number,
  caller: Caller,
): Promise<"started" | Refusal> {
  const step = openingStep(failure, steps);
  return openSession(context, { ...program, is_private: true }, step, caller, caller.slot);
}

/** A failed run opens just before the failure. `steps` includes a step that failed, but none that the limit refused. */
function openingStep(failure: Pick<Failure, "status"> | undefined, steps: number): number {
  if (failure === undefined) return 0;
  return failure.status === "step_limit" ? steps : Math.max(0, steps - 1);
}

function openSession(
  context: Context,
  program: Program,
  step: number,
  caller: Caller,
  slot: Slot | undefined,
): Promise<"started" | Refusal> {
  const goal = JSON.stringify({ kind: "step", step });
  return transact(context, async (db, afterwards): Promise<"started" | Refusal> => {
    if (await hasRow(db.selectFrom("debug_sessions").where("source_message_id", "=", caller.messageId)))
      return "started";
    const refusal = await admit({ ...context, db }, caller, program.source.length + program.input.length);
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
