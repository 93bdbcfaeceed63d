import { sql } from "kysely";
import type { Caller } from "../caller.js";
import { type Database, secondsFromNow } from "../db/schema.js";
import { isAttached } from "../languages/names.js";
import { findUnusable, type Unusable } from "../languages/versions.js";
import { type Refusal, refuseAsFull } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import { isOverBudget } from "../queue/kept.js";
import { type Allowance, perMinute, refund, spend } from "../queue/rate-windows.js";
import { ROW_BYTES } from "../queue/storage.js";
import type { RunRow } from "../runs/tables.js";
import type { Limits } from "../settings/limits.js";
import type { Label } from "./names.js";
import { findProgram } from "./programs.js";
import type { SavedProgram } from "./tables.js";

/** It takes 25 people to fill a server's list, and the list is still short enough to read whole for each suggestion. */
export const MAX_PROGRAMS_PER_PERSON = 20;
export const MAX_PROGRAMS_PER_SERVER = 500;
/** Saving over a program leaves a dead row, so it must not be done without pause. */
export const SAVES_PER_MINUTE = 10;
/** A person's programs in one server may be as large as this many of the largest sources. */
const LARGEST_SOURCES_PER_PERSON = 4;

type Saver = Caller & { readonly guildId: string };
type SavableRun = Pick<RunRow, "language" | "source" | "is_spoiler">;

export type Unsavable = "gone" | "not_author" | "interpreter_attached" | Unusable;
export type NoRoom = "person_full" | "person_too_large" | "server_full" | "over_budget";

export type SaveOutcome =
  | { readonly kind: "saved"; readonly program: SavedProgram; readonly replaced: SavedProgram | undefined }
  | { readonly kind: "taken"; readonly authorId: string }
  | { readonly kind: "too_often"; readonly retryAt: Date }
  | Refusal
  | Unsavable
  | NoRoom;

export function maxSavedBytes({ maxSourceBytes }: Limits): number {
  return LARGEST_SOURCES_PER_PERSON * maxSourceBytes;
}

/** Only a run's author may publish its source, since only their `/forget` would take it back. */
export async function findSavable(
  context: Context,
  runId: string,
  caller: Saver,
): Promise<SavableRun | Unsavable> {
  const found = await context.db
    .selectFrom("runs")
    .select(["author_id", "language", "source", "is_spoiler"])
    .where((where) => where.and({ id: runId, guild_id: caller.guildId }))
    .executeTakeFirst();
  if (found === undefined) return "gone";
  const { author_id: authorId, ...run } = found;
  if (authorId !== caller.authorId) return "not_author";
  if (isAttached(run.language)) return "interpreter_attached";
  return (await findUnusable(context, run.language)) ?? run;
}

/** Gives a run's program a name in its server. A person's own program of that name is replaced. */
export async function saveProgram(
  context: Context,
  runId: string,
  label: Label,
  caller: Saver,
): Promise<SaveOutcome> {
  if (context.isDiskNearlyFull?.()) return refuseAsFull("disk");
  const allowance: Allowance = perMinute(caller.authorId, "saves", SAVES_PER_MINUTE);
  const exhausted = await spend(context.db, allowance);
  if (exhausted !== undefined) return { kind: "too_often", retryAt: exhausted.retryAt };
  const outcome = await transact(context, (db) => store({ ...context, db }, runId, label, caller));
  if (typeof outcome === "string" || outcome.kind !== "saved") await refund(context.db, [allowance]);
  return outcome;
}

async function store(
  context: Context,
  runId: string,
  { name, description }: Label,
  caller: Saver,
): Promise<SaveOutcome> {
  const { db } = context;
  // One save at a time in a server keeps its names unique and its counts exact.
  await sql`select pg_advisory_xact_lock(hashtextextended(${`saved/${caller.guildId}`}, 0))`.execute(db);
  const run = await findSavable(context, runId, caller);
  if (typeof run === "string") return run;
  const replaced = await findProgram(db, caller.guildId, { name });
  if (replaced && replaced.author_id !== caller.authorId)
    return { kind: "taken", authorId: replaced.author_id };
  const noRoom = await findNoRoom(context, caller, name, run.source.length);
  if (noRoom !== undefined) return noRoom;
  const content = { ...run, description, saved_at: secondsFromNow(0) };
  const program = await db
    .insertInto("saved_programs")
    .values({ ...content, name, guild_id: caller.guildId, author_id: caller.authorId })
    .onConflict((conflict) => conflict.columns(["guild_id", "name"]).doUpdateSet(content))
    .returningAll()
    .executeTakeFirstOrThrow();
  return { kind: "saved", program, replaced };
}

async function findNoRoom(
  context: Context,
  caller: Saver,
  name: string,
  addedBytes: number,
): Promise<NoRoom | undefined> {
  const others = await countOthers(context.db, caller, name);
  if (others.ownCount >= MAX_PROGRAMS_PER_PERSON) return "person_full";
  if (others.ownBytes + addedBytes > maxSavedBytes(context.limits)) return "person_too_large";
  if (others.count >= MAX_PROGRAMS_PER_SERVER) return "server_full";
  return (await isOverBudget(context, caller.guildId, ROW_BYTES + addedBytes)) ? "over_budget" : undefined;
}

function countOthers(
  db: Database,
  { guildId, authorId }: Saver,
  name: string,
): Promise<Record<"count" | "ownCount" | "ownBytes", number>> {
  const ifOwn = sql`filter (where author_id = ${authorId})`;
  return db
    .selectFrom("saved_programs")
    .select([
      sql<number>`count(*)`.as("count"),
      sql<number>`count(*) ${ifOwn}`.as("ownCount"),
      sql<number>`coalesce(sum(octet_length(source)) ${ifOwn}, 0)`.as("ownBytes"),
    ])
    .where("guild_id", "=", guildId)
    .where("name", "<>", name)
    .executeTakeFirstOrThrow();
}
