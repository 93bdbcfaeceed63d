import {
  type Client,
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayGuildDeleteDispatchData,
  type GatewayReadyDispatchData,
  ShardClientUtil,
} from "discord.js";
import { reconcileMemberships, recordArrivals } from "../../all-features/forget.js";
import type { Database } from "../../db/schema.js";
import { isConnected } from "../../discord/client.js";
import type { Log } from "../../log.js";
import type { Resource } from "../../resources.js";
import { confirmMemberships, recordDepartures, sightingOf } from "../../servers/memberships.js";
import { retry } from "../retry.js";
import { trackChannels } from "./track-channels.js";

const RETRY_INTERVAL_MS = 1000;
/** A server's data is deleted only once the bot has confirmed that it is still out, so at most this much late. */
const CONFIRM_INTERVAL_MS = 60 * 60_000;

/**
 * Records which servers the bot is in, and which of their allowed channels still exist. It reads the gateway's own
 * events, since discord.js keeps a server that removed the bot while it was disconnected, and so misses a return.
 */
export function trackMemberships(client: Client, db: Database, log: Log): Resource {
  const closing = new AbortController();
  let botId = client.user?.id ?? "";
  const warn = (error: unknown): void => log.warn({ error }, "could not record which servers the bot is in");

  /** Keeps the events in order. Otherwise an old list could count the bot out of a server that has since added it. */
  function enqueue(action: () => Promise<void>): void {
    if (closing.signal.aborted) return;
    const sighting = sightingOf(botId);
    // An action that is given up at a stop does no harm, since the next login lists the servers again.
    sighting.recorded = sighting.recorded.then(() =>
      retry(action, RETRY_INTERVAL_MS, warn, closing.signal).catch(() => undefined),
    );
  }

  // Each new gateway session lists the bot's servers, which reveals the removals that no event reported.
  client.ws.on(GatewayDispatchEvents.Ready, ({ user, guilds }: GatewayReadyDispatchData, shardId: number) => {
    botId = user.id;
    const isOnShard = (id: string): boolean =>
      ShardClientUtil.shardIdForGuildId(id, client.options.shardCount ?? 1) === shardId;
    const [seen, listed] = [sightingOf(botId).guildIds, guilds.map(({ id }) => id)];
    for (const id of seen) if (isOnShard(id)) seen.delete(id);
    for (const id of listed) seen.add(id);
    enqueue(() => reconcileMemberships(db, botId, listed, isOnShard));
  });
  client.ws.on(GatewayDispatchEvents.GuildCreate, ({ id }: GatewayGuildCreateDispatchData) => {
    const seen = sightingOf(botId).guildIds;
    if (seen.has(id)) return;
    seen.add(id);
    enqueue(() => recordArrivals(db, botId, [id]));
  });
  client.ws.on(GatewayDispatchEvents.GuildDelete, ({ id, unavailable }: GatewayGuildDeleteDispatchData) => {
    if (unavailable) return;
    sightingOf(botId).guildIds.delete(id);
    enqueue(() => recordDepartures(db, botId, [id]));
  });
  const confirming = setInterval(() => {
    if (isConnected(client)) enqueue(() => confirmMemberships(db, botId));
  }, CONFIRM_INTERVAL_MS).unref();
  const channels = trackChannels(client, db, log);
  return {
    close: async () => {
      closing.abort();
      clearInterval(confirming);
      await Promise.all([sightingOf(botId).recorded, channels.close()]);
    },
  };
}
