import { type SelectQueryBuilder, sql } from "kysely";
import type { Database, Tables } from "../db/schema.js";
import { type Limits, MINUTE_SECONDS } from "../settings/limits.js";
import type { Origin } from "./context.js";
import { COMPUTING } from "./lanes.js";
import { type Allowance, refund, spend } from "./rate-windows.js";

/** When a crowd will thin cannot be known. Most runs are over by then. */
const BUSY_RETRY_MS = 15_000;

/** Why new work is not taken now. */
export interface Refusal {
  readonly reason: "user_rate" | "server_rate" | "user_waiting" | "user_busy" | "server_busy" | "backlog";
  readonly limit: number;
  readonly retryAt: Date;
}

type Asker = Pick<Origin, "authorId" | "guildId">;

/** For a new run. Call it in the transaction that stores the run: its locks make the counts exact. */
export async function admit(db: Database, limits: Limits, asker: Asker): Promise<Refusal | undefined> {
  const perMinute = (ownerId: string, name: string, count: number): Allowance => ({
    ownerId,
    name,
    count,
    seconds: MINUTE_SECONDS,
  });
  const { authorId, guildId } = asker;
  const allowances = [perMinute(authorId, "runs", limits.userRunsPerMinute)];
  if (limits.memberRunsPerMinute !== undefined)
    allowances.push(perMinute(authorId, `runs-in-${guildId}`, limits.memberRunsPerMinute));
  if (guildId !== null) allowances.push(perMinute(guildId, "server-runs", limits.serverRunsPerMinute));
  const exhausted = await spend(db, ...allowances);
  const refusal: Refusal | undefined =
    exhausted === undefined
      ? await findCrowdingForRun(db, limits, asker)
      : {
          reason: exhausted.allowance.ownerId === authorId ? "user_rate" : "server_rate",
          limit: exhausted.allowance.count,
          retryAt: exhausted.retryAt,
        };
  // Otherwise one person's refused attempts would use up their server's allowance.
  if (refusal !== undefined) await refund(db, allowances);
  return refusal;
}

/** Whether there is room for one more thing to compute. Call it before that thing is stored as computing. */
export async function findCrowding(db: Database, limits: Limits, asker: Asker): Promise<Refusal | undefined> {
  return crowdingIn(await selectCounts(db, asker).executeTakeFirstOrThrow(), limits);
}

/** A new run may also come to wait for input, so it needs room there too. */
async function findCrowdingForRun(db: Database, limits: Limits, asker: Asker): Promise<Refusal | undefined> {
  const waiting = sql`from runs where author_id = ${asker.authorId} and state = 'waiting'`;
  const counts = await selectCounts(db, asker)
    .select([
      sql<number>`(select count(*) ${waiting})`.as("waiting"),
      sql<Date | null>`(select min(expires_at) ${waiting})`.as("firstExpiry"),
    ])
    .executeTakeFirstOrThrow();
  if (counts.waiting >= limits.userWaitingRuns && counts.firstExpiry !== null)
    return { reason: "user_waiting", limit: limits.userWaitingRuns, retryAt: counts.firstExpiry };
  return crowdingIn(counts, limits);
}

type Counts = Record<"user_busy" | "server_busy" | "backlog", number>;

function selectCounts(db: Database, asker: Asker): SelectQueryBuilder<Tables, never, Counts> {
  return db
    .selectFrom(COMPUTING.as("computing"))
    .select([
      sql<number>`count(*) filter (where author_id = ${asker.authorId})`.as("user_busy"),
      sql<number>`count(*) filter (where guild_id = ${asker.guildId})`.as("server_busy"),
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
  return full && { reason: full[0], limit: full[1], retryAt: new Date(Date.now() + BUSY_RETRY_MS) };
}

/** Two a minute is enough for a person to learn why nothing happens, and six for a channel. */
const PUBLIC_REFUSALS_PER_USER = 2;
const PUBLIC_REFUSALS_PER_CHANNEL = 6;

/** A refusal that everyone sees is a message too, so those are rationed. */
export async function mayRefuseInPublic(db: Database, origin: Origin): Promise<boolean> {
  const within = async (ownerId: string, name: string, count: number): Promise<boolean> =>
    (await spend(db, { ownerId, name, count, seconds: MINUTE_SECONDS })) === undefined;
  return (
    (await within(origin.authorId, "refusals", PUBLIC_REFUSALS_PER_USER)) &&
    (await within(origin.channelId, "channel-refusals", PUBLIC_REFUSALS_PER_CHANNEL))
  );
}
