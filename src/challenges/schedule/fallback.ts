// When the queue is empty, the rhythm has a starter checked as a draft of the server's own, which then joins the queue.
import { sql } from "kysely";
import { type Database, hasRow } from "../../db/schema.js";
import { type Context, transact } from "../../queue/context.js";
import type { Afterwards } from "../../queue/dispatch.js";
import { isOverBudget } from "../../queue/kept.js";
import { readChallengeFile } from "../format/file.js";
import { findFreeId } from "../ids.js";
import { type Judging, startJudging } from "../judgings.js";
import { toProposal } from "../proposals.js";
import { findStarter, type Starter, starters } from "../starters.js";
import { alertHosts, loadSchedule, type Schedule, updateSchedule } from "./schedules.js";

/** Lists, from easy to hard, the starters that a server has neither had nor drafted. */
export async function listFreshStarters(db: Database, guildId: string): Promise<Starter[]> {
  const rows = await db.selectFrom("challenges").select("title").where("guild_id", "=", guildId).execute();
  const titles = rows.map(({ title }) => String(title));
  const schedule = await loadSchedule(db, guildId);
  const usedNames = schedule ? [...schedule.used_starters, ...schedule.failed_starters] : [];
  return starters().filter(({ name, title }) => !titles.includes(title) && !usedNames.includes(name));
}

export function isFallback({ kind, author_id, guild_id }: Judging): boolean {
  return kind === "create" && author_id === guild_id;
}

export function isCheckingFallback(db: Database, guildId: string): Promise<boolean> {
  return hasRow(
    db
      .selectFrom("judgings")
      .where(({ and }) => and({ kind: "create", author_id: guildId, state: "running" })),
  );
}

/** Starts the starter's check, under the server's lock. Returns false if there is no room to store the starter. */
export async function checkFallback(
  context: Context,
  { bot_id, guild_id, channel_id }: Schedule,
  starter: Starter,
  afterwards: Afterwards,
): Promise<boolean> {
  const { db, limits } = context;
  if (await isOverBudget(context, guild_id, Buffer.byteLength(starter.text))) return false;
  await updateSchedule(db, guild_id, { used_starters: sql`array_append(used_starters, ${starter.name})` });
  const read = readChallengeFile(starter.text, limits);
  if (read.kind === "problems") {
    await passOver(db, guild_id, starter, afterwards);
    return true;
  }
  const definition = { ...read.definition, deadline: undefined };
  const proposal = JSON.stringify({ ...toProposal(definition, limits, undefined), draft: "queued" });
  const row = {
    bot_id,
    guild_id,
    channel_id,
    author_id: guild_id,
    challenge_id: await findFreeId(db),
    proposal,
  };
  return startJudging(db, { ...row, kind: "create", lane: "slow" }, afterwards);
}

/** Nobody waits for the outcome of a fallback's check, but the hosts hear of a failure. */
export function finishFallback(
  context: Context,
  { id, guild_id, proposal, outcome }: Judging,
): Promise<void> {
  return transact(context, async (db, afterwards) => {
    await db.deleteFrom("judgings").where("id", "=", id).execute();
    const starter = findStarter(proposal?.definition.title ?? "");
    if (outcome?.kind === "rejected" && starter) await passOver(db, guild_id, starter, afterwards);
  });
}

/** The server has not had this starter, and it may pass once the server's limits are raised. */
async function passOver(
  db: Database,
  guildId: string,
  { name }: Starter,
  afterwards: Afterwards,
): Promise<void> {
  await updateSchedule(db, guildId, {
    used_starters: sql`array_remove(used_starters, ${name})`,
    failed_starters: sql`array_append(failed_starters, ${name})`,
  });
  await alertHosts(db, guildId, "starter_failed", afterwards);
}
