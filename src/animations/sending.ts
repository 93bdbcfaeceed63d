// What the bot reads and records when it sends an animation.
import type { Database } from "../db/schema.js";
import { type AnimationRow, EMPTIED } from "./tables.js";

export interface OwedAnimation extends AnimationRow {
  readonly gif: Buffer;
  /** The text that the program put into any frame. */
  readonly shownText: string;
}

export async function loadOwedAnimation(db: Database, id: string): Promise<OwedAnimation | undefined> {
  // The parts are read first, so that the row says so if they have been dropped meanwhile.
  const parts = await db
    .selectFrom("animation_parts")
    .selectAll()
    .where("animation_id", "=", id)
    .orderBy("frame")
    .execute();
  const row = await db
    .selectFrom("animations")
    .selectAll()
    .where("id", "=", id)
    .where("state", "=", "owed")
    .executeTakeFirst();
  const shownTexts = new Set(parts.flatMap(({ shown_texts }) => shown_texts));
  return (
    row && {
      ...row,
      gif: Buffer.concat(parts.map(({ bytes }) => bytes)),
      shownText: [...shownTexts].join("\n"),
    }
  );
}

/** Drops the file, which Discord now has. If the animation was cancelled while it was being sent, it stays owed. */
export function recordSent(
  database: Database,
  row: AnimationRow,
  messageId: string | undefined,
): Promise<void> {
  return database.transaction().execute(async (db) => {
    await db
      .updateTable("animations")
      .set({ ...EMPTIED, state: "done", message_id: row.audience === "channel" ? messageId : undefined })
      .where("id", "=", row.id)
      .where("revision", "=", row.revision)
      .execute();
    await dropParts(db, [row.id]);
  });
}

export async function dropParts(db: Database, animationIds: readonly string[]): Promise<void> {
  if (animationIds.length > 0)
    await db.deleteFrom("animation_parts").where("animation_id", "in", animationIds).execute();
}
