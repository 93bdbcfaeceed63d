import { type RawBuilder, sql } from "kysely";
import type { Database } from "../db/schema.js";
import type { VersionUse } from "../feature.js";
import { MAX_UPLOAD_BYTES } from "../interpreters/own/interpreter.js";
import type { Context } from "../queue/context.js";
import { isOverBudget } from "../queue/kept.js";
import { perMinute, spend } from "../queue/rate-windows.js";
import { ROW_BYTES, readBytesOf } from "../queue/storage.js";
import {
  MAX_MEMBER_LANGUAGES,
  MAX_MEMBER_VERSION_BYTES,
  MAX_SERVER_LANGUAGES,
  MAX_SERVER_VERSION_BYTES,
} from "./limits.js";
import { VERSION_BYTES } from "./tables.js";
import { deleteVersions, listSpareVersions } from "./unused-versions.js";

/** Three tries a minute with the largest file are enough, and more would leave dead rows faster than they are cleared. */
const FILE_BYTES_PER_MINUTE = 3 * MAX_UPLOAD_BYTES;
/** However small a file is, handling it counts as this much. */
const MIN_COUNTED_BYTES = 2 ** 18;

export const TOO_MANY_FILES = "That is too many interpreters in a minute.";

export type LackOfPlace = "server_has_most" | "member_has_most";
export type LackOfBytes = "member_full" | "server_full" | "server_over_budget";

/** The person who adds a language. */
export interface Adder {
  readonly guildId: string;
  readonly authorId: string;
  readonly isHost: boolean;
}

export async function findLackOfPlace(db: Database, adder: Adder): Promise<LackOfPlace | undefined> {
  const rows = await db
    .selectFrom("server_languages")
    .select("author_id")
    .where("guild_id", "=", adder.guildId)
    .execute();
  if (rows.length >= MAX_SERVER_LANGUAGES) return "server_has_most";
  const ownCount = rows.filter(({ author_id }) => author_id === adder.authorId).length;
  return !adder.isHost && ownCount >= MAX_MEMBER_LANGUAGES ? "member_has_most" : undefined;
}

/** Counts an interpreter that is about to be read, stored or sent. If it is one too many, this says when to try again. */
export async function spendOnFile(db: Database, userId: string, bytes: number): Promise<Date | undefined> {
  const amount = Math.min(MAX_UPLOAD_BYTES, Math.max(MIN_COUNTED_BYTES, bytes));
  return (await spend(db, { ...perMinute(userId, "language-files", FILE_BYTES_PER_MINUTE), amount }))
    ?.retryAt;
}

/** Makes room for a file, by deleting the oldest versions that only finished runs refer to. Call it in a transaction. */
export async function makeRoom(
  context: Context,
  uses: readonly VersionUse[],
  adder: Adder,
  fileBytes: number,
): Promise<LackOfBytes | undefined> {
  const findLack = (): Promise<LackOfBytes | undefined> =>
    findLackOfBytes(context, adder, fileBytes + ROW_BYTES);
  let lack = await findLack();
  if (lack === undefined) return undefined;
  for (const { id, author_id: authorId } of await listSpareVersions(context.db, uses, adder.guildId)) {
    if (lack === "member_full" && authorId !== adder.authorId) continue;
    await deleteVersions(context.db, uses, [id]);
    lack = await findLack();
    if (lack === undefined) break;
  }
  return lack;
}

async function findLackOfBytes(
  context: Context,
  { guildId, authorId, isHost }: Adder,
  addedBytes: number,
): Promise<LackOfBytes | undefined> {
  const sumBytes = (isCounted: RawBuilder<boolean>): Promise<number> =>
    readBytesOf(
      context.db,
      sql`(select coalesce(sum(${VERSION_BYTES}), 0)::bigint from language_versions
        where guild_id = ${guildId} and not is_attached and ${isCounted})`,
    );
  if (!isHost && (await sumBytes(sql`author_id = ${authorId}`)) + addedBytes > MAX_MEMBER_VERSION_BYTES)
    return "member_full";
  if ((await sumBytes(sql`true`)) + addedBytes > MAX_SERVER_VERSION_BYTES) return "server_full";
  return (await isOverBudget(context, guildId, addedBytes)) ? "server_over_budget" : undefined;
}
