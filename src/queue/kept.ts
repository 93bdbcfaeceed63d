// What a server keeps for good has a budget that refuses what is new, and never deletes what is old.
import { sql } from "kysely";
import { unionAll } from "../db/schema.js";
import type { Context } from "./context.js";
import { fairLimit } from "./trim.js";

/** Once all that servers keep fills the budget for everyone, the servers that hold the most may add nothing. */
export async function isOverBudget(
  { db, limits, taskTables }: Pick<Context, "db" | "limits" | "taskTables">,
  guildId: string,
  addedBytes: number,
): Promise<boolean> {
  const { rows } = await sql<{ isOwn: boolean; bytes: number }>`
    select guild_id = ${guildId} as "isOwn", sum(bytes)::bigint as bytes
    from (${unionAll(taskTables.flatMap(({ kept = [] }) => kept))}) as kept group by guild_id`.execute(db);
  const ownBytes = (rows.find(({ isOwn }) => isOwn)?.bytes ?? 0) + addedBytes;
  const others = rows.filter(({ isOwn }) => !isOwn).map(({ bytes }) => bytes);
  return ownBytes > fairLimit([...others, ownBytes], limits.totalStoredBytes);
}
