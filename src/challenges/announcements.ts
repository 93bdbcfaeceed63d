import { type Selectable, sql } from "kysely";
import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { type Challenge, lockChallenge, touchCard } from "./challenges.js";

/** Discord remembers a nonce for "a few minutes". */
export const NONCE_LIFE_SECONDS = 120;

export type Announcement = Selectable<Tables["challenge_announcements"]>;

export function owedAnnouncements(db: Database, challengeId: string): Promise<Announcement[]> {
  return db
    .selectFrom("challenge_announcements")
    .selectAll()
    .where("challenge_id", "=", challengeId)
    .orderBy("id")
    .execute();
}

/**
 * Posts an announcement at most once. While Discord remembers the nonce, a second try is safe. A bot that died while
 * posting and stayed down for longer posts again only if `isMissing` finds that the post never arrived.
 * If `post` resolves to false, the announcement is kept for later, and this resolves to false too.
 */
export async function announceOnce(
  db: Database,
  id: number,
  post: () => Promise<unknown>,
  isMissing?: (claimedAt: Date) => Promise<boolean>,
): Promise<boolean> {
  const row = db.updateTable("challenge_announcements").where("id", "=", id);
  const claimed = await row
    .set({ claimed_at: sql`coalesce(claimed_at, now())` })
    .returning([
      "claimed_at as at",
      sql<boolean>`claimed_at > ${secondsFromNow(-NONCE_LIFE_SECONDS)}`.as("isSafe"),
    ])
    .executeTakeFirst();
  const isDue = claimed?.at && (claimed.isSafe || (await isMissing?.(claimed.at)));
  if (isDue && !claimed.isSafe) await row.set({ claimed_at: secondsFromNow(0) }).execute();
  const release = (): Promise<unknown> => row.set({ claimed_at: null }).execute();
  const attempt = (): Promise<unknown> =>
    post().catch(async (error: unknown) => {
      // A request that failed may have arrived all the same. The claim stays if the next try can find that out.
      if (isMissing === undefined) await release();
      throw error;
    });
  const isDone = !isDue || (await attempt()) !== false;
  if (!isDone) await release();
  if (isDone) await db.deleteFrom("challenge_announcements").where("id", "=", id).execute();
  return isDone;
}

/** Finds the challenges in these servers whose card is missing or out of date, or that have announcements left. */
export function findUnpostedNews(
  db: Database,
  botId: string,
  guildIds: readonly string[],
): Promise<Pick<Challenge, "id" | "channel_id">[]> {
  const hasNews = sql<boolean>`((message_id is null and not is_closed) or card_revision <> shown_revision
    or exists (select from challenge_announcements where challenge_id = challenges.id))`;
  return db
    .selectFrom("challenges")
    .select(["id", "channel_id"])
    .where(sql<boolean>`guild_id = any(${guildIds}) and bot_id = ${botId} and not is_draft`)
    .where(hasNews)
    .execute();
}

/** Owes a challenge's news again. Its results have not changed by that, so they are not edited once they are out. */
export async function retryNews(db: Database, id: string, afterwards: Afterwards): Promise<void> {
  if ((await lockChallenge(db, id)) === undefined) return;
  await db
    .updateTable("challenges")
    .set({ closed_revision: sql`closed_revision + 1` })
    .where("id", "=", id)
    .execute();
  await touchCard(db, id, afterwards);
}

/** Call this when the tests change, since the records were set on the old tests. */
export async function dropUnpostedRecords(db: Database, challengeId: string): Promise<void> {
  await db
    .deleteFrom("challenge_announcements")
    .where("challenge_id", "=", challengeId)
    .where("entry_number", "is not", null)
    .execute();
}

/** The bot keeps two of a challenge's messages up to date: the card and the results. */
export type KeptMessage = "message_id" | "results_message_id";

/** Returns false if the challenge was deleted meanwhile. */
export async function recordMessage(
  db: Database,
  id: string,
  which: KeptMessage,
  messageId: string,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("challenges")
    .set(which, messageId)
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}

export async function recordThreadTried(db: Database, id: string): Promise<void> {
  await db.updateTable("challenges").set({ needs_thread: false }).where("id", "=", id).execute();
}

/** The shown revision may go back: if card 4 lands after card 5, card 5 is owed again. */
export async function recordShown(db: Database, { id, card_revision }: Challenge): Promise<void> {
  await db.updateTable("challenges").set({ shown_revision: card_revision }).where("id", "=", id).execute();
}
