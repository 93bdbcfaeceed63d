// Anyone in a run's channel may debug or animate it, and gets a copy of as much as they could have seen.
import type { CallerIds } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Ending, ProgramColumns } from "./tables.js";

export interface RunCopy {
  readonly program: ProgramColumns & { readonly input: Buffer; readonly is_spoiler: boolean };
  readonly isOwn: boolean;
  /** The copy has no input, because the caller was never shown the run's. */
  readonly isInputWithheld: boolean;
  readonly commandMessageId: string;
  /** These two describe the run's latest reply. */
  readonly ending: Ending | null;
  readonly steps: number;
}

/** Returns undefined unless the run is stored, and is in the caller's channel. */
export async function copyRun(db: Database, runId: string, caller: CallerIds): Promise<RunCopy | undefined> {
  const found = await db
    .selectFrom("runs")
    .leftJoin("replies", (join) =>
      join.onRef("replies.run_id", "=", "id").onRef("number", "=", "reply_count"),
    )
    .leftJoin("run_inputs as first_input", "first_input.message_id", "source_message_id")
    .select(["language", "source", "seed", "max_steps", "max_cpu_ms", "max_memory_bytes", "max_output_bytes"])
    .select(["counted_bytes", "is_spoiler"])
    .select(["runs.author_id", "message_digest", "input_bytes", "input_ended", "ending", "replies.steps"])
    .select(["source_message_id as commandMessageId", "first_input.end_byte as firstInputBytes"])
    .where("id", "=", runId)
    .where("bot_id", "=", caller.botId)
    .where("channel_id", "=", caller.channelId)
    .executeTakeFirst();
  if (found === undefined) return undefined;
  const { author_id, message_digest, input_bytes, ending, steps, firstInputBytes, commandMessageId, ...run } =
    found;
  const isOwn = author_id === caller.authorId;
  const inputs = await db
    .selectFrom("run_inputs")
    .select(["bytes", "is_unseen", "author_id"])
    .where("run_id", "=", runId)
    .where("end_byte", "<=", input_bytes)
    .orderBy("end_byte")
    .execute();
  // The channel saw a typed command's input, but not what went into a slash command or a form.
  const startedUnseen = message_digest === null && firstInputBytes !== null;
  const isInputWithheld =
    (startedUnseen && !isOwn) ||
    inputs.some((input) => input.is_unseen && (input.author_id ?? author_id) !== caller.authorId);
  const program = isInputWithheld
    ? { ...run, input: Buffer.alloc(0), input_ended: false }
    : { ...run, input: Buffer.concat(inputs.map(({ bytes }) => bytes)) };
  return { program, isOwn, isInputWithheld, commandMessageId, ending, steps: steps ?? 0 };
}
