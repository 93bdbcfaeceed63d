import { type Selectable, sql } from "kysely";
import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import type { Challenge } from "./challenges.js";

/** Discord remembers a nonce for "a few minutes". */
const NONCE_LIFE_SECONDS = 120;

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
 * posting and stayed down for longer cannot know whether the post arrived, so it leaves the news to the card.
 */
export async function announceOnce(db: Database, id: number, post: () => Promise<unknown>): Promise<void> {
  const row = db.updateTable("challenge_announcements").where("id", "=", id);
  const claimed = await row
    .set({ claimed_at: sql`coalesce(claimed_at, now())` })
    .returning(sql<boolean>`claimed_at > ${secondsFromNow(-NONCE_LIFE_SECONDS)}`.as("isSafe"))
    .executeTakeFirst();
  try {
    if (claimed?.isSafe) await post();
  } catch (error) {
    await row.set({ claimed_at: null }).execute();
    throw error;
  }
  await db.deleteFrom("challenge_announcements").where("id", "=", id).execute();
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

/** The shown revision may go back: if card 4 lands after card 5, card 5 is owed again. */
export async function recordShown(db: Database, { id, card_revision }: Challenge): Promise<void> {
  await db.updateTable("challenges").set({ shown_revision: card_revision }).where("id", "=", id).execute();
}
