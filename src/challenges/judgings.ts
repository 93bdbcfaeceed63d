import type { Insertable, Selectable, UpdateObject } from "kysely";
import { type Caller, type CallerColumns, callerColumns } from "../caller.js";
import { type Database, hasRow, type Tables } from "../db/schema.js";
import type { Afterwards } from "../queue/dispatch.js";
import { queueTask, revise } from "../queue/task-table.js";
import type { Outcome } from "./shapes.js";
import { JUDGINGS } from "./tables.js";

export type Judging = Selectable<Tables["judgings"]>;
type Changes = UpdateObject<Tables, "judgings">;

/** Gives the columns that say who waits for a judging, and where. `guildId` is the challenge's, since a DM has none. */
export function askedBy(
  caller: Caller,
  guildId: string,
): CallerColumns & { guild_id: string; slot: string | undefined } {
  return { ...callerColumns(caller), guild_id: guildId, slot: caller.slot && JSON.stringify(caller.slot) };
}

/** Returns false if the judging is an edit or a rejudging, and the challenge already has one under way. */
export async function startJudging(
  db: Database,
  row: Insertable<Tables["judgings"]>,
  afterwards: Afterwards,
): Promise<boolean> {
  const started = await db
    .insertInto("judgings")
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .returning(["id", "revision", "lane"])
    .executeTakeFirst();
  if (started !== undefined) queueTask(JUDGINGS, started, afterwards);
  return started !== undefined;
}

/** The new revision has no `progress` and isolates nothing, unless the changes say otherwise. */
export async function reviseJudging(
  db: Database,
  judging: Pick<Judging, "id" | "revision" | "bot_id">,
  changes: Changes,
  afterwards: Afterwards,
): Promise<void> {
  const isRevised = await revise(
    db,
    JUDGINGS,
    judging,
    { progress: null, isolated: null, ...changes },
    afterwards,
  );
  const job = { kind: "challenge", id: judging.id, revision: judging.revision + 1 };
  if (isRevised && changes.state === "owed")
    afterwards.push((dispatch) => dispatch.delivery(judging.bot_id, job));
}

export function oweOutcome(
  db: Database,
  judging: Judging,
  outcome: Outcome,
  afterwards: Afterwards,
): Promise<void> {
  return reviseJudging(db, judging, { state: "owed", outcome: JSON.stringify(outcome) }, afterwards);
}

export function loadJudging(db: Database, id: string): Promise<Judging | undefined> {
  return db.selectFrom("judgings").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Deletes a judging whose outcome has been sent. A rejected proposal stays to be looked up, and a preview to be published. */
export async function recordAnswered(db: Database, { id, outcome }: Judging): Promise<void> {
  if (outcome?.kind === "rejected" || outcome?.kind === "previewed") {
    const state = outcome.kind === "rejected" ? "done" : "previewed";
    await db.updateTable("judgings").set({ state, slot: null }).where("id", "=", id).execute();
  } else await db.deleteFrom("judgings").where("id", "=", id).execute();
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

export function isBeingRejudged(db: Database, challengeId: string): Promise<boolean> {
  return hasRow(
    db.selectFrom("judgings").where("challenge_id", "=", challengeId).where("kind", "=", "rejudge"),
  );
}
