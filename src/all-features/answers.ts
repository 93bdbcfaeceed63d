// The bot's answers follow the command that they answer: an edit replaces them, and a deletion removes them.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import type { CallerIds, PostedMessage } from "../caller.js";
import { type Database, unionAll } from "../db/schema.js";
import { recordNotice } from "../messages/notices.js";
import { removeMessages } from "../messages/removals.js";
import { type Context, transact } from "../queue/context.js";
import { findCommandOfRun } from "../runs/feature.js";
import { FEATURES } from "./list.js";

/** A request to Discord takes a fraction of this time. An old answer that takes longer is removed when it arrives. */
const MAX_POSTING_WAIT_MS = 2000;
const POSTING_POLL_INTERVAL_MS = 25;

const ANSWERS = FEATURES.flatMap(({ answers }) => answers ?? []);
const ANSWER_TABLES = ANSWERS.flatMap(({ table }) => table ?? []);

/** The Delete button removes the run, its debuggers, and every message that they have posted. */
export async function deleteRun(
  context: Context,
  runId: string,
  userId: string,
  isModerator: boolean,
): Promise<"done" | "gone" | "not_author"> {
  const command = await findCommandOfRun(context.db, runId);
  if (command === undefined) return "gone";
  if (command.authorId !== userId && !isModerator) return "not_author";
  await discardAnswers(context, [command.messageId]);
  // A pin arrives as an update too. Without the digest, a pin soon after an edit would bring the answer back.
  if (command.digest !== null) await recordNotice(context.db, command, command.digest, undefined);
  return "done";
}

/** Ends and forgets whatever these commands, or copies of commands, started, and removes the bot's answers. */
export async function discardAnswers(context: Context, messageIds: readonly string[]): Promise<void> {
  const selects = ANSWER_TABLES.map(
    (table) => sql`
      select source_message_id as id from ${sql.table(table)}
      where source_message_id = any(${messageIds}) or copy_message_id = any(${messageIds})`,
  );
  const followed = ANSWERS.flatMap((answers) => answers.followedAmong?.(messageIds) ?? []);
  const { rows } = await unionAll<{ id: string }>([...selects, ...followed]).execute(context.db);
  const sourceMessageIds = rows.map(({ id }) => id);
  // Nearly every message that is deleted in a server has no answer from the bot, and needs no transaction.
  if (sourceMessageIds.length === 0) return;
  await transact(context, async (db, afterwards) =>
    removeMessages(db, await takeAnswers(db, sourceMessageIds, "deleted"), afterwards),
  );
}

/** From now on, the command's answers follow the deletion of the copy that a proxy bot has put in its place. */
export async function recordCopy(db: Database, sourceMessageId: string, copyId: string): Promise<void> {
  for (const table of ANSWER_TABLES)
    await sql`update ${sql.table(table)} set copy_message_id = ${copyId} where source_message_id = ${sourceMessageId}`.execute(
      db,
    );
}

/** Discards an edited command's old answer, except for its first message, whose id is returned for reuse. */
export async function retractAnswer(context: Context, caller: CallerIds): Promise<string | undefined> {
  await waitWhilePosting(context.db, caller.messageId);
  return transact(context, async (db, afterwards) => {
    const [first, ...rest] = await takeAnswers(db, [caller.messageId], "edited");
    await recordNotice(db, caller, null, first?.messageId);
    await removeMessages(db, rest, afterwards);
    return first?.messageId;
  });
}

/** Gives a digest for each stored answer to these commands. The digest is null if the command was not typed. */
export async function findDigests(
  db: Database,
  sourceMessageIds: readonly string[],
): Promise<(string | null)[]> {
  const selects = ANSWER_TABLES.map(
    (table) =>
      sql`select message_digest from ${sql.table(table)} where source_message_id = any(${sourceMessageIds})`,
  );
  const { rows } = await unionAll<{ message_digest: string | null }>(selects).execute(db);
  return rows.map(({ message_digest }) => message_digest);
}

/** Asks all features in one statement, since an edit may pass the message from one feature to another meanwhile. */
export async function isMessageInUse(db: Database, messageId: string): Promise<boolean> {
  const { rows } = await unionAll(ANSWERS.map((answers) => answers.whileUsing(messageId))).execute(db);
  return rows.length > 0;
}

/** An edit can come after an answer is posted but before its id is stored. Waiting lets the edit reuse the message. */
export async function waitWhilePosting(db: Database, sourceMessageId: string): Promise<void> {
  const posting = unionAll(ANSWERS.flatMap((answers) => answers.whilePosting?.(sourceMessageId) ?? []));
  const deadlineMs = Date.now() + MAX_POSTING_WAIT_MS;
  while ((await posting.execute(db)).rows.length > 0 && Date.now() < deadlineMs)
    await sleep(POSTING_POLL_INTERVAL_MS);
}

async function takeAnswers(
  db: Database,
  sourceMessageIds: readonly string[],
  cause: "edited" | "deleted",
): Promise<PostedMessage[]> {
  const byId = new Map<string, PostedMessage>();
  for (const answers of ANSWERS)
    for (const message of await answers.take(db, sourceMessageIds, cause))
      byId.set(message.messageId, message);
  return [...byId.values()];
}
