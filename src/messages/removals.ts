import { type Selectable, sql } from "kysely";
import type { PostedMessage } from "../caller.js";
import type { Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import type { RemovalsTable } from "./tables.js";

/** Keeps only the rows whose message was posted. */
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
  if (messages.length === 0) return;
  // The rows travel as one JSON value, because a statement takes at most 65,535 parameters.
  await sql`
    insert into removals (bot_id, channel_id, message_id, slot)
    select * from json_to_recordset(${JSON.stringify(messages)})
      as message ("botId" text, "channelId" text, "messageId" text, slot json)
    on conflict do nothing`.execute(db);
  for (const { botId, messageId } of messages)
    afterwards.push((dispatch) => dispatch.delivery(botId, { kind: "removal", id: messageId, revision: 0 }));
}

export function loadRemoval(db: Database, messageId: string): Promise<Selectable<RemovalsTable> | undefined> {
  return db.selectFrom("removals").selectAll().where("message_id", "=", messageId).executeTakeFirst();
}

export async function recordRemoval(db: Database, messageId: string): Promise<void> {
  await db.deleteFrom("removals").where("message_id", "=", messageId).execute();
}
