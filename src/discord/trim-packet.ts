// discord.js caches every field of a server, a channel and a role. Names, topics and pictures are of no use to the
// bot, so they are taken out of each packet before discord.js reads it.
import {
  ChannelType,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  type GatewayGuildCreateDispatchData,
} from "discord.js";

const SERVER_FIELDS = ["id", "unavailable", "owner_id", "joined_at", "members"];
const ROLE_FIELDS = ["id", "permissions", "managed", "tags"];
const CHANNEL_FIELDS = [
  "id",
  "type",
  "guild_id",
  "parent_id",
  "last_message_id",
  "permission_overwrites",
  "rate_limit_per_user",
  "thread_metadata",
  "member",
  "newly_created",
];

export function trimPacket(packet: GatewayDispatchPayload): void {
  switch (packet.t) {
    case Event.GuildCreate:
    case Event.GuildUpdate:
      packet.d = trimServer(packet.d);
      break;
    case Event.GuildRoleCreate:
    case Event.GuildRoleUpdate:
      packet.d.role = pick(packet.d.role, ROLE_FIELDS);
      break;
    case Event.ChannelCreate:
    case Event.ChannelUpdate:
    case Event.ThreadCreate:
    case Event.ThreadUpdate:
      packet.d = trimChannel(packet.d);
      break;
    case Event.ThreadListSync:
      packet.d.threads = packet.d.threads.map(trimChannel);
      break;
    case Event.InteractionCreate:
      if (packet.d.guild_id && packet.d.channel) packet.d.channel = trimChannel(packet.d.channel);
      break;
    default:
  }
}

function trimServer<Server extends Partial<GatewayGuildCreateDispatchData>>(server: Server): Server {
  return {
    ...pick(server, SERVER_FIELDS),
    // Nothing is said in a category, and each of its channels has a copy of its permissions.
    channels: server.channels?.filter(({ type }) => type !== ChannelType.GuildCategory).map(trimChannel),
    threads: server.threads?.map(trimChannel),
    roles: server.roles?.map((role) => pick(role, ROLE_FIELDS)),
  };
}

function trimChannel<Channel extends object>(channel: Channel): Channel {
  return pick(channel, CHANNEL_FIELDS);
}

/** The result keeps its type, because discord.js checks for each field before it reads it. */
function pick<Data extends object>(data: Data, fields: readonly string[]): Data {
  return Object.fromEntries(Object.entries(data).filter(([field]) => fields.includes(field))) as Data;
}
