import { type Expression, type ExpressionBuilder, type SelectQueryBuilder, type SqlBool, sql } from "kysely";
import type { Database, Slot, Tables } from "../db/schema.js";
import { dispatchRemovals, oweRemovals, type Posted } from "../messages/removals.js";
import type { Origin, RunContext } from "../queue/context.js";
import { originColumns } from "../runs/columns.js";
import { letFirstMessageLand } from "../runs/landing.js";

/** The Delete button: the run, its debuggers, and every message they have posted. */
export async function deleteRun(
  context: RunContext,
  runId: string,
  userId: string,
  isModerator: boolean,
): Promise<"done" | "gone" | "not_author"> {
  const run = await context.db
    .selectFrom("runs")
    .select(["bot_id as botId", "guild_id as guildId", "channel_id as channelId", "author_id as authorId"])
    .select(["source_message_id as messageId", "message_digest as digest"])
    .where("id", "=", runId)
    .executeTakeFirst();
  if (run === undefined) return "gone";
  if (run.authorId !== userId && !isModerator) return "not_author";
  await discardAnswers(context, [run.messageId]);
  // Otherwise a pin soon after an edit would look like that edit, and bring the answer back.
  if (run.digest !== null) await recordNotice(context.db, run, run.digest, undefined);
  return "done";
}

/** Ends and forgets whatever these messages started, and removes the bot's answers to them. */
export async function discardAnswers(
  context: RunContext,
  sourceMessageIds: readonly string[],
): Promise<void> {
  // Nearly every message that is deleted in a server was never ours to answer.
  if ((await findDigests(context.db, sourceMessageIds)).length === 0) return;
  const posted = await context.db.transaction().execute(async (db) => {
    const runIds = db.selectFrom("runs").select("id").where("source_message_id", "in", sourceMessageIds);
    const debuggers = await takeDebuggers(db, (column) => column("run_id", "in", runIds));
    const taken = [...debuggers, ...(await takeAnswers(db, sourceMessageIds))];
    await oweRemovals(db, taken);
    return taken;
  });
  await dispatchRemovals(context, posted);
}

/** Clears the way for an edited command's new answer. The old one's first message is kept for it to use. */
export async function retractAnswer(context: RunContext, origin: Origin): Promise<string | undefined> {
  await letFirstMessageLand(context.db, origin.messageId);
  const [first, ...rest] = await context.db.transaction().execute(async (db) => {
    const taken = await takeAnswers(db, [origin.messageId]);
    await recordNotice(db, origin, null, taken[0]?.messageId);
    await oweRemovals(db, taken.slice(1));
    return taken;
  });
  await dispatchRemovals(context, rest);
  return first?.messageId;
}

/** For each run, debugger or notice that answers one of these messages, what the message said then, if that is known. */
export async function findDigests(
  db: Database,
  sourceMessageIds: readonly string[],
): Promise<(string | null)[]> {
  const digestsIn = (
    table: "runs" | "notices" | "debug_sessions",
  ): SelectQueryBuilder<Tables, typeof table, { message_digest: string | null }> =>
    db.selectFrom(table).select("message_digest").where("source_message_id", "in", sourceMessageIds);
  const rows = await digestsIn("runs")
    .unionAll(digestsIn("notices"))
    .unionAll(digestsIn("debug_sessions"))
    .execute();
  return rows.map(({ message_digest }) => message_digest);
}

/** Remembers the answer to a command that started no run, so that an edit can replace it. */
export async function recordNotice(
  db: Database,
  origin: Origin,
  digest: string | null,
  messageId: string | undefined,
): Promise<void> {
  const answer = { message_digest: digest, message_id: messageId ?? null };
  await db
    .insertInto("notices")
    .values({ ...originColumns(origin), ...answer })
    .onConflict((conflict) => conflict.column("source_message_id").doUpdateSet(answer))
    .execute();
}

export async function forgetNotice(db: Database, sourceMessageId: string): Promise<void> {
  await db.deleteFrom("notices").where("source_message_id", "=", sourceMessageId).execute();
}

/** Deletes the rows, and returns the messages that they had posted, earliest first. */
async function takeAnswers(db: Database, sourceMessageIds: readonly string[]): Promise<Posted[]> {
  const place = ["bot_id as botId", "channel_id as channelId"] as const;
  const runs = await db
    .selectFrom("runs")
    .select([...place, "id", "slot"])
    .where("source_message_id", "in", sourceMessageIds)
    .forUpdate()
    .execute();
  const posted: (Omit<Posted, "messageId"> & { readonly messageId: string | null | undefined })[] = await db
    .deleteFrom("notices")
    .where("source_message_id", "in", sourceMessageIds)
    .returning([...place, "message_id as messageId"])
    .execute();
  posted.push(...(await takeDebuggers(db, (column) => column("source_message_id", "in", sourceMessageIds))));
  for (const run of runs) {
    const replies = await db
      .deleteFrom("replies")
      .where("run_id", "=", run.id)
      .returning(["number", "slot", "message_id as messageId"])
      .execute();
    replies.sort((left, right) => left.number - right.number);
    posted.push(...replies.map((reply) => ({ ...run, ...reply })), {
      ...run,
      messageId: run.slot?.messageId,
    });
    await db.deleteFrom("runs").where("id", "=", run.id).execute();
  }
  const byId = new Map(
    posted.flatMap(({ messageId, ...rest }) =>
      messageId ? [[messageId, { ...rest, messageId }] as const] : [],
    ),
  );
  return [...byId.values()];
}

/** A private copy's message is not ours to remove. */
async function takeDebuggers(
  db: Database,
  which: (column: ExpressionBuilder<Tables, "debug_sessions">) => Expression<SqlBool>,
): Promise<Posted[]> {
  const sessions = await db
    .deleteFrom("debug_sessions")
    .where(which)
    .returning(["bot_id as botId", "channel_id as channelId", "message_id", "copied_run_id"])
    .returning(sql<Slot | null>`slot`.as("slot"))
    .execute();
  return sessions.flatMap(({ message_id, copied_run_id, ...rest }) => {
    const messageId = message_id ?? rest.slot?.messageId;
    return messageId === undefined || copied_run_id !== null ? [] : [{ ...rest, messageId }];
  });
}
