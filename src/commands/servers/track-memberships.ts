import { setTimeout as sleep } from "node:timers/promises";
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

const RETRY_INTERVAL_MS = 1000;

/** Records which servers the bot is in, and forgets those that remove it, until it is closed. */
export function trackMemberships(client: Client, db: Database, log: Log): { close(): Promise<void> } {
  let isClosed = false;
  let last = Promise.resolve();

  /** In order, or a late list would have a server forgotten that has since added the bot. */
  function enqueue(action: () => Promise<void>): void {
    if (!isClosed) last = last.then(() => persevere(action));
  }

  /** What is given up at a stop is put right by the next login. */
  async function persevere(action: () => Promise<void>): Promise<void> {
    do {
      try {
        return await action();
      } catch (error) {
        log.warn({ error }, "could not record which servers the bot is in");
        await sleep(RETRY_INTERVAL_MS);
      }
    } while (!isClosed);
  }

  // Every new session lists its servers, which shows the removals that no event told of.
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
      isClosed = true;
      return last;
    },
  };
}
