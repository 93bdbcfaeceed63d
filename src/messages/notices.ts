import { type CallerIds, callerColumns } from "../caller.js";
import type { Database } from "../db/schema.js";

/** Remembers the answer to a command that started no run, so that an edit can replace it. */
export async function recordNotice(
  db: Database,
  caller: CallerIds,
  digest: string | null,
  messageId: string | undefined,
): Promise<void> {
  const answer = { message_digest: digest, message_id: messageId ?? null };
  await db
    .insertInto("notices")
    .values({ ...callerColumns(caller), ...answer })
    .onConflict((conflict) => conflict.column("source_message_id").doUpdateSet(answer))
    .execute();
}

export async function forgetNotice(db: Database, sourceMessageId: string): Promise<void> {
  await db.deleteFrom("notices").where("source_message_id", "=", sourceMessageId).execute();
}
