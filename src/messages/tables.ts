import type { Generated } from "kysely";
import type { CallerColumns, Slot } from "../caller.js";
import type { Json } from "../db/schema.js";

declare module "../db/schema.js" {
  interface Tables {
    notices: NoticesTable;
    removals: RemovalsTable;
  }
}

/** A notice is the answer to a typed command that started nothing. An edit of the command replaces it. */
export interface NoticesTable extends CallerColumns {
  /** The digest is null while an edit is being handled. */
  message_digest: string | null;
  message_id: string | null;
  /** If a proxy bot replaced the command with a copy, this is the copy's id. */
  copy_message_id: string | null;
  created_at: Generated<Date>;
}

/** A message that the bot has yet to delete. */
export interface RemovalsTable {
  message_id: string;
  bot_id: string;
  channel_id: string;
  slot: Json<Slot | null>;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}
