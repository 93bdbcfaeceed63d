import { type SelectQueryBuilder, sql } from "kysely";
import type { Caller, CallerIds } from "../caller.js";
import { type Database, type Tables, unionAll } from "../db/schema.js";
import type { Limits } from "../settings/limits.js";
import type { Context } from "./context.js";
import type { Lane } from "./dispatch.js";
import { computingTasks } from "./lanes.js";
import { type Allowance, perMinute, refund, spend } from "./rate-windows.js";
import { readBytesOf, storedBytes, workBudget, writing } from "./storage.js";

/** Nobody knows when there will be room again, but most runs are over within this time. */
const BUSY_RETRY_MS = 15_000;
/** Room on a disk, or in the budget for everyone, is slower to come back. */
const FULL_RETRY_MS = 300_000;
/** People answer a program more often than they start one. */
const REPLIES_PER_RUN = 4;
/** Someone whose work under way is smaller than this is not what fills the database, and is never refused for it. */
const MIN_REFUSED_BYTES = 2 ** 16;
/** Two refusals a minute are enough to tell a person why nothing happens, and six are enough for a channel. */
const PUBLIC_REFUSALS_PER_USER = 2;
const PUBLIC_REFUSALS_PER_CHANNEL = 6;

/** Why new work is not taken now. */
export interface Refusal {
  readonly kind: "refused";
  readonly reason:
    | "user_rate"
    | "server_rate"
    | "user_waiting"
    | "user_busy"
    | "server_busy"
    | "backlog"
    | "user_writing"
    | "user_storage"
    | "storage"
    | "disk";
  /** This counts bytes if the reason is about storage, and otherwise runs. */
  readonly limit: number;
  readonly retryAt: Date;
}

/**
 * Decides whether a person may start something new. Call it in the transaction that stores the new row, and give
 * it that transaction as the context's `db`: the locks on the allowances then make the counts exact. `addedBytes` is
 * the size of what the new row holds.
 */
export async function admit(
  context: Context,
  caller: CallerIds,
  addedBytes = 0,
): Promise<Refusal | undefined> {
  const { db, limits } = context;
  const { authorId, guildId } = caller;
  if (context.isDiskNearlyFull?.()) return refuseAsFull("disk");
  const bytes = writing(limits, authorId, addedBytes);
  const allowances = [perMinute(authorId, "runs", limits.userRunsPerMinute), bytes];
  if (limits.memberRunsPerMinute !== undefined)
    allowances.push(perMinute(authorId, `runs-in-${guildId}`, limits.memberRunsPerMinute));
  if (guildId !== null) allowances.push(perMinute(guildId, "server-runs", limits.serverRunsPerMinute));
  const exhausted = await spend(db, ...allowances);
  const reasonFor = (allowance: Allowance): Refusal["reason"] =>
    allowance === bytes ? "user_writing" : allowance.ownerId === authorId ? "user_rate" : "server_rate";
  const refusal = exhausted
    ? refuse(reasonFor(exhausted.allowance), exhausted.allowance.count, exhausted.retryAt)
    : await findLackOfRoom(context, caller, addedBytes);
  // Without the refund, one person's refused attempts would use up their server's allowance.
  if (refusal !== undefined) await refund(db, allowances);
  return refusal;
}

/**
 * Decides whether a task that has `heldBytes` may be given `addedBytes` of input, and in which lane it then wakes. Replies
 * that come too fast are taken, and wait for their author's turn in the slow lane.
 */
export async function admitInput(
  context: Context,
  userId: string,
  heldBytes: number,
  addedBytes: number,
): Promise<Refusal | Lane> {
  const { db, limits } = context;
  if (context.isDiskNearlyFull?.()) return refuseAsFull("disk");
  // Storage is added up once in so many bytes, which spares an ordinary reply the statement.
  const isDue = (heldBytes % MIN_REFUSED_BYTES) + addedBytes >= MIN_REFUSED_BYTES;
  const lack = isDue ? await findLackOfStorage(context, userId, addedBytes) : undefined;
  if (lack !== undefined) return lack;
  const bytes = writing(limits, userId, addedBytes);
  const allowances = [bytes, perMinute(userId, "inputs", REPLIES_PER_RUN * limits.userRunsPerMinute)];
  const exhausted = await spend(db, ...allowances);
  if (exhausted?.allowance !== bytes) return exhausted === undefined ? "quick" : "slow";
  await refund(db, allowances);
  return refuse("user_writing", bytes.count, exhausted.retryAt);
}

/** Refuses if there is no room for one more task. Call it before that task is stored as computing. */
export async function findCrowding(context: Context, caller: CallerIds): Promise<Refusal | undefined> {
  return crowdingIn(await selectCounts(context, caller).executeTakeFirstOrThrow(), context.limits);
}

/** A new run may come to wait for input, so its author must also be below the limit on waiting runs. */
async function findLackOfRoom(
  context: Context,
  caller: CallerIds,
  addedBytes: number,
): Promise<Refusal | undefined> {
  const { limits, taskTables } = context;
  const selects = taskTables.flatMap(({ name, isWaiting }) =>
    isWaiting
      ? sql`select expires_at from ${sql.table(name)} where author_id = ${caller.authorId} and ${isWaiting}`
      : [],
  );
  const waiting = sql`from (${unionAll(selects)}) as waiting`;
  const counts = await selectCounts(context, caller)
    .select([
      sql<number>`(select count(*) ${waiting})`.as("waiting"),
      sql<Date | null>`(select min(expires_at) ${waiting})`.as("firstExpiry"),
    ])
    .executeTakeFirstOrThrow();
  if (counts.waiting >= limits.userWaitingRuns && counts.firstExpiry !== null)
    return refuse("user_waiting", limits.userWaitingRuns, counts.firstExpiry);
  const crowding = crowdingIn(counts, limits);
  const hasLittle = counts.waiting + counts.user_busy === 0 && addedBytes < MIN_REFUSED_BYTES;
  return crowding !== undefined || hasLittle
    ? crowding
    : findLackOfStorage(context, caller.authorId, addedBytes);
}

/** Only work under way counts here, since history and caches give way by themselves. */
async function findLackOfStorage(
  context: Context,
  userId: string,
  addedBytes: number,
): Promise<Refusal | undefined> {
  const { db, limits } = context;
  const ownBytes = await readBytesOf(db, storedBytes(context, "work", userId));
  const ownBudget = workBudget(limits.userStoredBytes);
  if (ownBytes >= ownBudget) return refuse("user_storage", ownBudget, new Date(Date.now() + BUSY_RETRY_MS));
  if (ownBytes + addedBytes < MIN_REFUSED_BYTES) return undefined;
  const allBytes = await readBytesOf(db, storedBytes(context, "work"));
  return allBytes >= workBudget(limits.totalStoredBytes) ? refuseAsFull("storage") : undefined;
}

type Counts = Record<"user_busy" | "server_busy" | "backlog", number>;

function selectCounts(
  { db, taskTables }: Context,
  caller: CallerIds,
): SelectQueryBuilder<Tables, never, Counts> {
  return db
    .selectFrom(computingTasks(taskTables).as("computing"))
    .select([
      sql<number>`count(*) filter (where author_id = ${caller.authorId})`.as("user_busy"),
      sql<number>`count(*) filter (where guild_id = ${caller.guildId})`.as("server_busy"),
      sql<number>`count(*)`.as("backlog"),
    ]);
}

function crowdingIn(counts: Counts, limits: Limits): Refusal | undefined {
  const caps = [
    ["user_busy", limits.userConcurrentRuns],
    ["server_busy", limits.serverConcurrentRuns],
    ["backlog", limits.maxBacklog],
  ] as const;
  const full = caps.find(([reason, limit]) => counts[reason] >= limit);
  return full && refuse(full[0], full[1], new Date(Date.now() + BUSY_RETRY_MS));
}

function refuse(reason: Refusal["reason"], limit: number, retryAt: Date): Refusal {
  return { kind: "refused", reason, limit, retryAt };
}

export function refuseAsFull(reason: "storage" | "disk"): Refusal {
  return refuse(reason, 0, new Date(Date.now() + FULL_RETRY_MS));
}

/** A public refusal is a message too, so a flood of commands must not get a flood of refusals. */
export async function mayRefuseInPublic(db: Database, caller: Caller): Promise<boolean> {
  if (await spend(db, perMinute(caller.authorId, "refusals", PUBLIC_REFUSALS_PER_USER))) return false;
  return !(await spend(db, perMinute(caller.channelId, "channel-refusals", PUBLIC_REFUSALS_PER_CHANNEL)));
}
