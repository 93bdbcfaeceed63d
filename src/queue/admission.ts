import { type SelectQueryBuilder, sql } from "kysely";
import type { Caller, CallerIds } from "../caller.js";
import { type Database, type Tables, unionAll } from "../db/schema.js";
import type { Limits } from "../settings/limits.js";
import type { Context } from "./context.js";
import { computingTasks } from "./lanes.js";
import { perMinute, refund, spend } from "./rate-windows.js";

/** Nobody knows when there will be room again, but most runs are over within this time. */
const BUSY_RETRY_MS = 15_000;
/** Two refusals a minute are enough to tell a person why nothing happens, and six are enough for a channel. */
const PUBLIC_REFUSALS_PER_USER = 2;
const PUBLIC_REFUSALS_PER_CHANNEL = 6;

/** Why new work is not taken now. */
export interface Refusal {
  readonly kind: "refused";
  readonly reason: "user_rate" | "server_rate" | "user_waiting" | "user_busy" | "server_busy" | "backlog";
  readonly limit: number;
  readonly retryAt: Date;
}

/**
 * Decides whether a person may start something new. Call it in the transaction that stores the new row, and give
 * it that transaction as the context's `db`: the locks on the allowances then make the counts exact.
 */
export async function admit(context: Context, caller: CallerIds): Promise<Refusal | undefined> {
  const { db, limits } = context;
  const { authorId, guildId } = caller;
  const allowances = [perMinute(authorId, "runs", limits.userRunsPerMinute)];
  if (limits.memberRunsPerMinute !== undefined)
    allowances.push(perMinute(authorId, `runs-in-${guildId}`, limits.memberRunsPerMinute));
  if (guildId !== null) allowances.push(perMinute(guildId, "server-runs", limits.serverRunsPerMinute));
  const exhausted = await spend(db, ...allowances);
  const reason = exhausted?.allowance.ownerId === authorId ? "user_rate" : "server_rate";
  const refusal = exhausted
    ? refuse(reason, exhausted.allowance.count, exhausted.retryAt)
    : await findCrowdingOrWaiting(context, caller);
  // Without the refund, one person's refused attempts would use up their server's allowance.
  if (refusal !== undefined) await refund(db, allowances);
  return refusal;
}

/** Refuses if there is no room for one more task. Call it before that task is stored as computing. */
export async function findCrowding(context: Context, caller: CallerIds): Promise<Refusal | undefined> {
  return crowdingIn(await selectCounts(context, caller).executeTakeFirstOrThrow(), context.limits);
}

/** A new run may come to wait for input, so its author must also be below the limit on waiting runs. */
async function findCrowdingOrWaiting(context: Context, caller: CallerIds): Promise<Refusal | undefined> {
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
  return crowdingIn(counts, limits);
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

/** A public refusal is a message too, so a flood of commands must not get a flood of refusals. */
export async function mayRefuseInPublic(db: Database, caller: Caller): Promise<boolean> {
  if (await spend(db, perMinute(caller.authorId, "refusals", PUBLIC_REFUSALS_PER_USER))) return false;
  return !(await spend(db, perMinute(caller.channelId, "channel-refusals", PUBLIC_REFUSALS_PER_CHANNEL)));
}
