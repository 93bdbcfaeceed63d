import { refreshBests } from "../../src/challenges/boards.js";
import { db } from "./judging.js";

let entryCount = 1000;

/** Puts a passed entry on a challenge's boards without judging it, so that a test can name any language and score. */
export async function place(challengeId, authorId, language, bytes, steps = bytes) {
  const number = ++entryCount;
  await db
    .insertInto("challenge_entries")
    .values({
      challenge_id: challengeId,
      number,
      author_id: authorId,
      source_message_id: `placed-${number}`,
      language,
      source: Buffer.alloc(bytes, "+"),
      standing: "timely",
      arrived_at: new Date(),
      bytes,
      steps,
    })
    .execute();
  await refreshBests(db, challengeId, authorId);
}
