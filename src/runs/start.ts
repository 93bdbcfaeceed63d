import { randomInt } from "node:crypto";
import type { Database, Slot } from "../db/schema.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import type { Language } from "../interpreters/machine.js";
import { stepLimit } from "../settings/limits.js";
import { admit, type Refusal } from "./admission.js";
import type { Origin, RunContext } from "./context.js";

export interface RunRequest {
  readonly language: Language;
  readonly source: string;
  /** With it, its end is the end of input and the run never asks. */
  readonly input: string | Uint8Array | undefined;
  /** The source came as a file, so nothing on the way can have changed its white space. */
  readonly isFromFile?: boolean;
}

export interface StartOptions {
  /** Where the first reply goes, if not in a new message. */
  readonly slot?: Slot | undefined;
  /** Of the typed command, so that a later edit can be told from a pin. */
  readonly messageDigest?: string | undefined;
}

export type StartOutcome = "started" | "source_too_large" | "input_too_large" | Refusal;

/** Stores a run and queues its first slice. The same message twice makes one run. */
export async function startRun(
  context: RunContext,
  request: RunRequest,
  origin: Origin,
  { slot, messageDigest }: StartOptions = {},
): Promise<StartOutcome> {
  const { limits } = context;
  const source = Buffer.from(request.source);
  const input = Buffer.from(request.input ?? "");
  if (source.length > limits.maxSourceBytes) return "source_too_large";
  if (input.length > limits.maxInputBytes) return "input_too_large";

  const stored = await context.db.transaction().execute(async (db) => {
    const refusal = await admit(db, limits, origin);
    if (refusal !== undefined) return (await hasRun(db, origin.messageId)) ? undefined : refusal;
    const run = await db
      .insertInto("runs")
      .values({
        bot_id: origin.botId,
        guild_id: origin.guildId,
        channel_id: origin.channelId,
        is_detached: origin.isDetached,
        author_id: origin.authorId,
        source_message_id: origin.messageId,
        last_message_id: origin.messageId,
        message_digest: messageDigest,
        slot: slot && JSON.stringify(slot),
        language: request.language.id,
        source,
        is_typed: !request.isFromFile,
        seed: randomInt(MAX_SEED + 1),
        max_steps: stepLimit(limits, request.language),
        max_cpu_ms: limits.maxCpuMs,
        max_memory_bytes: limits.maxMemoryBytes,
        max_output_bytes: limits.maxOutputBytes,
        input_bytes: input.length,
        input_ended: request.input !== undefined,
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
