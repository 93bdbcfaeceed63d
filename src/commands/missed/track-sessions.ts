import {
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayReadyDispatchData,
  ShardClientUtil,
} from "discord.js";
import type { Wait } from "../../all-features/waits.js";
import { CatchUp, type LiveEvent } from "./catch-up.js";
import type { Listener } from "./gap.js";

export interface Sessions {
  /** Call this when an event arrives. It gives the wait that the event's handler must start with, and may retry. */
  catchUpFor(event: LiveEvent): () => Promise<void>;
  close(): Promise<void>;
}

/** Starts a catch-up for each new gateway session. A resumed session needs none, since Discord replays its events. */
export function trackSessions(listener: Listener, onWait: (wait: Wait) => void): Sessions {
  const { client } = listener;
  const byShard = new Map<number, CatchUp>();
  let isClosed = false;
  // Discord sends DMs to the first shard.
  const shardOf = (guildId: string | null): number =>
    guildId === null ? 0 : ShardClientUtil.shardIdForGuildId(guildId, client.options.shardCount ?? 1);

  client.ws.on(GatewayDispatchEvents.Ready, ({ user }: GatewayReadyDispatchData, shardId: number) => {
    if (isClosed) return;
    const covers = (guildId: string | null): boolean => shardOf(guildId) === shardId;
    const catchUp = new CatchUp(listener, { botId: user.id, covers, onWait });
    void byShard.get(shardId)?.close();
    byShard.set(shardId, catchUp);
    catchUp.readServer(null);
  });
  // A server is read once it has arrived, because only then are the bot's permissions there known.
  client.ws.on(GatewayDispatchEvents.GuildCreate, ({ id, unavailable }: GatewayGuildCreateDispatchData) => {
    if (!unavailable && !isClosed) byShard.get(shardOf(id))?.readServer(id);
  });

  return {
    catchUpFor(event): () => Promise<void> {
      const catchUp = byShard.get(shardOf(event.guildId));
      return async () => catchUp?.before(event);
    },
    async close(): Promise<void> {
      isClosed = true;
      await Promise.all([...byShard.values()].map((catchUp) => catchUp.close()));
    },
  };
}
