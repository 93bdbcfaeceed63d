// A version is deleted once nothing refers to it. Each feature says what of its own does, in its `versionUse`.
import { type RawBuilder, sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import type { VersionUse } from "../feature.js";

/** A version outlives the last run that used it by at most this long. */
const RECHECK_SECONDS = 5 * 60;
/** A version can hold megabytes, and the rest of the sweep waits while they are deleted. */
const VERSIONS_PER_SWEEP = 100;

const ID = sql<string>`language_versions.id`;

/** Without `offset 0`, PostgreSQL may read a whole table once in place of looking up each version. */
function anyExists(queries: readonly RawBuilder<unknown>[]): RawBuilder<boolean> {
  return sql`(${sql.join([sql`false`, ...queries.map((query) => sql`exists (${query} offset 0)`)], sql` or `)})`;
}

function isNeeded(uses: readonly VersionUse[]): RawBuilder<boolean> {
  return anyExists([
    sql`select from server_languages where version_id = ${ID}`,
    sql`select from language_proposals where version_id = ${ID}`,
    ...uses.flatMap((use) => use.whileNeeding?.(ID) ?? []),
  ]);
}

export async function sweepVersions(db: Database, uses: readonly VersionUse[]): Promise<void> {
  const isWanted = anyExists(uses.flatMap((use) => use.whileWanting?.(ID) ?? []));
  await sql`
    with due as (
      select id, ${isNeeded(uses)} or ${isWanted} as is_used from language_versions
      where check_at < now() order by check_at limit ${VERSIONS_PER_SWEEP} for update skip locked
    ), deleted as (delete from language_versions where id = any(array(select id from due where not is_used)))
    update language_versions set check_at = ${secondsFromNow(RECHECK_SECONDS)}
    where id = any(array(select id from due where is_used))`.execute(db);
}

/** Lists a server's versions that only history refers to, or nothing at all, with the oldest first. */
export function listSpareVersions(
  db: Database,
  uses: readonly VersionUse[],
  guildId: string,
): Promise<{ id: string; author_id: string }[]> {
  return db
    .selectFrom("language_versions")
    .select(["id", "author_id"])
    .where((where) => where.and({ guild_id: guildId, is_attached: false }))
    .where(sql<boolean>`not ${isNeeded(uses)}`)
    .orderBy("created_at")
    .forUpdate()
    .execute();
}

/** Deletes versions whatever refers to them. A language goes with its current version. */
export async function deleteVersions(
  db: Database,
  uses: readonly VersionUse[],
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  // The versions go first, so that nothing new can come to refer to them while the features let go.
  await db.deleteFrom("language_versions").where("id", "in", ids).execute();
  for (const use of uses) await use.letGo?.(db, ids);
}
