// Challenges and entries are kept for good, so their budgets refuse what is new and never delete what is old.
import { sql } from "kysely";
import { secondsFromNow } from "../db/schema.js";
import type { Context } from "../queue/context.js";
import { isOverBudget } from "../queue/kept.js";
import type { Challenge } from "./challenges.js";
import { ENTRY_OVERHEAD_BYTES, MAX_ENTRIES_PER_PLAYER, MAX_SERVER_ENTRY_BYTES } from "./limits.js";

export type LackOfRoom = "player_full" | "server_full" | "player_over_budget" | "server_over_budget";

type RoomContext = Pick<Context, "db" | "limits" | "taskTables">;

export async function findLackOfRoomForEntry(
  context: RoomContext,
  { id, guild_id }: Challenge,
  authorId: string,
  addedBytes: number,
): Promise<LackOfRoom | undefined> {
  const { db, limits } = context;
  const own = sql`from challenge_entries where author_id = ${authorId} and standing <> 'try'`;
  const { ownCount, recentBytes, serverBytes } = await db
    .selectNoFrom([
      sql<number>`(select count(*) ${own} and challenge_id = ${id})`.as("ownCount"),
      sql<number>`(select coalesce(sum(octet_length(source) + ${ENTRY_OVERHEAD_BYTES}), 0)::bigint ${own}
        and arrived_at > ${secondsFromNow(-limits.retentionSeconds)})`.as("recentBytes"),
      sql<number>`(select sum(entry_bytes)::bigint from challenges where guild_id = ${guild_id})`.as(
        "serverBytes",
      ),
    ])
    .executeTakeFirstOrThrow();
  if (ownCount >= MAX_ENTRIES_PER_PLAYER) return "player_full";
  if (serverBytes + addedBytes > MAX_SERVER_ENTRY_BYTES) return "server_full";
  if (recentBytes + addedBytes > limits.userStoredBytes) return "player_over_budget";
  return (await isOverBudget(context, guild_id, addedBytes)) ? "server_over_budget" : undefined;
}
