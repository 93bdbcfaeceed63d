import type { Database } from "../db/schema.js";
import type { LiveRun } from "./live.js";
import { loadEcho, readBytes } from "./replies.js";

/** Reads what a computing run has so far for its reply of this number. It is undefined once that reply is made. */
export async function loadProgress(
  db: Database,
  runId: string,
  replyNumber: number,
): Promise<LiveRun | undefined> {
  const run = await db
    .selectFrom("runs")
    .select(["id", "bot_id", "guild_id", "channel_id", "last_message_id", "language", "steps", "slot"])
    .select(["reply_count", "is_detached", "is_spoiler", "shown_output_bytes", "output_bytes"])
    .where("id", "=", runId)
    .where("state", "=", "running")
    .where("reply_count", "=", replyNumber - 1)
    .executeTakeFirst();
  if (run === undefined) return undefined;
  const output = await readBytes(db, "run_outputs", runId, run.shown_output_bytes, run.output_bytes);
  return { ...run, slot: run.slot ?? {}, output, echo: await loadEcho(db, runId, run.slot) };
}
