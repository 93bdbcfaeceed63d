// A draft waits in its server's queue, for a time of its own, or for nothing. Every change needs the server's lock.
import { type Selectable, sql } from "kysely";
import { type Database, secondsFromNow, type Tables } from "../../db/schema.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { findUnusable } from "../../languages/versions.js";
import type { Context } from "../../queue/context.js";
import type { Afterwards } from "../../queue/dispatch.js";
import { type Challenge, loadChallenge, loadSecrets, lockChallenge } from "../challenges.js";
import { clearFault } from "../checker-faults.js";
import { DEFAULT_DEADLINE, isSpan, readDeadline } from "../format/deadline.js";
import { findLackOfRoom, goPublic } from "../opening.js";
import { lockServer } from "../server-lock.js";
import { DAY_MS, momentAt, wallTimeAt } from "./zones.js";

/** This is a year of weekly challenges. */
export const MAX_DRAFTS = 52;
/** A draft has this deadline, so that nothing closes it and nothing is late for it. */
export const NEVER: Date = new Date("9999-01-01");

export type ListedDraft = Pick<
  Selectable<Tables["challenges"]>,
  "id" | "title" | "channel_id" | "queue_position" | "opens_at"
>;

/** Lists the queue in its order, then the drafts that have a time, and then the rest. */
export function listDrafts(db: Database, guildId: string): Promise<ListedDraft[]> {
  return db
    .selectFrom("challenges")
    .select(["id", "title", "channel_id", "queue_position", "opens_at"])
    .where(({ and }) => and({ guild_id: guildId, is_draft: true }))
    .orderBy(sql`queue_position, opens_at, created_at`)
    .execute();
}

export function queueOf(drafts: readonly ListedDraft[]): ListedDraft[] {
  return drafts.filter(({ queue_position }) => queue_position !== null);
}

export function draftLabelOf({ id, title }: ListedDraft): string {
  return `${title} · draft · ${id}`;
}

/** Finds a draft by its id, label or title. Only a host may learn the answer. */
export async function findDraft(db: Database, guildId: string, name: string): Promise<Challenge | undefined> {
  const text = name.trim().toLowerCase();
  const found = (await listDrafts(db, guildId)).find((draft) =>
    [draft.id, draftLabelOf(draft), String(draft.title)].some((each) => each.toLowerCase() === text),
  );
  return found && loadChallenge(db, found.id);
}

/** Takes the server's lock, so that two drafts cannot both have the last free place. */
export async function findLackOfRoomForDraft(db: Database, guildId: string): Promise<string | undefined> {
  await lockServer(db, guildId);
  if ((await listDrafts(db, guildId)).length < MAX_DRAFTS) return undefined;
  return `A server can keep ${MAX_DRAFTS} drafts. Open or delete one first.`;
}

/** A position counts from 1, and one beyond the queue means its end. */
export type Placing =
  | { readonly kind: "queued"; readonly position: number }
  | { readonly kind: "timed"; readonly opensAt: Date; readonly channelId: string }
  | { readonly kind: "aside" };

export const LAST_IN_QUEUE: Placing = { kind: "queued", position: Number.POSITIVE_INFINITY };

/** Returns false if the server has no such draft, as when it has opened meanwhile. */
export async function placeDraft(
  db: Database,
  guildId: string,
  id: string,
  placing: Placing,
): Promise<boolean> {
  const drafts = await listDrafts(db, guildId);
  if (!drafts.some((draft) => draft.id === id)) return false;
  const timing = placing.kind === "timed" && { opens_at: placing.opensAt, channel_id: placing.channelId };
  await db
    .updateTable("challenges")
    .set({ opens_at: null, ...timing })
    .where("id", "=", id)
    .execute();
  const order = queueOf(drafts).flatMap((draft) => (draft.id === id ? [] : draft.id));
  if (placing.kind === "queued") order.splice(Math.max(0, placing.position - 1), 0, id);
  await sql`
    update challenges set queue_position = array_position(${order}::text[], id)
    where guild_id = ${guildId} and is_draft`.execute(db);
  return true;
}

/** Nobody could pass a draft whose checker cannot run, or that takes only languages which are turned off. */
export async function isPlayable(context: Pick<Context, "db" | "limits">, id: string): Promise<boolean> {
  const { checker, languages = [] } = (await loadSecrets(context.db, id))?.definition ?? {};
  if (checker !== undefined && (await findUnusable(context, checker.language)) !== undefined) return false;
  return (
    context.limits.ownLanguagesOffBy === undefined || languages.length === 0 || !languages.every(isOwnId)
  );
}

export interface Opening {
  readonly botId: string;
  readonly channelId: string;
  /** When the draft was meant to open, or now if that is long past. */
  readonly startMs: number;
  readonly nowMs: number;
  readonly zone: string | undefined;
  /** The challenge closes then, unless it has a deadline of its own. */
  readonly nextBeatMs?: number;
}

export type OpeningOutcome = "opened" | "gone" | { readonly lackOfRoom: string };

/** Turns a draft into an open challenge. The hosts' tries are deleted, so that none can become an entry. */
export async function openDraft(
  db: Database,
  guildId: string,
  id: string,
  opening: Opening,
  afterwards: Afterwards,
): Promise<OpeningOutcome> {
  const lackOfRoom = await findLackOfRoom(db, guildId);
  const draft = await lockChallenge(db, id);
  if (!draft?.is_draft || draft.guild_id !== guildId) return "gone";
  if (lackOfRoom !== undefined) return { lackOfRoom };
  const written = (await loadSecrets(db, id))?.definition.deadline;
  await placeDraft(db, guildId, id, { kind: "aside" });
  await db
    .updateTable("challenges")
    .set({
      is_draft: false,
      bot_id: opening.botId,
      channel_id: opening.channelId,
      deadline: new Date(deadlineOf(written, opening)),
      created_at: secondsFromNow(0),
    })
    .where("id", "=", id)
    .execute();
  await db.deleteFrom("challenge_entries").where("challenge_id", "=", id).execute();
  await clearFault(db, id);
  await goPublic(db, id, afterwards);
  return "opened";
}

/** Whole days are counted on the zone's calendar, so `7d` from a Monday at 18:00 ends on a Monday at 18:00. */
export function deadlineOf(written: string | undefined, opening: Opening): number {
  const { startMs, nowMs, zone = "UTC", nextBeatMs } = opening;
  const read = written === undefined ? undefined : readDeadline(written, nowMs);
  if (written === undefined || read?.kind !== "deadline")
    return nextBeatMs ?? deadlineOf(DEFAULT_DEADLINE, opening);
  const lengthMs = read.atMs - nowMs;
  if (!isSpan(written) || lengthMs % DAY_MS !== 0) return read.atMs;
  return momentAt(wallTimeAt(startMs, zone) + lengthMs, zone);
}
