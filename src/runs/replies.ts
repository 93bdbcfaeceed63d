import { type RawBuilder, sql } from "kysely";
import type { Slot } from "../caller.js";
import type { Database } from "../db/schema.js";
import { type Contributions, loadContributions } from "./contributions.js";
import { storedSizeOf, UNCOUNTED_SOURCE } from "./stored-size.js";
import type { ReplyRow, RunRow } from "./tables.js";

/** An echo shows what a person gave through a form or a slash command, which the channel would otherwise never see. */
export interface Echo {
  readonly of: "source" | "input";
  readonly bytes: Buffer;
}

/** An echo shows this much of an input, which fills about one line. */
export const MAX_SHOWN_INPUT_LENGTH = 80;

const RUN_COLUMNS = [
  "bot_id",
  "guild_id",
  "channel_id",
  "author_id",
  "language",
  "expires_at",
  "is_typed",
  "is_detached",
  "is_spoiler",
  "notes",
  "source_message_id",
  "input_bytes",
  "continue_count",
  "reply_count",
] as const;

/** A reply with all that is needed to show it. */
export interface Reply extends ReplyRow, Pick<RunRow, (typeof RUN_COLUMNS)[number]> {
  /** The size that the judge would give the source. */
  readonly source_bytes: number;
  readonly canUndo?: boolean;
  readonly output: Buffer;
  readonly echo?: Echo | undefined;
  /** Only an open run's replies have these. */
  readonly contributions?: Contributions | undefined;
}

export function loadReply(db: Database, runId: string, number: number): Promise<Reply | undefined> {
  return loadFirst(db, runId, sql`number = ${number}`);
}

export function loadOwedReply(db: Database, runId: string): Promise<Reply | undefined> {
  return loadFirst(db, runId, sql`replies.state <> 'done'`);
}

/** A reply starts and ends where a slice does, so its output is whole chunks. */
const OUTPUT = sql<Buffer>`(
  select coalesce(string_agg(bytes, '' order by end_byte), '') from run_outputs
  where run_id = runs.id and end_byte > output_start_byte and end_byte <= output_end_byte)`;

async function loadFirst(
  db: Database,
  runId: string,
  which: RawBuilder<boolean>,
): Promise<Reply | undefined> {
  const reply = await db
    .selectFrom("replies")
    .innerJoin("runs", "runs.id", "replies.run_id")
    .selectAll("replies")
    .select(RUN_COLUMNS)
    .select(["counted_bytes", UNCOUNTED_SOURCE, OUTPUT.as("output")])
    .select(sql<boolean>`json_array_length(undo_points) > 0`.as("canUndo"))
    .select("opened_message_id")
    .where("run_id", "=", runId)
    .where(which)
    .orderBy("number")
    .limit(1)
    .executeTakeFirst();
  if (reply === undefined) return undefined;
  return {
    ...reply,
    source_bytes: storedSizeOf(reply),
    echo: await loadEcho(db, runId, reply.slot),
    contributions:
      reply.opened_message_id === null ? undefined : await loadContributions(db, runId, reply.number),
  };
}

export async function loadEcho(db: Database, runId: string, slot: Slot | null): Promise<Echo | undefined> {
  if (slot?.shownInput)
    return { of: "input", bytes: await readBytes(db, "run_inputs", runId, ...slot.shownInput) };
  if (!slot?.showsSource) return undefined;
  const run = await db.selectFrom("runs").select("source").where("id", "=", runId).executeTakeFirst();
  return run && { of: "source", bytes: run.source };
}

/**
 * Returns false if the run was deleted meanwhile. This does not wait for the disk: if a crash loses the record, the reply
 * is sent again under its nonce, as it is when the bot dies just before this.
 */
export async function recordDelivery(
  db: Database,
  reply: Pick<Reply, "run_id" | "number">,
  progress: Partial<Pick<ReplyRow, "state" | "message_id">>,
): Promise<boolean> {
  const updated = await db
    .updateTable("replies")
    .set(progress)
    .where("run_id", "=", reply.run_id)
    .where("number", "=", reply.number)
    .returning(sql`set_config('synchronous_commit', 'off', true)`.as("setting"))
    .executeTakeFirst();
  return updated !== undefined;
}

/** Marks a message's reply as owed again, after a late update has overwritten it. Returns the run's id. */
export async function oweAgain(db: Database, messageId: string): Promise<string | undefined> {
  const reply = await db
    .updateTable("replies")
    .set({ state: "owed" })
    .where("message_id", "=", messageId)
    .returning("run_id")
    .executeTakeFirst();
  return reply?.run_id;
}

/** A person can answer a reply before its id is stored. Such a reply is found by the message that it replied to. */
export async function findRunOfReply(
  db: Database,
  messageId: string,
  itsReplyToId: string | undefined,
): Promise<string | undefined> {
  const reply = await db
    .selectFrom("replies")
    .select("run_id")
    .where((where) =>
      where("message_id", "=", messageId).or(
        where.and({ state: "owed", reply_to_message_id: itsReplyToId ?? "" }),
      ),
    )
    .unionAll(
      db
        .selectFrom("runs")
        .select("id as run_id")
        .where("slot", "is not", null)
        .where((where) =>
          where(sql`slot ->> 'messageId'`, "=", messageId).or("last_message_id", "=", itsReplyToId ?? ""),
        ),
    )
    .executeTakeFirst();
  return reply?.run_id;
}

/** Reads part of a run's input or output. Only the chunks that overlap that part are fetched. */
export async function readBytes(
  db: Database,
  table: "run_inputs" | "run_outputs",
  runId: string,
  startByte: number,
  endByte: number,
): Promise<Buffer> {
  if (startByte === endByte) return Buffer.alloc(0);
  const chunks = await db
    .selectFrom(table)
    .select("bytes")
    .where("run_id", "=", runId)
    .where("end_byte", ">", startByte)
    .where("end_byte", "<=", endByte)
    .orderBy("end_byte")
    .execute();
  return Buffer.concat(chunks.map(({ bytes }) => bytes)).subarray(startByte - endByte);
}
