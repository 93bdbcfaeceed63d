import { randomInt } from "node:crypto";
import { MAX_SEED } from "../interpreters/host/random.js";
import type { Language } from "../interpreters/machine.js";
import type { Origin, RunContext } from "./context.js";

export interface RunRequest {
  readonly language: Language;
  readonly source: string;
  /** With it, its end is the end of input and the run never asks. */
  readonly input: string | undefined;
}

export type StartOutcome = "started" | "source_too_large" | "input_too_large";

/** Stores a run and queues its first slice. The same message twice makes one run. */
export async function startRun(
  context: RunContext,
  request: RunRequest,
  origin: Origin,
): Promise<StartOutcome> {
  const { limits } = context;
  const source = Buffer.from(request.source);
  const input = Buffer.from(request.input ?? "");
  if (source.length > limits.maxSourceBytes) return "source_too_large";
  if (input.length > limits.maxInputBytes) return "input_too_large";

  const run = await context.db.transaction().execute(async (db) => {
    const created = await db
      .insertInto("runs")
      .values({
        bot_id: origin.botId,
        guild_id: origin.guildId,
        channel_id: origin.channelId,
        author_id: origin.authorId,
        source_message_id: origin.messageId,
        last_message_id: origin.messageId,
        language: request.language.id,
        source,
        seed: randomInt(MAX_SEED + 1),
        max_steps: limits.maxSteps ?? request.language.defaultMaxSteps,
        max_cpu_ms: limits.maxCpuMs,
        max_memory_bytes: limits.maxMemoryBytes,
        max_output_bytes: limits.maxOutputBytes,
        input_bytes: input.length,
        input_ended: request.input !== undefined,
      })
      .onConflict((conflict) => conflict.column("source_message_id").doNothing())
      .returning(["id", "revision", "lane"])
      .executeTakeFirst();
    if (created !== undefined && input.length > 0) {
      const chunk = {
        run_id: created.id,
        end_byte: input.length,
        bytes: input,
        message_id: origin.messageId,
      };
      await db.insertInto("run_inputs").values(chunk).execute();
    }
    return created;
  });
  if (run !== undefined) await context.dispatch.slice(run.lane, { runId: run.id, revision: run.revision });
  return "started";
}
