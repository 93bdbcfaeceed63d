// What a host may change about an own language in a challenge. No entry's version or verdict ever changes by it.
import { type Context, transact } from "../../queue/context.js";
import { refreshBests } from "../boards.js";
import { lockChallenge, touchCard } from "../challenges.js";
import { boardOf } from "./names.js";

/** New entries get this version. If a host's program is in the language, the move must be an edit instead. */
export function moveToVersion(context: Context, challengeId: string, language: string): Promise<void> {
  return transact(context, async (db) => {
    await lockChallenge(db, challengeId);
    await db
      .updateTable("challenge_languages")
      .set({ language })
      .where(({ and }) => and({ challenge_id: challengeId, board: boardOf(language) }))
      .execute();
  });
}

/** Lets a language that was added after the challenge opened onto the overall boards, and into the standings. */
export function rankOverall(context: Context, challengeId: string, language: string): Promise<void> {
  return transact(context, async (db, afterwards) => {
    if ((await lockChallenge(db, challengeId)) === undefined) return;
    await db
      .insertInto("challenge_languages")
      .values({ challenge_id: challengeId, board: boardOf(language), language, is_late: false })
      .onConflict((conflict) => conflict.columns(["challenge_id", "board"]).doUpdateSet({ is_late: false }))
      .execute();
    await refreshBests(db, challengeId);
    await touchCard(db, challengeId, afterwards);
  });
}
