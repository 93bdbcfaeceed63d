import { sql } from "kysely";
import { type Database, secondsFromNow } from "../db/schema.js";
import type { Feature } from "../feature.js";
import type { Context } from "../queue/context.js";
import { SWEEP_BATCH_SIZE } from "../queue/sweep.js";
import { touchCard } from "./challenges.js";
import { closeDueChallenges, isCardOutOfTime, isReadyToClose, touchCardsOutOfTime } from "./closing.js";
import { releaseStorage } from "./entries.js";
import { challengesVersionUse } from "./own/kept-versions.js";
import { deleteStaleNews, OWED_NEWS } from "./server-news.js";
import { conclude, isVerdict } from "./task.js";

export const challengesFeature: Feature = {
  owed: [
    {
      kind: "challenge",
      table: "judgings",
      isOwed: sql`state = 'owed'`,
      owedSince: "created_at",
      job: { botId: sql`bot_id`, id: sql`id`, revision: sql`revision` },
    },
    {
      kind: "challenge",
      table: "challenges",
      isOwed: sql`card_revision <> shown_revision`,
      owedSince: "owed_at",
      job: { botId: sql`bot_id`, id: sql`id`, revision: sql`card_revision` },
    },
    OWED_NEWS,
  ],

  versionUse: challengesVersionUse,

  deadlines: [
    sql`select from judgings where state = 'held' and release_at <= now()`,
    sql`select from challenges where (${isReadyToClose}) or (${isCardOutOfTime})`,
  ],

  async sweep(context: Context): Promise<void> {
    await releaseVerdicts(context);
    await closeDueChallenges(context);
    await touchCardsOutOfTime(context);
    await deleteOldRows(context);
    await deleteStaleNews(context.db);
  },

  // A person's places and unposted records go with their entries. A challenge belongs to its server, and stays.
  userTables: ["judgings", "challenge_entries", "challenge_forms"],
  serverTables: ["challenges", "judgings", "challenge_hosts", "challenge_forms", "challenge_announcements"],

  async beforeForgetting(db: Database, userId: string): Promise<void> {
    const entered = db.selectFrom("challenge_entries").select("challenge_id").where("author_id", "=", userId);
    const challenges = await db
      .selectFrom("challenges")
      .select("id")
      .where("id", "in", entered)
      .orderBy("id")
      .forNoKeyUpdate()
      .execute();
    for (const { id } of challenges) {
      await releaseStorage(db, id, userId);
      // The jobs in the empty list are never queued. The sweep finds the outdated card and queues it.
      await touchCard(db, id, []);
    }
  },
};

async function releaseVerdicts(context: Context): Promise<void> {
  const due = await context.db
    .selectFrom("judgings")
    .selectAll()
    .where("state", "=", "held")
    .where("release_at", "<=", secondsFromNow(0))
    // Verdicts go out in the order of submission. The order of finishing would tell how long each entry ran.
    .orderBy("created_at")
    .limit(SWEEP_BATCH_SIZE)
    .execute();
  for (const judging of due) {
    const { outcome } = judging;
    await conclude(context, judging, isVerdict(outcome) ? outcome : undefined);
  }
}

/** Tries, forms, previews and rejected proposals last as long as runs do. */
async function deleteOldRows({ db, limits }: Context): Promise<void> {
  const cutoff = secondsFromNow(-limits.retentionSeconds);
  await sql`
    with tries as (delete from challenge_entries where standing = 'try' and arrived_at < ${cutoff}),
      forms as (delete from challenge_forms where created_at < ${cutoff})
    delete from judgings where state in ('owed', 'done', 'previewed') and created_at < ${cutoff}`.execute(db);
}
