import { createHash, randomBytes } from "node:crypto";
import { type Insertable, type RawBuilder, sql } from "kysely";
import { type Database, hasRow, secondsFromNow, type Tables } from "../db/schema.js";
import type { Language } from "../interpreters/machine.js";
import { isOwnId, VERSION_KEY_BYTES, writeOwnId } from "../interpreters/own/id.js";
import type { Upload } from "../interpreters/own/interpreter.js";
import { languageOfId } from "../interpreters/registry.js";
import type { Context } from "../queue/context.js";
import type { VersionsTable } from "./tables.js";

/** A command that has just read a version's id has this long to store something that refers to it. */
export const GRACE_SECONDS = 60;

export type NewVersion = Insertable<VersionsTable>;

/** Says whose a version is, and what goes into its id. */
export interface VersionPlace {
  readonly name: string;
  readonly runsOn: string;
  readonly guildId: string | null;
  readonly authorId: string;
  readonly isAttached: boolean;
}

/** Why nothing new can start in an own language. */
export type Unusable = "languages_off" | "interpreter_gone";

/** The id must be one that `versionOf` has made. */
export function languageOfVersion(id: string): Language {
  const language = languageOfId(id);
  if (language === undefined) throw new Error(`No language has the id ${id}.`);
  return language;
}

/** Resolves to undefined if the version has been deleted. */
export async function loadUpload(db: Database, id: string): Promise<Upload | undefined> {
  const row = await db
    .selectFrom("language_versions")
    .select(["file_name", "data", "settings"])
    .where("id", "=", id)
    .executeTakeFirst();
  return row && { ...row.settings, fileName: row.file_name, data: row.data };
}

/** Finds the version that this upload already is. If there is none, it makes the row that `storeVersion` takes. */
export async function versionOf(
  db: Database,
  { fileName, data, entry, arguments: commandLine, programFile }: Upload,
  { name, runsOn, guildId, authorId, isAttached }: VersionPlace,
): Promise<{ readonly id: string; readonly unstored?: NewVersion }> {
  const settings = JSON.stringify({ entry, arguments: commandLine, programFile });
  const digest = createHash("sha256")
    .update(JSON.stringify([name, guildId, isAttached, fileName, settings]))
    .update(data)
    .digest("base64");
  const stored = await db
    .selectFrom("language_versions")
    .select("id")
    .where((where) => where.and({ author_id: authorId, digest }))
    .forKeyShare()
    .executeTakeFirst();
  if (stored !== undefined) return stored;
  const id = writeOwnId({ name, runsOn, versionKey: randomBytes(VERSION_KEY_BYTES).toString("hex") });
  const owner = { guild_id: guildId, author_id: authorId, is_attached: isAttached };
  return { id, unstored: { id, ...owner, digest, file_name: fileName, data: Buffer.from(data), settings } };
}

export async function storeVersion(db: Database, version: NewVersion): Promise<void> {
  await db
    .insertInto("language_versions")
    .values({ ...version, check_at: secondsFromNow(GRACE_SECONDS) })
    .execute();
}

/**
 * Checks that something new may start in the language of this id, which costs a built-in language no statement. In a
 * transaction, the version then cannot be deleted before the commit.
 */
export async function findUnusable(
  { db, limits }: Pick<Context, "db" | "limits">,
  id: string,
): Promise<Unusable | undefined> {
  if (!isOwnId(id)) return undefined;
  if (limits.ownLanguagesOffBy !== undefined) return "languages_off";
  const isStored = await hasRow(db.selectFrom("language_versions").where("id", "=", id).forKeyShare());
  return isStored ? undefined : "interpreter_gone";
}

/** A query for the rows of a table whose `language` is this version. The last condition lets it use a partial index. */
export function rowsInVersion(table: keyof Tables, id: RawBuilder<string>): RawBuilder<unknown> {
  return sql`select from ${sql.table(table)} where language = ${id} and language like '%@%'`;
}

/** Picks the rows whose `language` is one of these versions, by the same index. */
export function isInVersions(ids: readonly string[]): RawBuilder<boolean> {
  return sql`language = any(${ids}) and language like '%@%'`;
}
