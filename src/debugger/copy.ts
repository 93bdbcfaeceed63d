import type { CallerIds } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { RunCopy } from "../runs/copy.js";
import { isPrivateSession } from "./session.js";

export type SessionCopy = Pick<RunCopy, "program" | "isOwn" | "isInputWithheld" | "commandMessageId">;

/** Copies a session's program and input for its owner. A private session has no copy, since that might be posted. */
export async function copySession(
  db: Database,
  sessionId: string,
  caller: CallerIds,
): Promise<SessionCopy | "not_owner" | undefined> {
  const found = await db
    .selectFrom("debug_sessions")
    .select(["language", "source", "seed", "max_steps", "max_cpu_ms", "max_memory_bytes", "max_output_bytes"])
    .select(["counted_bytes", "is_spoiler", "input", "input_ended"])
    .select(["author_id", "is_private", "copied_run_id", "source_message_id"])
    .select(({ selectFrom }) =>
      selectFrom("runs")
        .select("runs.source_message_id")
        .whereRef("runs.id", "=", "debug_sessions.run_id")
        .as("runCommandId"),
    )
    .where("id", "=", sessionId)
    .where("bot_id", "=", caller.botId)
    .where("channel_id", "=", caller.channelId)
    .executeTakeFirst();
  if (found === undefined || isPrivateSession(found)) return undefined;
  const { author_id, is_private, copied_run_id, source_message_id, runCommandId, ...program } = found;
  if (author_id !== caller.authorId) return "not_owner";
  return {
    program,
    isOwn: true,
    isInputWithheld: false,
    commandMessageId: runCommandId ?? source_message_id,
  };
}
