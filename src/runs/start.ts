import type { Database, Slot } from "../db/schema.js";
import { admit, type Refusal } from "../queue/admission.js";
import type { Origin, RunContext } from "../queue/context.js";
import { type Oversize, originColumns, programColumns, type RunRequest } from "./columns.js";

export type { RunRequest };

export interface StartOptions {
  /** Where the first reply goes, if not in a new message. */
  readonly slot?: Slot | undefined;
  /** Of the typed command, so that a later edit can be told from a pin. */
  readonly messageDigest?: string | undefined;
}

export type StartOutcome = "started" | Oversize | Refusal;

/** Stores a run and queues its first slice. The same message twice makes one run. */
export async function startRun(
  context: RunContext,
  request: RunRequest,
  origin: Origin,
  { slot, messageDigest }: StartOptions = {},
): Promise<StartOutcome> {
  const { limits } = context;
  const program = programColumns(request, limits);
  if (typeof program === "string") return program;
  const { input, ...columns } = program;

  const stored = await context.db.transaction().execute(async (db) => {
    const refusal = await admit(db, limits, origin);
    if (refusal !== undefined) return (await hasRun(db, origin.messageId)) ? undefined : refusal;
    const run = await db
      .insertInto("runs")
      .values({
        ...originColumns(origin),
        ...columns,
        is_detached: origin.isDetached,
        last_message_id: origin.messageId,
        message_digest: messageDigest,
        slot: slot && JSON.stringify(slot),
        is_typed: !request.isFromFile,
        input_bytes: input.length,
      })
      .onConflict((conflict) => conflict.column("source_message_id").doNothing())
      .returning(["id", "revision", "lane"])
      .executeTakeFirst();
    if (run !== undefined && input.length > 0) {
      const chunk = { run_id: run.id, end_byte: input.length, bytes: input, message_id: origin.messageId };
      await db.insertInto("run_inputs").values(chunk).execute();
    }
    return run;
  });
  if (stored === undefined) return "started";
  if ("reason" in stored) return stored;
  await context.dispatch.slice(stored.lane, { runId: stored.id, revision: stored.revision });
  return "started";
}

async function hasRun(db: Database, sourceMessageId: string): Promise<boolean> {
  const run = await db
    .selectFrom("runs")
    .select("id")
    .where("source_message_id", "=", sourceMessageId)
    .executeTakeFirst();
  return run !== undefined;
}
