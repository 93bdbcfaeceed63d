import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import type { Database } from "../db/schema.js";

/** A request to Discord takes a fraction of this. Past it, the old answer is removed once it lands. */
const MAX_WAIT_MS = 2000;
const POLL_INTERVAL_MS = 25;

/** An edit can come between an answer being posted and its id being stored. Waiting lets it reuse the message. */
export async function letFirstMessageLand(db: Database, sourceMessageId: string): Promise<void> {
  const onItsWay = sql`
    select from runs left join replies on run_id = id and number = 1
    where source_message_id = ${sourceMessageId} and (
      replies.state = 'owed' and message_id is null
      or number is null and runs.slot ->> 'isLive' is not null and runs.slot ->> 'messageId' is null)
    union all
    select from debug_sessions
    where source_message_id = ${sourceMessageId} and message_id is null and shown_view_number <> view_number`;
  const deadlineMs = Date.now() + MAX_WAIT_MS;
  while ((await onItsWay.execute(db)).rows.length > 0 && Date.now() < deadlineMs)
    await sleep(POLL_INTERVAL_MS);
}
