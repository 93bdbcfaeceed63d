import { setTimeout as sleep } from "node:timers/promises";
import {
  type APIGatewayBotInfo,
  type Client,
  Events,
  type IIdentifyThrottler,
  Routes,
  SimpleIdentifyThrottler,
} from "discord.js";
import { answerWithin } from "../monitoring/probe.js";

/** A shard that has lost its session does not wait longer than this to learn how many logins are left. */
const ASK_TIMEOUT_MS = 5000;

/**
 * Discord allows 1,000 logins a day, where each shard counts as one, and resets the token of a bot that makes more. The
 * count in `info` is Discord's own, so it covers every process and every restart. Once half of the logins are used,
 * this delay spreads the rest over the day.
 */
export function loginDelayMs(info: APIGatewayBotInfo, shardCount = info.shards): number {
  const { total, remaining, reset_after: resetAfterMs } = info.session_start_limit;
  const startsLeft = Math.floor(remaining / shardCount);
  // With too few logins left, discord.js itself refuses to log in, and says until when.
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

/**
 * Paces the logins of a bot that is already running. Left alone, discord.js logs in again every five seconds for as
 * long as Discord keeps ending the session, which would get the token reset within two hours.
 */
export function paceLogins(client: Client, maxConcurrency: number): IIdentifyThrottler {
  const inTurn = new SimpleIdentifyThrottler(maxConcurrency);
  const lastLoginAtMs = new Map<number, number>();

  /** The delay counts from the shard's last login, so one that has been connected for long does not wait. */
  async function delayMsSince(lastMs: number): Promise<number> {
    const asking = client.rest.get(Routes.gatewayBot()) as Promise<APIGatewayBotInfo>;
    const info = await answerWithin(ASK_TIMEOUT_MS, asking, undefined);
    if (info === undefined) return 0;
    const { remaining, reset_after: resetAfterMs } = info.session_start_limit;
    const shardCount = client.options.shardCount ?? info.shards;
    return remaining < shardCount ? resetAfterMs : lastMs + loginDelayMs(info, shardCount) - Date.now();
  }

  return {
    async waitForIdentify(shardId, signal): Promise<void> {
      const lastMs = lastLoginAtMs.get(shardId);
      const delayMs = lastMs === undefined ? 0 : await delayMsSince(lastMs);
      if (delayMs > 0) {
        const wait = `${Math.ceil(delayMs / 1000)} s`;
        client.emit(Events.Warn, `over half of today's logins are used, so shard ${shardId} waits ${wait}`);
        await sleep(delayMs, undefined, { signal });
      }
      await inTurn.waitForIdentify(shardId, signal);
      lastLoginAtMs.set(shardId, Date.now());
    },
  };
}
