import { type Selectable, sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import type { UploadSettings } from "../interpreters/own/interpreter.js";
import { loadServerSettings } from "../servers/server-settings.js";
import type { Details, LanguagesTable } from "./tables.js";
import { GRACE_SECONDS } from "./versions.js";
import { wordOfName } from "./vocabulary.js";

/** A server's language, with all that describes its current version except the file's bytes. */
export interface StoredLanguage extends Selectable<LanguagesTable> {
  readonly file_name: string;
  readonly file_bytes: number;
  readonly settings: UploadSettings;
}

export async function findStoredLanguage(
  db: Database,
  guildId: string | null,
  name: string,
): Promise<StoredLanguage | undefined> {
  // PostgreSQL refuses a text with a NUL, which no name has.
  if (guildId === null || name.includes("\0")) return undefined;
  return db
    .selectFrom("server_languages")
    .innerJoin("language_versions", "id", "version_id")
    .selectAll("server_languages")
    .select(["file_name", "settings", sql<number>`octet_length(data)`.as("file_bytes")])
    .where("server_languages.guild_id", "=", guildId)
    .where("word", "=", wordOfName(name.trim().normalize()))
    .executeTakeFirst();
}

/** Takes away the name. The versions stay for as long as runs, entries or challenges refer to them. */
export async function removeLanguage(database: Database, { guild_id, word }: StoredLanguage): Promise<void> {
  await database.transaction().execute(async (db) => {
    const removed = await db
      .deleteFrom("server_languages")
      .where((where) => where.and({ guild_id, word }))
      .returning("version_id")
      .executeTakeFirst();
    if (removed !== undefined) await retire(db, removed.version_id);
  });
  await refreshVocabulary(database, guild_id);
}

/** Has the sweep watch a version that is no longer any language's current one. */
export async function retire(db: Database, versionId: string): Promise<void> {
  await db
    .updateTable("language_versions")
    .set({ check_at: secondsFromNow(GRACE_SECONDS) })
    .where("id", "=", versionId)
    .execute();
}

/** Loading the settings replaces the ones that this process recalls, and the languages with them. */
export async function refreshVocabulary(db: Database, guildId: string): Promise<void> {
  await loadServerSettings(db, guildId);
}

export function detailsOf({ description, link, extension, example, example_input }: Details): Details {
  return { description, link, extension, example, example_input };
}
