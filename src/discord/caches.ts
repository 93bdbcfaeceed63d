// By default discord.js keeps all that it sees. The bot needs only places and what computes permissions in them.
import {
  type CacheFactory,
  Collection,
  type GuildMember,
  LimitedCollection,
  type Message,
  type ThreadMember,
  type User,
} from "discord.js";

/** discord.js cannot route an event or compute a permission without these managers' caches. */
const KEPT = [
  "GuildManager",
  "ChannelManager",
  "GuildChannelManager",
  "RoleManager",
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

/** Even an empty cache takes about 200 bytes, and a channel has several, so channels share theirs where they can. */
export function leanCaches(): CacheFactory {
  const messages = new FleetingCache<Message>();
  const nothing = new LimitedCollection({ maxSize: 0 });
  const cacheFor = ({ name }: { readonly name: string }): Collection<unknown, unknown> => {
    if (KEPT.includes(name)) return new Collection();
    if (["UserManager", "GuildMemberManager", "ThreadMemberManager"].includes(name)) return new PeopleCache();
    return name === "MessageManager" ? messages : nothing;
  };
  return cacheFor as CacheFactory;
}
