import { EventEmitter } from "node:events";
import { ChannelType, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError } from "./api-error.js";
import { type Channel, checkVisible, INVITED_PERMISSIONS, isThread } from "./channel.js";
import { type Guild, Guilds } from "./guilds.js";
import { BOT, GUILD_ID, nextId } from "./ids.js";
import type { Message, User } from "./model.js";

interface ChatEvents {
  channel: [Channel];
  channelChanged: [Channel];
  channelDeleted: [Channel];
  /** The bot was added to the thread, or removed from it. */
  threadMembership: [Channel];
  created: [Message];
  edited: [Message];
  /** Several messages in one event are a bulk delete, which is always within one channel. */
  deleted: [readonly Message[]];
}

/** Holds the servers, channels and people that messages belong to. */
export class Places extends EventEmitter<ChatEvents> {
  readonly guilds = new Guilds();
  readonly channels = new Map<string, Channel>();
  readonly users = new Map<string, User>([[BOT.id, BOT]]);
  private readonly dmsByUserId = new Map<string, Channel>();

  /** A channel goes in the first server unless `fields` names another. A thread with no parent is given one. */
  addChannel(fields: Partial<Channel>): Channel {
    const { type = ChannelType.GuildText, recipient } = fields;
    const parent = isThread(type) ? this.parentFor(fields) : undefined;
    const isInGuild = type !== ChannelType.DM && type !== ChannelType.GroupDM;
    const channel: Channel = {
      id: nextId(),
      name: "general",
      botPermissions: parent?.botPermissions ?? INVITED_PERMISSIONS,
      blockedWords: parent?.blockedWords ?? [],
      threadState: "open",
      ...fields,
      type,
      guildId: isInGuild ? (parent?.guildId ?? fields.guildId ?? GUILD_ID) : undefined,
      parentId: parent?.id,
    };
    this.channels.set(channel.id, channel);
    if (recipient !== undefined) this.dmsByUserId.set(recipient.id, channel);
    this.emit("channel", channel);
    return channel;
  }

  /** Changes a channel and tells the bot. Setting a field directly does not tell the bot. */
  changeChannel(
    channel: Channel,
    changes: Partial<Pick<Channel, "botPermissions" | "blockedWords" | "threadState">>,
  ): void {
    this.emit("channelChanged", Object.assign(channel, changes));
  }

  setBotJoined(thread: Channel, hasBotJoined: boolean): void {
    this.emit("threadMembership", Object.assign(thread, { hasBotJoined }));
  }

  /** Discord sends no event for the messages of a deleted channel, nor for its threads, which go with it. */
  deleteChannel(channel: Channel): void {
    for (const { id, parentId } of this.channels.values())
      if (id === channel.id || parentId === channel.id) this.channels.delete(id);
    this.emit("channelDeleted", channel);
  }

  channel(id: string): Channel {
    const channel = this.channels.get(id);
    if (channel === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownChannel);
    return channel;
  }

  /** Finds a channel for a request with the bot's token, and refuses if the bot cannot see the channel. */
  botChannel(id: string): Channel {
    const channel = this.channel(id);
    if (!this.hasBot(channel)) throw new ApiError(403, RESTJSONErrorCodes.MissingAccess);
    checkVisible(channel);
    return channel;
  }

  dmWith(recipient: User): Channel {
    return this.dmsByUserId.get(recipient.id) ?? this.addChannel({ type: ChannelType.DM, recipient });
  }

  guildOf({ guildId }: Channel): Guild | undefined {
    return guildId === undefined ? undefined : this.guilds.get(guildId);
  }

  hasBot(channel: Channel): boolean {
    return channel.type !== ChannelType.GroupDM && this.guildOf(channel)?.botState !== "absent";
  }

  addUser(user: User): User {
    this.users.set(user.id, user);
    return user;
  }

  user(id: string): User {
    const user = this.users.get(id);
    if (user === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownUser);
    return user;
  }

  private parentFor({ parentId, guildId, botPermissions = INVITED_PERMISSIONS }: Partial<Channel>): Channel {
    return parentId === undefined ? this.addChannel({ guildId, botPermissions }) : this.channel(parentId);
  }
}
