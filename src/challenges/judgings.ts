import type { Insertable, Selectable, UpdateObject } from "kysely";
import { type Database, type Slot, secondsFromNow, type Tables } from "../db/schema.js";
import type { Origin } from "../queue/context.js";
import type { Afterwards } from "./challenges.js";
import type { Outcome } from "./shapes.js";
import type { ChallengeTables } from "./tables.js";

export type Judging = Selectable<ChallengeTables["judgings"]>;
type Changes = UpdateObject<Tables, "judgings">;

/** Who asked for a judging, and where they wait for its outcome. */
export interface Asker extends Origin {
  readonly slot?: Slot | undefined;
}

export function answerTo(asker: Asker) {
  return {
    bot_id: asker.botId,
    channel_id: asker.channelId,
    author_id: asker.authorId,
    source_message_id: asker.messageId,
    slot: asker.slot && JSON.stringify(asker.slot),
  };
}

/** False if the challenge already has one of a kind that it can have only once. */
export async function startJudging(
  db: Database,
  row: Insertable<ChallengeTables["judgings"]>,
  afterwards: Afterwards,
): Promise<boolean> {
  const started = await db
    .insertInto("judgings")
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .returning(["id", "revision", "lane"])
    .executeTakeFirst();
  if (started === undefined) return false;
  const { id, revision, lane } = started;
  afterwards.push((dispatch) => dispatch.task(lane, { kind: "challenge", id, revision }));
  return true;
}

/** Moves a judging to its next revision and queues what that needs. It does nothing if another has done so. */
export async function moveOn(
  db: Database,
  { id, revision }: Pick<Judging, "id" | "revision">,
  changes: Changes,
  afterwards: Afterwards,
): Promise<void> {
  const moved = await db
    .updateTable("judgings")
    .set({
      revision: revision + 1,
      attempts: 0,
      progress: null,
      dispatched_at: secondsFromNow(0),
      ...changes,
    })
    .where("id", "=", id)
    .where("revision", "=", revision)
    .returning(["state", "lane", "bot_id"])
    .executeTakeFirst();
  const job = { kind: "challenge", id, revision: revision + 1 } as const;
  if (moved?.state === "running") afterwards.push((dispatch) => dispatch.task(moved.lane, job));
  if (moved?.state === "owed") afterwards.push((dispatch) => dispatch.delivery(moved.bot_id, job));
}

export function oweOutcome(
  db: Database,
  judging: Judging,
  outcome: Outcome,
  afterwards: Afterwards,
): Promise<void> {
  return moveOn(db, judging, { state: "owed", outcome: JSON.stringify(outcome) }, afterwards);
}

export function loadJudging(db: Database, id: string): Promise<Judging | undefined> {
  return db.selectFrom("judgings").selectAll().where("id", "=", id).executeTakeFirst();
}

/** An entry keeps its own verdict. A rejected proposal has only this row, so it stays for its host to look up. */
export async function recordAnswered(db: Database, { id, outcome }: Judging): Promise<void> {
  if (outcome?.kind === "rejected")
    await db.updateTable("judgings").set({ state: "done", slot: null }).where("id", "=", id).execute();
  else await db.deleteFrom("judgings").where("id", "=", id).execute();
}

export function findLastRejected(
  db: Database,
  guildId: string,
  authorId: string,
): Promise<Judging | undefined> {
  return db
    .selectFrom("judgings")
    .selectAll()
    .where("state", "=", "done")
    .where("guild_id", "=", guildId)
    .where("author_id", "=", authorId)
    .orderBy("created_at", "desc")
    .limit(1)
    .executeTakeFirst();
}

export async function isBeingRejudged(db: Database, challengeId: string): Promise<boolean> {
  const row = await db
    .selectFrom("judgings")
    .select("id")
    .where("challenge_id", "=", challengeId)
    .where("kind", "=", "rejudge")
    .executeTakeFirst();
  return row !== undefined;
}
