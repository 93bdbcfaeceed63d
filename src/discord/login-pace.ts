import { type APIGatewayBotInfo, type Client, Routes } from "discord.js";

/**
 * Discord allows 1,000 logins a day, one for each shard, and resets the token of a bot that makes more. Its own
 * count covers every process and whatever restarts them. Once half are gone, the rest are spread over the day.
 */
export function loginDelayMs(info: APIGatewayBotInfo, shardCount = info.shards): number {
  const { total, remaining, reset_after: resetAfterMs } = info.session_start_limit;
  const startsLeft = Math.floor(remaining / shardCount);
  // With too few left, discord.js refuses to log in and says until when.
  if (2 * remaining >= total || startsLeft === 0) return 0;
  return Math.ceil(resetAfterMs / startsLeft);
}

/** If Discord cannot be asked, the login that follows fails too, and explains why. */
export function askLoginDelayMs(client: Client, token: string, shardCount?: number): Promise<number> {
  return client.rest
    .setToken(token)
    .get(Routes.gatewayBot())
    .then((info) => loginDelayMs(info as APIGatewayBotInfo, shardCount))
    .catch(() => 0);
}
