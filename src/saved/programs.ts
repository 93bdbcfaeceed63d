import { sql } from "kysely";
import type { Caller } from "../caller.js";
import { type Database, isUuid } from "../db/schema.js";
import type { SavedProgram } from "./tables.js";

export type ListedProgram = Pick<SavedProgram, "id" | "name" | "description" | "language" | "author_id">;

/** A person gives a name, and a button holds an id. */
export type ProgramKey = { readonly name: string } | { readonly id: string };

/** A server has few enough programs to list them all. */
export function listPrograms(db: Database, guildId: string): Promise<ListedProgram[]> {
  return db
    .selectFrom("saved_programs")
    .select(["id", "name", "description", "language", "author_id"])
    .where("guild_id", "=", guildId)
    .orderBy(sql`name collate "C"`)
    .execute();
}

export async function findProgram(
  db: Database,
  guildId: string,
  key: ProgramKey,
): Promise<SavedProgram | undefined> {
  if ("id" in key && !isUuid(key.id)) return undefined;
  return db
    .selectFrom("saved_programs")
    .selectAll()
    .where((where) => where.and({ ...key, guild_id: guildId }))
    .executeTakeFirst();
}

export function mayRemove({ author_id: authorId }: Pick<SavedProgram, "author_id">, caller: Caller): boolean {
  return authorId === caller.authorId || caller.isModerator || caller.canManageServer;
}

export async function removeProgram(db: Database, id: string): Promise<void> {
  await db.deleteFrom("saved_programs").where("id", "=", id).execute();
}
