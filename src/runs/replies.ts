import { sql } from "kysely";
import type { Database, ReplyRow, RunRow } from "../db/schema.js";
import { readBytes } from "./chunks.js";

/** A reply with all that is needed to show it. */
export interface Reply extends ReplyRow, Pick<RunRow, "channel_id" | "language" | "expires_at"> {
  readonly source_bytes: number;
  readonly output: Buffer;
}

/** In the order they must appear. */
export async function owedReplyNumbers(db: Database, runId: string): Promise<number[]> {
  const rows = await db
    .selectFrom("replies")
    .select("number")
    .where("run_id", "=", runId)
    .where("state", "<>", "done")
    .orderBy("number")
    .execute();
  return rows.map(({ number }) => number);
}

export async function loadReply(db: Database, runId: string, number: number): Promise<Reply | undefined> {
  const reply = await db
    .selectFrom("replies")
    .innerJoin("runs", "runs.id", "replies.run_id")
    .selectAll("replies")
    .select(["channel_id", "language", "expires_at"])
    .select(sql<number>`octet_length(source)`.as("source_bytes"))
    .where("run_id", "=", runId)
    .where("number", "=", number)
    .executeTakeFirst();
  if (reply === undefined) return undefined;
  return {
    ...reply,
    output: await readBytes(db, "run_outputs", runId, reply.output_start_byte, reply.output_end_byte),
  };
}

export async function recordDelivery(
  db: Database,
  reply: Reply,
  progress: Partial<Pick<ReplyRow, "state" | "message_id">>,
): Promise<void> {
  await db
    .updateTable("replies")
    .set(progress)
    .where("run_id", "=", reply.run_id)
    .where("number", "=", reply.number)
    .execute();
}

/** A user can answer a reply before its id is stored. Until then, it is known by what it replied to. */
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
    .executeTakeFirst();
  return reply?.run_id;
}
