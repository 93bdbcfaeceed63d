// A challenge keeps one version of each own language, so that everyone's entries run on the same interpreter. Every
// function here that changes anything expects the challenge to be locked, or not yet to be public.

import { type Generated, type RawBuilder, type Selectable, sql } from "kysely";
import type { Database } from "../../db/schema.js";
import type { VersionUse } from "../../feature.js";
import { ENGINES, isOwnId } from "../../interpreters/own/id.js";
import { languageOfId } from "../../interpreters/registry.js";
import { rowsInVersion } from "../../languages/versions.js";
import { wordOfName } from "../../languages/vocabulary.js";
import type { Definition, Metric } from "../shapes.js";
import { boardColumn, boardOf, versionsIn, wordOf } from "./names.js";

declare module "../../db/schema.js" {
  interface Tables {
    challenge_languages: KeptVersionsTable;
  }
}

interface KeptVersionsTable {
  challenge_id: string;
  board: string;
  /** The id of the version that new entries get. The row outlives a version that its author has had deleted. */
  language: string;
  /** A language that was added after the challenge opened may have been made for it, so it ranks on its own board only. */
  is_late: boolean;
  /** The version was the server's when the challenge opened, and neither an entry nor the host has used it since. */
  is_spare: Generated<boolean>;
}

export type KeptVersion = Selectable<KeptVersionsTable>;

/** An engine's steps are in units of its own, so they cannot be compared with any other language's. */
export function runsOnEngine(column: string): RawBuilder<boolean> {
  return sql`${sql.ref(column)} like any (${ENGINES.map((engine) => `%@${engine}.%`)}::text[])`;
}

export function listKeptVersions(db: Database, challengeId: string): Promise<KeptVersion[]> {
  return db
    .selectFrom("challenge_languages")
    .selectAll()
    .where("challenge_id", "=", challengeId)
    .orderBy("board")
    .execute();
}

export async function findKeptVersion(
  db: Database,
  challengeId: string,
  languageId: string,
): Promise<KeptVersion | undefined> {
  if (!isOwnId(languageId)) return undefined;
  return db
    .selectFrom("challenge_languages")
    .selectAll()
    .where(({ and }) => and({ challenge_id: challengeId, board: boardOf(languageId) }))
    .executeTakeFirst();
}

/** A language that its server has removed still has its boards. This finds their name by the language's word. */
export async function findPastBoard(
  db: Database,
  guildId: string,
  word: string,
): Promise<string | undefined> {
  const boards = await db
    .selectFrom("challenge_languages")
    .innerJoin("challenges", "id", "challenge_id")
    .select("board")
    .distinct()
    .where(({ and }) => and({ guild_id: guildId, is_draft: false, is_spare: false }))
    .execute();
  return boards.find(({ board }) => wordOf(board) === wordOfName(word))?.board;
}

/** Says why a language has no place on a challenge's overall board by this metric, if it has none. */
export async function findWhyApart(
  db: Database,
  challengeId: string,
  languageId: string,
  metric: Metric,
): Promise<"late" | "engine" | undefined> {
  if (!isOwnId(languageId)) return undefined;
  if ((await findKeptVersion(db, challengeId, languageId))?.is_late ?? true) return "late";
  return metric === "steps" && languageOfId(languageId)?.engine !== undefined ? "engine" : undefined;
}

/**
 * Call this when a challenge opens. An author who then changes a language to suit the task changes nothing here. A
 * draft's own programs stay in the versions on which they passed their check.
 */
export async function keepServerVersions(
  db: Database,
  guildId: string,
  challengeId: string,
  definition: Definition,
): Promise<void> {
  await sql`
    insert into challenge_languages (challenge_id, board, language, is_late, is_spare)
    select ${challengeId}, ${boardColumn("version_id")}, version_id, false, true
    from server_languages where guild_id = ${guildId}
    on conflict (challenge_id, board) do update set language = excluded.language
      where challenge_languages.language <> all(${versionsIn(definition)}::text[])`.execute(db);
}

/**
 * Keeps the versions that a checked definition uses. A language that it lists in `languages` is the host's own choice,
 * and so is never late. Returns true if that has let a late language onto the overall boards.
 */
export async function keepHostVersions(
  db: Database,
  { id, guild_id: guildId }: { readonly id: string; readonly guild_id: string },
  definition: Definition,
  isOpen: boolean,
): Promise<boolean> {
  for (const language of versionsIn(definition)) {
    await db
      .insertInto("challenge_languages")
      .values({ challenge_id: id, board: boardOf(language), language, is_late: isOpen })
      .onConflict((conflict) =>
        conflict.columns(["challenge_id", "board"]).doUpdateSet({ language, is_spare: false }),
      )
      .execute();
  }
  const boards = definition.languages.filter(isOwnId);
  if (boards.length === 0) return false;
  const wasLate = (await listKeptVersions(db, id)).some(
    ({ board, is_late }) => is_late && boards.includes(board),
  );
  await sql`
    insert into challenge_languages (challenge_id, board, language, is_late)
    select ${id}, ${boardColumn("version_id")}, version_id, false
    from server_languages where guild_id = ${guildId} and ${boardColumn("version_id")} = any(${boards})
    on conflict do nothing`.execute(db);
  await sql`
    update challenge_languages set is_late = false, is_spare = false
    where challenge_id = ${id} and board = any(${boards})`.execute(db);
  return wasLate;
}

/** Call this for an entry, and not for a try. The first entry in a late language fixes the version for the others. */
export async function keepEntryVersion(db: Database, challengeId: string, language: string): Promise<void> {
  if (!isOwnId(language)) return;
  await db
    .insertInto("challenge_languages")
    .values({ challenge_id: challengeId, board: boardOf(language), language, is_late: true })
    .onConflict((conflict) => conflict.columns(["challenge_id", "board"]).doUpdateSet({ is_spare: false }))
    .execute();
}

/** Call this when a challenge closes, so that old versions do not take up their server's room for good. */
export async function dropSpareVersions(db: Database, challengeId: string): Promise<void> {
  await db
    .deleteFrom("challenge_languages")
    .where(({ and }) => and({ challenge_id: challengeId, is_spare: true }))
    .execute();
}

export const challengesVersionUse: VersionUse = {
  whileNeeding: (id) => sql`
    select from challenge_languages where language = ${id}
    union all ${rowsInVersion("challenge_entries", id)} and (standing <> 'try' or verdict is null)
    union all select from judgings
      where state in ('running', 'previewed') and proposal is not null and strpos(proposal::text, ${id}) > 0`,

  // Entries keep their verdicts and their places, though they can no longer be run.
  async letGo(db: Database, ids: readonly string[]): Promise<void> {
    await db
      .deleteFrom("challenge_languages")
      .where("language", "in", ids)
      .where("is_spare", "=", true)
      .execute();
  },
};
