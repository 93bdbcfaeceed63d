import { type RawBuilder, sql } from "kysely";
import type { Slot } from "../caller.js";
import type { Database } from "../db/schema.js";
import { spend } from "../queue/rate-windows.js";
import { type Echo, loadEcho, readBytes } from "./replies.js";
import type { RunRow } from "./tables.js";

/** Discord takes about five messages or edits in five seconds in a channel, and answers need some of them. */
const CHANNEL_UPDATES = { count: 3, seconds: 5 };
/** Live updates get a fifth of the 50 requests a second that Discord allows a bot. */
const BOT_UPDATES = { count: 10, seconds: 1 };

/** A run that is still computing, as its live message shows it. */
export interface LiveRun
  extends Pick<
    RunRow,
    | "id"
    | "bot_id"
    | "guild_id"
    | "channel_id"
    | "last_message_id"
    | "language"
    | "steps"
    | "reply_count"
    | "is_detached"
    | "is_spoiler"
  > {
  readonly slot: Slot;
  readonly echo: Echo | undefined;
  readonly output: Buffer;
}

/** Returns undefined if the run is no longer computing, or if live updates have used their share of the rate limits. */
export async function claimLiveUpdate(db: Database, runId: string): Promise<LiveRun | undefined> {
  const place = await db
    .selectFrom("runs")
    .select(["bot_id", "channel_id"])
    .where("id", "=", runId)
    .where("state", "=", "running")
    .executeTakeFirst();
  if (place === undefined) return undefined;
  if (await spend(db, { ownerId: place.channel_id, name: "live", ...CHANNEL_UPDATES })) return undefined;
  if (await spend(db, { ownerId: place.bot_id, name: "all-live", ...BOT_UPDATES })) return undefined;

  const run = await db
    .updateTable("runs")
    .set({ slot: addToSlot({ isLive: true }) })
    .where("id", "=", runId)
    .where("state", "=", "running")
    .returning(["id", "channel_id", "last_message_id", "language", "steps", "reply_count", "slot"])
    .returning(["bot_id", "guild_id", "is_detached", "is_spoiler", "shown_output_bytes", "output_bytes"])
    .executeTakeFirst();
  if (run === undefined || run.slot === null) return undefined;
  const output = await readBytes(db, "run_outputs", runId, run.shown_output_bytes, run.output_bytes);
  return { ...run, slot: run.slot, output, echo: await loadEcho(db, runId, run.slot) };
}

/** Returns false if the run prompted, finished or was deleted while the message was being sent. */
export async function recordLiveMessage(db: Database, run: LiveRun, messageId: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("runs")
    .set({ slot: addToSlot({ messageId }) })
    .where("id", "=", run.id)
    .where("reply_count", "=", run.reply_count)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}

/** Call this when Discord refuses the live message for good. */
export async function stopLiveUpdates(db: Database, run: LiveRun): Promise<void> {
  await db
    .updateTable("runs")
    .set({ live_after: sql`'infinity'` })
    .where("id", "=", run.id)
    .where("reply_count", "=", run.reply_count)
    .execute();
}

function addToSlot(fields: Slot): RawBuilder<string> {
  return sql<string>`(coalesce(slot::jsonb, '{}') || ${JSON.stringify(fields)}::jsonb)::json`;
}
