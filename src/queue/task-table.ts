import type { Generated, QueryCreator, RawBuilder, Selectable, UpdateObject } from "kysely";
import { sql } from "kysely";
import { secondsFromNow, type Tables } from "../db/schema.js";
import type { Afterwards, Lane } from "./dispatch.js";

/** The columns that the driver needs in the table of every kind of task. */
export interface TaskColumns {
  id: Generated<string>;
  /** The person and the server whose limits and turn the task uses. */
  author_id: string;
  guild_id: string | null;
  lane: Generated<Lane>;
  /** Every change of state raises the revision. A slice that began at an older revision is thrown away. */
  revision: Generated<number>;
  /** How often a worker has started on this revision. In the large lane, a slice that died stays counted for good. */
  attempts: Generated<number>;
}

export type TaskRow = Selectable<TaskColumns>;

/** Where a kind of task keeps its rows, and how to read their state. */
export interface TaskTable<Kind extends string = string, Name extends keyof Tables = keyof Tables> {
  /** The `kind` of the jobs that name this table's rows. */
  readonly kind: Kind;
  readonly name: Name;
  /** The column that holds the time of the latest revision. */
  readonly revisedAt: string;
  /** This condition picks the rows that need another slice. */
  readonly isComputing: RawBuilder<boolean>;
  /** This condition picks the rows that count against the limits on computing. The default is `isComputing`. */
  readonly isCounted?: RawBuilder<boolean>;
  /** This condition picks the rows that wait for their author's input until their `expires_at`. */
  readonly isWaiting?: RawBuilder<boolean>;
  /** Who is charged for a row's computing. The default is its author. */
  readonly payer?: RawBuilder<string>;
  /** What this kind keeps in the database, here and in other tables. */
  readonly stored?: readonly StoredRows[];
  /** Queries for what servers keep for good for this kind of task. Each gives a `guild_id` and its `bytes`. */
  readonly kept?: readonly RawBuilder<unknown>[];
}

/** Some rows of a table, which count against the budget of the person who made them. */
export interface StoredRows {
  /**
   * `work` is under way, so it stays, and too much of it stops its author from adding more. A `cache` is written only
   * while there is room. `history` is deleted early to make room.
   */
  readonly use: "work" | "cache" | "history";
  readonly table: keyof Tables;
  readonly which: RawBuilder<boolean>;
  readonly bytes: RawBuilder<number>;
  /** A table that has no `author_id` is joined to one that has. */
  readonly join?: RawBuilder<unknown>;
  /** If this is set, a row may be deleted to make room. It says since when the row is unused, or is null while in use. */
  readonly unusedSince?: RawBuilder<Date | null>;
}

export function payerOf({ payer }: TaskTable): RawBuilder<string> {
  return payer ?? sql`author_id`;
}

/** Queues the slice for a row's present revision. A feature calls this for a row that it has just inserted. */
export function queueTask(
  { kind }: TaskTable,
  { id, revision, lane }: Pick<TaskRow, "id" | "revision" | "lane">,
  afterwards: Afterwards,
): void {
  afterwards.push((dispatch) => dispatch.task(lane, { kind, id, revision }));
}

/**
 * Every change of a task's state goes through here. It raises the revision, which outdates any slice under way,
 * and queues the next slice if the row needs one. It returns false if the row was revised or deleted meanwhile.
 *
 * A task never leaves the large lane, since a replay would need the same memory again. Its attempts stay too, since its
 * slices store no machine, and so bring it no closer to getting past whatever kills its worker.
 */
export async function revise<Name extends keyof Tables>(
  db: QueryCreator<Tables>,
  table: TaskTable<string, Name>,
  { id, revision }: Pick<TaskRow, "id" | "revision">,
  changes: UpdateObject<Tables, Name>,
  afterwards: Afterwards,
): Promise<boolean> {
  const { lane = sql`lane` } = changes as { readonly lane?: Lane };
  // Kysely cannot type a query on a table that is a parameter, so this one sees only the shared columns.
  const revised = await (db as unknown as QueryCreator<Record<string, TaskColumns>>)
    .updateTable(String(table.name))
    .set({
      attempts: sql`case lane when 'large' then attempts else 0 end`,
      ...(changes as object),
      lane: sql`case lane when 'large' then lane else ${lane} end`,
      revision: revision + 1,
      [table.revisedAt]: secondsFromNow(0),
    })
    .where("id", "=", id)
    .where("revision", "=", revision)
    .returning(["id", "revision", "lane", sql<boolean>`(${table.isComputing})`.as("isComputing")])
    .executeTakeFirst();
  if (revised?.isComputing) queueTask(table, revised, afterwards);
  return revised !== undefined;
}
