import { refreshBests } from "../../src/challenges/boards.js";
import { keepEntryVersion } from "../../src/challenges/own/kept-versions.js";
import { db } from "./judging.js";

let entryCount = 1000;

/** Puts a passed entry on a challenge's boards without judging it. `program` is its source, or just its size. */
export async function place(challengeId, authorId, language, program, steps?) {
  const source = typeof program === "number" ? Buffer.alloc(program, "+") : program;
  const number = ++entryCount;
  await db
    .insertInto("challenge_entries")
    .values({
      challenge_id: challengeId,
      number,
      author_id: authorId,
      source_message_id: `placed-${number}`,
      language,
      source,
      standing: "timely",
      arrived_at: new Date(),
      bytes: source.length,
      steps: steps ?? source.length,
    })
    .execute();
  await keepEntryVersion(db, challengeId, language);
  await refreshBests(db, challengeId, authorId);
}
