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
import { inBatches } from "../batches.js";

interface Change {
  readonly guildId: string | undefined;
  readonly deletedId?: string;
  /** Whether a channel may have gone without an event of its own. */
  readonly needsSearch: boolean;
}

/** Takes deleted channels off each server's list, since a list of nothing else would switch the bot off everywhere. */
export function trackChannels(client: Client, db: Database, log: Log): Resource {
  async function apply(batch: readonly Change[], signal: AbortSignal): Promise<void> {
    const deletedIds = new Set(batch.map(({ deletedId }) => deletedId));
    const searchedIds = new Set(batch.filter(({ needsSearch }) => needsSearch).map(({ guildId }) => guildId));
    const guildIds = batch.flatMap(({ guildId }) => guildId ?? []);
    for (const { guild_id: guildId, channel_ids: listed } of await loadChannelLists(db, guildIds)) {
      const others = listed.filter((id) => !deletedIds.has(id));
      const found = searchedIds.has(guildId) ? await findDeleted(client, guildId, others, signal) : [];
      for (const id of listed.filter((each) => deletedIds.has(each) || found.includes(each)))
        await removeFromList(db, guildId, "channel_ids", id);
    }
  }

  // What is given up at a stop does no harm, since the next login searches every list.
  const changes = inBatches(apply, (error) =>
    log.warn({ error }, "could not update the lists of allowed channels"),
  );
  type Deleted = Pick<GatewayThreadDeleteDispatchData, "id"> & { readonly guild_id?: string };
  const { GuildCreate, ChannelDelete, ThreadDelete } = GatewayDispatchEvents;
  client.ws.on(GuildCreate, ({ id }: GatewayGuildCreateDispatchData) =>
    changes.add({ guildId: id, needsSearch: true }),
  );
  // A channel takes its threads with it.
  client.ws.on(ChannelDelete, ({ id, guild_id }: Deleted) =>
    changes.add({ guildId: guild_id, deletedId: id, needsSearch: true }),
  );
  client.ws.on(ThreadDelete, ({ id, guild_id }: Deleted) =>
    changes.add({ guildId: guild_id, deletedId: id, needsSearch: false }),
  );
  return changes;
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
