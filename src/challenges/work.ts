import type { Database } from "../db/schema.js";
import type { Work } from "../runs/work.js";
import { touchCard } from "./challenges.js";
import type { CasesRequest, CasesResult } from "./compute-cases.js";
import { releaseStorage } from "./entries.js";
import { sweepChallenges } from "./sweep.js";
import { advanceJudging } from "./task.js";

export const challengeWork: Work<CasesRequest, CasesResult> = {
  advance: advanceJudging,
  sweep: sweepChallenges,

  /** Their places and unposted records go with their entries. A challenge belongs to its server, and stays. */
  async forgetUser(db: Database, userId: string): Promise<void> {
    const entered = db.selectFrom("challenge_entries").select("challenge_id").where("author_id", "=", userId);
    const challenges = await db
      .selectFrom("challenges")
      .select("id")
      .where("id", "in", entered)
      .orderBy("id")
      .forNoKeyUpdate()
      .execute();
    for (const { id } of challenges) await releaseStorage(db, id, userId);
    for (const table of ["judgings", "challenge_entries", "challenge_forms"] as const)
      await db.deleteFrom(table).where("author_id", "=", userId).execute();
    // The sweep queues these.
    for (const { id } of challenges) await touchCard(db, id, []);
  },

  async forgetServer(db: Database, guildId: string): Promise<void> {
    for (const table of ["challenges", "judgings", "challenge_hosts", "challenge_forms"] as const)
      await db.deleteFrom(table).where("guild_id", "=", guildId).execute();
  },
};
