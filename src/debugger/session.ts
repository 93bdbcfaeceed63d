import { type Selectable, sql, type UpdateObject } from "kysely";
import type { Database, Tables } from "../db/schema.js";
import { storedSizeOf, UNCOUNTED_SOURCE } from "../runs/stored-size.js";
import type { Goal } from "./goal.js";

/** A session is loaded without its source and input, which are large and which only a worker needs. */
const COLUMNS = [
  "id",
  "bot_id",
  "guild_id",
  "channel_id",
  "author_id",
  "source_message_id",
  "last_message_id",
  "run_id",
  "copied_run_id",
  "is_private",
  "language",
  "is_spoiler",
  "notes",
  "max_steps",
  "max_cpu_ms",
  "input_ended",
  "is_moving",
  "revision",
  "goal",
  "frame",
  "picture",
  "slot",
  "reached_step",
  "last_step",
  "remark",
  "message_id",
  "view_number",
  "shown_view_number",
] as const;

export type SessionRow = Selectable<Tables["debug_sessions"]>;
export type SessionUpdate = UpdateObject<Tables, "debug_sessions">;

export interface Session extends Pick<SessionRow, (typeof COLUMNS)[number]> {
  readonly askedGoal: Goal;
  readonly inputBytes: number;
  /** The size that the judge would give the source. */
  readonly sourceBytes?: number;
}

/** Only its owner sees a private session, so nothing of it may be posted in the channel. */
export function isPrivateSession(session: Pick<Session, "copied_run_id" | "is_private">): boolean {
  return session.is_private || session.copied_run_id !== null;
}

/** Pass "lock" only inside a transaction. */
export async function loadSession(db: Database, id: string, lock?: "lock"): Promise<Session | undefined> {
  const session = await db
    .selectFrom("debug_sessions")
    .select(COLUMNS)
    .select(["wish as askedGoal", sql<number>`octet_length(input)`.as("inputBytes")])
    .select(["counted_bytes", UNCOUNTED_SOURCE])
    .where("id", "=", id)
    .$if(lock !== undefined, (query) => query.forUpdate())
    .executeTakeFirst();
  return session && { ...session, sourceBytes: storedSizeOf(session) };
}

/** A person can reply to a view before its id is stored. It is then known by the command that it replies to. */
export async function findSessionOfMessage(
  db: Database,
  messageId: string,
  itsReplyToId?: string,
): Promise<string | undefined> {
  const session = await db
    .selectFrom("debug_sessions")
    .select("id")
    .where((where) =>
      where("message_id", "=", messageId).or(
        where("source_message_id", "=", itsReplyToId ?? "").and("message_id", "is", null),
      ),
    )
    .executeTakeFirst();
  return session?.id;
}

/**
 * Records which view the message shows. If view 4 lands after view 5, the number goes back, so view 5 is owed again.
 * Returns false if the session was deleted meanwhile.
 */
export async function recordShown(
  db: Database,
  session: Session,
  messageId: string | undefined,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("debug_sessions")
    .set({ shown_view_number: session.view_number, message_id: messageId })
    .where("id", "=", session.id)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}
