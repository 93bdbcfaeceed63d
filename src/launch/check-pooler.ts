import { hasOwnSessions } from "../db/pooler.js";
import { UserError } from "../errors.js";
import type { Log } from "../log.js";
import type { Settings } from "../settings/settings.js";
import type { Role } from "./role.js";

/** Refuses a pooler in transaction mode if these settings use anything that belongs to a database session. */
export async function checkPooler(settings: Settings, log: Log, role: Role | "all" = "all"): Promise<void> {
  const need = needForSessions(settings, role);
  const { databaseUrl } = settings;
  if (databaseUrl === undefined || need === undefined || (await hasOwnSessions(databaseUrl, log))) return;
  throw new UserError(
    `DATABASE_URL leads to a connection pooler in transaction mode, but ${need}, ` +
      "so set the pooler's pool_mode to session, or connect straight to PostgreSQL.",
  );
}

function needForSessions(
  { discordToken, redisUrl, shards }: Settings,
  role: Role | "all",
): string | undefined {
  if (role !== "worker" && discordToken === undefined) return "the playground needs a session of its own";
  if (role !== "worker" && shards !== undefined && shards.ids.length < shards.count)
    return "a bot that is split over processes needs session locks";
  return redisUrl === undefined ? "without REDIS_URL the queues need sessions of their own" : undefined;
}
