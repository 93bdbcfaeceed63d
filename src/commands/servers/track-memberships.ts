import {
  type Client,
  Events,
  GatewayDispatchEvents,
  type GatewayReadyDispatchData,
  ShardClientUtil,
} from "discord.js";
import { forgetServer, reconcileMemberships } from "../../all-features/forget.js";
import type { Database } from "../../db/schema.js";
import type { Log } from "../../log.js";
import { recordMemberships } from "../../servers/memberships.js";
import { retry } from "../retry.js";

const RETRY_INTERVAL_MS = 1000;

/** Records which servers the bot is in, and forgets each server that removes the bot. */
export function trackMemberships(client: Client, db: Database, log: Log): { close(): Promise<void> } {
  const closing = new AbortController();
  let last = Promise.resolve();
  const warn = (error: unknown): void => log.warn({ error }, "could not record which servers the bot is in");

  /** Keeps the events in order. Otherwise an old list could make the bot forget a server that has since added it. */
  function enqueue(action: () => Promise<void>): void {
    if (closing.signal.aborted) return;
    // An action that is given up at a stop does no harm, since the next login lists the servers again.
    last = last.then(() => retry(action, RETRY_INTERVAL_MS, warn, closing.signal).catch(() => undefined));
  }

  // Each new gateway session lists the bot's servers, which reveals the removals that no event reported.
  client.ws.on(GatewayDispatchEvents.Ready, ({ user, guilds }: GatewayReadyDispatchData, shardId: number) => {
    const isOnShard = (id: string): boolean =>
      ShardClientUtil.shardIdForGuildId(id, client.options.shardCount ?? 1) === shardId;
    const guildIds = guilds.map(({ id }) => id);
    enqueue(() => reconcileMemberships(db, user.id, guildIds, isOnShard));
  });
  client.on(Events.GuildCreate, ({ id, client: { user } }) =>
    enqueue(() => recordMemberships(db, user.id, [id])),
  );
  client.on(Events.GuildDelete, ({ id }) => enqueue(() => forgetServer(db, id)));
  return {
    close: () => {
      closing.abort();
      return last;
    },
  };
}
