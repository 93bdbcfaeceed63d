// The stand-in's data in the shapes of Discord's API, with the fields that discord.js reads.
import { ChannelType, MessageFlags, MessageType } from "discord-api-types/v10";
import { type Channel, INVITED_PERMISSIONS } from "./channel.js";
import { BOT, BOT_ROLE_ID, GUILD_ID } from "./ids.js";
import type { Message, User } from "./model.js";

const JOINED_AT = new Date(0).toISOString();

export function wireUser({ id, name, isBot }: User): object {
  return { id, username: name, discriminator: "0", global_name: null, avatar: null, bot: isBot };
}

export function wireMember(user: User): object {
  return { user: wireUser(user), roles: user.isBot ? [BOT_ROLE_ID] : [], joined_at: JOINED_AT, flags: 0 };
}

export function guildIdOf({ type }: Channel): { guild_id?: string } {
  return type === ChannelType.DM ? {} : { guild_id: GUILD_ID };
}

export function wireChannel(channel: Channel): object {
  const { id, name, type, threadState } = channel;
  const metadata = {
    archived: threadState !== "open",
    locked: threadState === "locked",
    archive_timestamp: JOINED_AT,
  };
  return {
    id,
    name,
    type,
    ...guildIdOf(channel),
    ...(type === ChannelType.PublicThread && { thread_metadata: metadata }),
  };
}

export function wireGuild(channels: readonly Channel[]): object {
  const ofType = (wanted: ChannelType): object[] =>
    channels.filter(({ type }) => type === wanted).map(wireChannel);
  return {
    id: GUILD_ID,
    name: "Playground",
    joined_at: JOINED_AT,
    channels: ofType(ChannelType.GuildText),
    threads: ofType(ChannelType.PublicThread),
    members: [wireMember(BOT)],
    roles: [
      { id: GUILD_ID, name: "@everyone", permissions: "0" },
      { id: BOT_ROLE_ID, name: BOT.name, permissions: String(INVITED_PERMISSIONS), tags: { bot_id: BOT.id } },
    ],
  };
}

export function wireMessage(message: Message, repliedTo?: Message): object {
  const { id, channelId, replyToId, editedAtMs } = message;
  return {
    id,
    channel_id: channelId,
    type: replyToId === undefined ? MessageType.Default : MessageType.Reply,
    author: wireUser(message.author),
    content: message.content,
    timestamp: new Date(message.createdAtMs).toISOString(),
    edited_timestamp: editedAtMs === undefined ? null : new Date(editedAtMs).toISOString(),
    mentions: message.pings.includes(BOT.id) ? [wireUser(BOT)] : [],
    mention_roles: message.pings.filter((pinged) => pinged === BOT_ROLE_ID),
    mention_everyone: message.pings.includes("everyone"),
    attachments: message.attachments.map((file) => ({
      id: file.id,
      filename: file.name,
      size: file.sizeBytes,
    })),
    embeds: message.embeds,
    components: message.rows,
    flags: message.interaction?.isPrivate ? MessageFlags.Ephemeral : 0,
    nonce: message.nonce,
    ...(replyToId !== undefined && {
      message_reference: { type: 0, message_id: replyToId, channel_id: channelId },
    }),
    ...(repliedTo !== undefined && { referenced_message: wireMessage(repliedTo) }),
  };
}
