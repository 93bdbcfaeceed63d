import { type RawBuilder, sql } from "kysely";
import type { PostedMessage } from "./caller.js";
import type { Database, Tables } from "./db/schema.js";
import type { Context } from "./queue/context.js";
import { type OwedRows, queueOverdueDeliveries } from "./queue/sweep.js";

/** What a feature offers to the chores that cover all features. `all-features/list.ts` lists them. */
export interface Feature {
  /** The rows that may owe Discord a message. The sweep queues the deliveries that are overdue. */
  readonly owed?: readonly OwedRows[];
  readonly answers?: Answers;
  readonly versionUse?: VersionUse;
  /** Applies the feature's deadlines and deletes its old rows. Every worker calls this every 20 seconds. */
  sweep?(context: Context): Promise<void>;
  /** While one of these queries has a row, `sweep` is called in every sweep. Each needs an index that answers it. */
  readonly deadlines?: readonly RawBuilder<unknown>[];
  /** Forgetting a person deletes their rows from these tables by `author_id`, and a server by `guild_id`. */
  readonly userTables: readonly (keyof Tables)[];
  readonly serverTables: readonly (keyof Tables)[];
  /** Updates whatever depends on a person's rows, just before those rows are deleted. */
  beforeForgetting?(db: Database, userId: string): Promise<void>;
}

/** A feature's rows that answer a typed command, and so must follow when the command is edited or deleted. */
export interface Answers {
  /** The table has the columns `source_message_id` and `message_digest`. Rows that only follow a run's need none. */
  readonly table?: keyof Tables;
  /** Such rows may outlive the run's. This query gives the `id` of each of these commands that they still follow. */
  followedAmong?(messageIds: readonly string[]): RawBuilder<unknown>;
  /** Deletes the rows that answer these commands, and returns the messages that they had posted, earliest first. */
  take(
    db: Database,
    sourceMessageIds: readonly string[],
    cause: "edited" | "deleted",
  ): Promise<PostedMessage[]>;
  /** A query that has a row while the first answer to this command is being sent, and its id is not yet stored. */
  whilePosting?(sourceMessageId: string): RawBuilder<unknown>;
  /** A query that has a row if the feature shows something in this message of the bot's. */
  whileUsing(messageId: string): RawBuilder<unknown>;
}

/** A feature's rows that refer to versions of own languages. A version that no row refers to is deleted. */
export interface VersionUse {
  /** A query that has a row while the version of this id must stay. It needs an index that answers it. */
  whileNeeding?(id: RawBuilder<string>): RawBuilder<unknown>;
  /** The same for history, which keeps a version only until its server is short of room. */
  whileWanting?(id: RawBuilder<string>): RawBuilder<unknown>;
  /** Ends or deletes what refers to these versions, which have just been deleted for room or at their author's wish. */
  letGo?(db: Database, ids: readonly string[]): Promise<void>;
}

/** Any number of workers may sweep a feature at once. */
export async function sweepFeature(context: Context, feature: Feature): Promise<void> {
  for (const owed of feature.owed ?? []) await queueOverdueDeliveries(context, owed);
  await feature.sweep?.(context);
}

export async function forgetUserIn(db: Database, feature: Feature, userId: string): Promise<void> {
  await feature.beforeForgetting?.(db, userId);
  for (const table of feature.userTables)
    await sql`delete from ${sql.table(table)} where author_id = ${userId}`.execute(db);
}

export async function forgetServerIn(db: Database, feature: Feature, guildId: string): Promise<void> {
  for (const table of feature.serverTables)
    await sql`delete from ${sql.table(table)} where guild_id = ${guildId}`.execute(db);
}
