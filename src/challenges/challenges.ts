import { type Selectable, type SelectQueryBuilder, sql } from "kysely";
import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import type { Language } from "../interpreters/machine.js";
import { LANGUAGES } from "../interpreters/registry.js";
import type { Afterwards } from "../queue/dispatch.js";
import { isChallengeId } from "./ids.js";
import { takesLanguage } from "./own/names.js";
import type { Case, Definition, Metric, Scoring } from "./shapes.js";

/** A client may send a choice's label in place of its value. */
const LABEL_BEFORE_ID = /^.* · (?:open|closed) · /;

/** These columns leave out the hidden tests, which only `loadSecrets` and a judging read. */
const PUBLIC_COLUMNS = [
  "id",
  "bot_id",
  "guild_id",
  "channel_id",
  "title",
  "statement",
  "scoring",
  "rules",
  "tests_version",
  "deadline",
  "is_closed",
  "is_draft",
  "needs_thread",
  "card_revision",
  "shown_revision",
  "closed_revision",
  "message_id",
  "results_message_id",
  "created_at",
  "season_number",
] as const;

export type Challenge = Pick<Selectable<Tables["challenges"]>, (typeof PUBLIC_COLUMNS)[number]>;
export type ListedChallenge = Pick<Challenge, "id" | "title" | "scoring" | "deadline" | "is_closed">;

export function metricsOf(scoring: Scoring): [Metric, ...Metric[]] {
  return scoring === "both" ? ["bytes", "steps"] : [scoring];
}

export function languagesOf(
  { rules }: Pick<Challenge, "rules">,
  among: readonly Language[] = LANGUAGES,
): readonly Language[] {
  return among.filter(({ id }) => takesLanguage(rules, id));
}

/** Loads a challenge or a draft of any server. A name that a person gave must go through `findChallenge` instead. */
export async function loadChallenge(db: Database, id: string): Promise<Challenge | undefined> {
  if (!isChallengeId(id)) return undefined;
  return selectChallenge(db, id).executeTakeFirst();
}

/** Every change to a challenge, its entries or its boards holds this lock, and takes it before any other. */
export function lockChallenge(db: Database, id: string): Promise<Challenge | undefined> {
  return selectChallenge(db, id).forNoKeyUpdate().executeTakeFirst();
}

function selectChallenge(db: Database, id: string): SelectQueryBuilder<Tables, "challenges", Challenge> {
  return db.selectFrom("challenges").select(PUBLIC_COLUMNS).where("id", "=", id);
}

export function labelOf({ id, title, is_closed }: ListedChallenge): string {
  return `${title} · ${is_closed ? "closed" : "open"} · ${id}`;
}

/** Finds a challenge by its id, label or title, in this server only. It never finds a draft. */
export async function findChallenge(
  db: Database,
  guildId: string,
  name: string,
): Promise<Challenge | undefined> {
  const text = name.trim().toLowerCase();
  const byId = await loadChallenge(db, text.replace(LABEL_BEFORE_ID, ""));
  if (byId?.guild_id === guildId && !byId.is_draft) return byId;
  const titled = (await listChallenges(db, guildId)).find(
    ({ title }) => String(title).toLowerCase() === text,
  );
  return titled && loadChallenge(db, titled.id);
}

/** Lists open challenges before closed ones, and the newest first in each group. Drafts are left out. */
export function listChallenges(db: Database, guildId: string): Promise<ListedChallenge[]> {
  return db
    .selectFrom("challenges")
    .select(["id", "title", "scoring", "deadline", "is_closed"])
    .where("guild_id", "=", guildId)
    .where("is_draft", "=", false)
    .orderBy("is_closed")
    .orderBy("created_at", "desc")
    .execute();
}

export function loadSecrets(
  db: Database,
  id: string,
): Promise<{ definition: Definition; hidden_tests: readonly Case[] } | undefined> {
  return db
    .selectFrom("challenges")
    .select(["definition", "hidden_tests"])
    .where("id", "=", id)
    .executeTakeFirst();
}

/** Marks the challenge's card as out of date, and queues the delivery that sends the card and any announcements. */
export async function touchCard(db: Database, id: string, afterwards: Afterwards): Promise<void> {
  const card = await db
    .updateTable("challenges")
    .set({
      card_revision: sql`card_revision + 1`,
      owed_at: secondsFromNow(0),
      dispatched_at: secondsFromNow(0),
    })
    .where("id", "=", id)
    .where("is_draft", "=", false)
    .returning(["bot_id", "card_revision"])
    .executeTakeFirst();
  // A draft has no card.
  if (card === undefined) return;
  const { bot_id: botId, card_revision: revision } = card;
  afterwards.push((dispatch) => dispatch.delivery(botId, { kind: "challenge", id, revision }));
}
