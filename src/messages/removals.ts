import type { Selectable } from "kysely";
import type { PostedMessage } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import type { RemovalsTable } from "./tables.js";

/** A statement takes at most 65,535 values, and a row has four. */
const ROWS_PER_INSERT = 500;

/** Leaves out the rows whose message was never posted. */
export function postedAmong(
  rows: readonly (Omit<PostedMessage, "messageId"> & { readonly messageId: string | null | undefined })[],
): PostedMessage[] {
  return rows.flatMap(({ messageId, ...rest }) => (messageId ? [{ ...rest, messageId }] : []));
}

/** Records that these messages are to be deleted, so that a failure at Discord only delays the deletion. */
export async function removeMessages(
  db: Database,
  messages: readonly PostedMessage[],
  afterwards: Afterwards,
): Promise<void> {
  for (let start = 0; start < messages.length; start += ROWS_PER_INSERT) {
    const rows = messages
      .slice(start, start + ROWS_PER_INSERT)
      .map(({ botId, channelId, messageId, slot }) => ({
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
  for (const { botId, messageId } of messages)
    afterwards.push((dispatch) => dispatch.delivery(botId, { kind: "removal", id: messageId, revision: 0 }));
}

export function loadRemoval(db: Database, messageId: string): Promise<Selectable<RemovalsTable> | undefined> {
  return db.selectFrom("removals").selectAll().where("message_id", "=", messageId).executeTakeFirst();
}

export async function recordRemoval(db: Database, messageId: string): Promise<void> {
  await db.deleteFrom("removals").where("message_id", "=", messageId).execute();
}
