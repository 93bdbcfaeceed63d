import { sql } from "kysely";
import { type Database, type RemovalRow, type Slot, secondsFromNow } from "../db/schema.js";
import type { RunContext } from "../queue/context.js";
import { BATCH_SIZE, isDueAgain } from "../queue/overdue.js";

/** One of the bot's own messages. */
export interface Posted {
  readonly botId: string;
  readonly channelId: string;
  readonly messageId: string;
  readonly slot?: Slot | null;
}

/** Records that these messages are to be deleted, so that a failure at Discord only delays it. */
export async function oweRemovals(db: Database, messages: readonly Posted[]): Promise<void> {
  // A statement takes at most 65,535 values.
  for (let start = 0; start < messages.length; start += BATCH_SIZE) {
    const rows = messages.slice(start, start + BATCH_SIZE).map(({ botId, channelId, messageId, slot }) => ({
      bot_id: botId,
      channel_id: channelId,
      message_id: messageId,
      slot: slot ? JSON.stringify(slot) : undefined,
    }));
    await db
      .insertInto("removals")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function dispatchRemovals(
  { dispatch }: RunContext,
  messages: readonly Pick<Posted, "botId" | "messageId">[],
): Promise<void> {
  for (const { botId, messageId } of messages)
    await dispatch.delivery(botId, { kind: "removal", id: messageId, revision: 0 });
}

export function loadRemoval(db: Database, messageId: string): Promise<RemovalRow | undefined> {
  return db.selectFrom("removals").selectAll().where("message_id", "=", messageId).executeTakeFirst();
}

export async function recordRemoval(db: Database, messageId: string): Promise<void> {
  await db.deleteFrom("removals").where("message_id", "=", messageId).execute();
}

export async function sweepRemovals(context: RunContext): Promise<void> {
  const { db } = context;
  const due = db
    .selectFrom("removals")
    .select("message_id")
    .where(isDueAgain("created_at"))
    .limit(BATCH_SIZE)
    .forUpdate()
    .skipLocked();
  const removals = await db
    .updateTable("removals")
    .set({ dispatched_at: secondsFromNow(0) })
    .where(sql<boolean>`message_id in ${due}`)
    .returning(["bot_id as botId", "message_id as messageId"])
    .execute();
  await dispatchRemovals(context, removals);
}
