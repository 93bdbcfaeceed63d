// By default discord.js keeps all that it sees. The bot needs only places and what computes permissions in them.
import {
  type CacheFactory,
  type Channel,
  type Client,
  Collection,
  GatewayDispatchEvents,
  type GatewayGuildCreateDispatchData,
  type GatewayReadyDispatchData,
  type Guild,
  type GuildMember,
  LimitedCollection,
  type Message,
  type ThreadMember,
  type User,
} from "discord.js";

/** discord.js cannot route an event, compute a permission or forget an archived thread without these managers' caches. */
const KEPT = [
  "GuildManager",
  "GuildChannelManager",
  "RoleManager",
  "ThreadManager",
  "PermissionOverwriteManager",
];

/**
 * Keeps a value only while its event is read. discord.js finds a message's author, member and replied-to message
 * through its caches, so a cache that kept nothing would not do.
 */
class FleetingCache<Value> extends Collection<string, Value> {
  override set(id: string, value: Value): this {
    if (!this.has(id) && !this.isKept(value)) setImmediate(() => this.delete(id));
    return super.set(id, value);
  }

  protected isKept(_value: Value): boolean {
    return false;
  }

  /** A filtered copy of the cache is an ordinary collection. */
  static override get [Symbol.species](): MapConstructor {
    return Collection;
  }
}

class PeopleCache extends FleetingCache<User | GuildMember | ThreadMember> {
  protected override isKept({ id, client }: User | GuildMember | ThreadMember): boolean {
    return id === client.user?.id;
  }
}

/** Every event in a DM names its channel again, so only a server's channels are kept. */
class ChannelCache extends FleetingCache<Channel> {
  protected override isKept(channel: Channel): boolean {
    return !channel.isDMBased();
  }
}

/** Even an empty cache takes about 200 bytes, and a channel has several, so channels share theirs where they can. */
export function leanCaches(): CacheFactory {
  const messages = new FleetingCache<Message>();
  const nothing = new LimitedCollection({ maxSize: 0 });
  const cacheFor = ({ name }: { readonly name: string }): Collection<unknown, unknown> => {
    if (KEPT.includes(name)) return new Collection();
    if (["UserManager", "GuildMemberManager", "ThreadMemberManager"].includes(name)) return new PeopleCache();
    if (name === "ChannelManager") return new ChannelCache();
    return name === "MessageManager" ? messages : nothing;
  };
  return cacheFor as CacheFactory;
}

/** After a login that could not resume, discord.js would keep the servers and channels that went away meanwhile. */
export function dropStalePlaces(client: Client): void {
  const dropChannels = (guild: Guild | undefined): void => {
    for (const id of guild?.channels.cache.keys() ?? []) client.channels.cache.delete(id);
  };
  client.ws.on(GatewayDispatchEvents.Ready, ({ guilds }: GatewayReadyDispatchData, shardId: number) => {
    const listedIds = new Set(guilds.map(({ id }) => id));
    for (const guild of client.guilds.cache.values()) {
      if (guild.shardId !== shardId || listedIds.has(guild.id)) continue;
      dropChannels(guild);
      client.guilds.cache.delete(guild.id);
    }
  });
  // discord.js reads this packet next, and adds the channels that are still there.
  client.ws.on(GatewayDispatchEvents.GuildCreate, ({ id, unavailable }: GatewayGuildCreateDispatchData) => {
    const guild = client.guilds.cache.get(id);
    if (guild?.available === false && !unavailable) dropChannels(guild);
  });
}
