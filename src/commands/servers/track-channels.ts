import { setTimeout as sleep } from "node:timers/promises";
import {
  type Client,
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayThreadDeleteDispatchData,
  RESTJSONErrorCodes,
  Routes,
} from "discord.js";
import type { Database } from "../../db/schema.js";
import { codeOf } from "../../errors.js";
import type { Log } from "../../log.js";
import type { Resource } from "../../resources.js";
import { loadChannelLists, removeFromList } from "../../servers/server-settings.js";
import { retry } from "../retry.js";

/** A login brings an event for every server. Events are gathered for this long, and then share one statement. */
const GATHER_MS = 100;
const RETRY_INTERVAL_MS = 1000;

interface Changes {
  readonly deletedIds: Set<string>;
  /** Whether a channel may have gone without an event of its own. */
  needsSearch: boolean;
}

/** Takes deleted channels off each server's list, since a list of nothing else would switch the bot off everywhere. */
export function trackChannels(client: Client, db: Database, log: Log): Resource {
  const closing = new AbortController();
  let gathered = new Map<string, Changes>();
  let last = Promise.resolve();
  const warn = (error: unknown): void =>
    log.warn({ error }, "could not update the lists of allowed channels");

  function gather(guildId: string | undefined, deletedId: string | undefined, needsSearch: boolean): void {
    if (guildId === undefined) return;
    // What is given up at a stop does no harm, since the next login searches every list.
    if (gathered.size === 0) last = last.then(applyGathered).catch(() => undefined);
    const changes = gathered.get(guildId) ?? { deletedIds: new Set(), needsSearch };
    gathered.set(guildId, changes);
    changes.needsSearch ||= needsSearch;
    if (deletedId !== undefined) changes.deletedIds.add(deletedId);
  }

  async function applyGathered(): Promise<void> {
    await sleep(GATHER_MS, undefined, { signal: closing.signal });
    const batch = gathered;
    gathered = new Map();
    await retry(() => apply(batch), RETRY_INTERVAL_MS, warn, closing.signal);
  }

  async function apply(batch: ReadonlyMap<string, Changes>): Promise<void> {
    for (const { guild_id: guildId, channel_ids: listed } of await loadChannelLists(db, [...batch.keys()])) {
      const changes = batch.get(guildId);
      const others = listed.filter((id) => !changes?.deletedIds.has(id));
      const found = changes?.needsSearch ? await findDeleted(client, guildId, others, closing.signal) : [];
      for (const id of listed.filter((each) => changes?.deletedIds.has(each) || found.includes(each)))
        await removeFromList(db, guildId, "channel_ids", id);
    }
  }

  type Deleted = Pick<GatewayThreadDeleteDispatchData, "id"> & { readonly guild_id?: string };
  const { GuildCreate, ChannelDelete, ThreadDelete } = GatewayDispatchEvents;
  client.ws.on(GuildCreate, ({ id }: GatewayGuildCreateDispatchData) => gather(id, undefined, true));
  // A channel takes its threads with it.
  client.ws.on(ChannelDelete, ({ id, guild_id }: Deleted) => gather(guild_id, id, true));
  client.ws.on(ThreadDelete, ({ id, guild_id }: Deleted) => gather(guild_id, id, false));
  return {
    close: () => {
      closing.abort();
      return last;
    },
  };
}

/**
 * The gateway leaves out archived and private threads, so Discord is asked about a channel that it did not list. The
 * search ends at the first that may still exist. A list therefore costs one request, and one for each id that it loses.
 */
async function findDeleted(
  client: Client,
  guildId: string,
  channelIds: readonly string[],
  signal: AbortSignal,
): Promise<string[]> {
  const guild = client.guilds.cache.get(guildId);
  if (!guild?.available) return [];
  const deletedIds: string[] = [];
  for (const id of channelIds.filter((each) => !guild.channels.cache.has(each))) {
    const isDeleted = await client.rest.get(Routes.channel(id), { signal }).then(
      () => false,
      (error: unknown) => codeOf(error) === RESTJSONErrorCodes.UnknownChannel,
    );
    if (!isDeleted) break;
    deletedIds.push(id);
  }
  return deletedIds;
}
