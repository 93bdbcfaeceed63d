// A checker that fails is the host's error. The entry waits, and the first fault is kept for the hosts to read.
import type { Database } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { type Challenge, touchCard } from "./challenges.js";
import { announce } from "./server-news.js";
import type { CheckerFault } from "./shapes.js";

/** Tells the hosts of the first fault since the challenge's last edit. The challenge must be locked. */
export async function reportFault(
  db: Database,
  challenge: Challenge,
  entryNumber: number,
  fault: CheckerFault,
  afterwards: Afterwards,
): Promise<void> {
  const recorded = await db
    .insertInto("checker_faults")
    .values({ challenge_id: challenge.id, entry_number: entryNumber, fault: JSON.stringify(fault) })
    .onConflict((conflict) => conflict.doNothing())
    .returning("challenge_id")
    .executeTakeFirst();
  // A draft is tried only by hosts, who see the fault at once.
  if (recorded === undefined || challenge.is_draft) return;
  const { id, bot_id: botId, guild_id: guildId, channel_id: channelId } = challenge;
  await announce(
    db,
    { botId, guildId, channelId },
    { kind: "alert", subject: `checker_failed:${id}` },
    afterwards,
  );
  await touchCard(db, id, afterwards);
}

export async function loadFault(db: Database, challengeId: string): Promise<CheckerFault | undefined> {
  const faults = db.selectFrom("checker_faults").select("fault");
  return (await faults.where("challenge_id", "=", challengeId).executeTakeFirst())?.fault;
}

export async function clearFault(db: Database, challengeId: string): Promise<void> {
  await db.deleteFrom("checker_faults").where("challenge_id", "=", challengeId).execute();
}
