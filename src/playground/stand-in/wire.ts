// These functions put the stand-in's data into the shapes of Discord's API, with the fields that discord.js reads.
import {
  ChannelType,
  InteractionType,
  MessageFlags,
  MessageType,
  OverwriteType,
} from "discord-api-types/v10";
import { getMimeType } from "hono/utils/mime";
import { fileShownAt, fileUrl, isSpoiler, listedFiles } from "./attachments.js";
import { type Channel, isSecret, isThread } from "./channel.js";
import type { Chat } from "./chat.js";
import { createGuild, EVERYONE_PERMISSIONS, type Guild, positionOf, type Role, roleIdsOf } from "./guilds.js";
import { BOT, GUILD_ID } from "./ids.js";
import type { AnsweredInteraction, Attachment, Message, User } from "./model.js";
import type { Embed } from "./schemas.js";

/** This is `IS_SPOILER` among an attachment's flags. */
const SPOILER_FLAG = 1 << 3;
const JOINED_AT = new Date(0).toISOString();
/** The servers' owner is none of the people, so that everybody's permissions come from roles alone. */
const OWNER_ID = "1100000000000000009";
const BARE_GUILD = createGuild({ id: GUILD_ID });

export function wireUser({ id, name, isBot }: User): object {
  return { id, username: name, discriminator: "0", global_name: null, avatar: null, bot: isBot };
}

/** Messages and resolved options describe a member without the `user` field. */
export function wireMembership(user: User, guild: Guild): object {
  return { roles: roleIdsOf(guild, user), joined_at: JOINED_AT, flags: 0 };
}

export function wireMember(user: User, guild: Guild = BARE_GUILD): object {
  return { user: wireUser(user), ...wireMembership(user, guild) };
}

export function wireRole(role: Role, guild: Guild): object {
  const { id, name, permissions, manager, isMentionable = false } = role;
  const colors = { primary_color: 0, secondary_color: null, tertiary_color: null };
  return {
    id,
    name,
    permissions: String(permissions),
    position: positionOf(role, guild),
    colors,
    mentionable: isMentionable,
    managed: manager !== undefined,
    ...(manager && { tags: manager === "bot" ? { bot_id: BOT.id } : { premium_subscriber: null } }),
  };
}

export function guildIdOf({ guildId }: Channel): { guild_id?: string } {
  return guildId === undefined ? {} : { guild_id: guildId };
}

export function wireChannel(channel: Channel): object {
  const { id, name, type, threadState, botPermissions, recipient } = channel;
  if (type === ChannelType.DM) return { id, type, ...(recipient && { recipients: [wireUser(recipient)] }) };
  const common = { id, name, type, rate_limit_per_user: channel.slowModeSeconds, ...guildIdOf(channel) };
  if (type === ChannelType.GroupDM) return common;
  if (type === ChannelType.GuildText) {
    const [allow, deny] = [botPermissions, EVERYONE_PERMISSIONS & ~botPermissions].map(String);
    const forRoles = channel.roleOverwrites?.map((each) => ({ ...each, type: OverwriteType.Role })) ?? [];
    return {
      ...common,
      permission_overwrites: [{ id: BOT.id, type: OverwriteType.Member, allow, deny }, ...forRoles],
    };
  }
  const metadata = {
    archived: threadState !== "open",
    locked: threadState === "locked",
    archive_timestamp: JOINED_AT,
  };
  const member = channel.hasBotJoined ? wireBotInThread(channel) : undefined;
  return { ...common, parent_id: channel.parentId, thread_metadata: metadata, member };
}

export function wireBotInThread({ id }: Channel): object {
  return { id, user_id: BOT.id, join_timestamp: JOINED_AT, flags: 0 };
}

export function wireGuild(channels: readonly Channel[], guild: Guild = BARE_GUILD): object {
  const known = channels.filter((channel) => channel.guildId === guild.id && !isSecret(channel));
  return {
    id: guild.id,
    name: guild.name,
    owner_id: OWNER_ID,
    unavailable: false,
    joined_at: JOINED_AT,
    channels: known.filter(({ type }) => !isThread(type)).map(wireChannel),
    // Discord leaves out archived threads, and every locked thread here is archived.
    threads: known
      .filter(({ type, threadState }) => isThread(type) && threadState === "open")
      .map(wireChannel),
    members: [wireMember(BOT, guild)],
    roles: [...guild.roles.values()].map((role) => wireRole(role, guild)),
  };
}

export function wireAttachment(file: Attachment, fileOrigin: string): object {
  const url = fileUrl(fileOrigin, file);
  return {
    id: file.id,
    filename: file.name,
    size: file.sizeBytes,
    url,
    proxy_url: url,
    content_type: getMimeType(file.name),
    description: file.description,
    ...(isSpoiler(file) && { flags: SPOILER_FLAG }),
  };
}

export function wireMessage(message: Message, repliedTo?: Message, fileOrigin = ""): object {
  const { id, channelId, replyToId, editedAtMs, attachments, interaction } = message;
  const embeds = message.hidesEmbeds ? [] : message.embeds;
  return {
    id,
    channel_id: channelId,
    type: messageTypeOf(message),
    author: wireUser(message.author),
    content: message.content,
    timestamp: new Date(message.createdAtMs).toISOString(),
    edited_timestamp: editedAtMs === undefined ? null : new Date(editedAtMs).toISOString(),
    mentions: message.pings.includes(BOT.id) ? [wireUser(BOT)] : [],
    mention_roles: message.pings.filter((pinged) => message.content.includes(`<@&${pinged}>`)),
    mention_everyone: message.pings.includes("everyone"),
    attachments: listedFiles(message).map((file) => wireAttachment(file, fileOrigin)),
    embeds: embeds.map((embed) => wireEmbed(embed, attachments, fileOrigin)),
    components: message.rows,
    pinned: message.isPinned === true,
    tts: false,
    flags:
      (interaction?.isPrivate ? MessageFlags.Ephemeral : 0) |
      (message.isLoading ? MessageFlags.Loading : 0) |
      (message.hidesEmbeds ? MessageFlags.SuppressEmbeds : 0),
    nonce: message.nonce,
    ...(message.isFromWebhook && { webhook_id: message.author.id, application_id: message.webhookOwnerId }),
    ...(interaction !== undefined && wireInteraction(interaction, id)),
    ...(replyToId !== undefined && {
      message_reference: { type: 0, message_id: replyToId, channel_id: channelId },
    }),
    ...(repliedTo !== undefined && { referenced_message: wireMessage(repliedTo, undefined, fileOrigin) }),
  };
}

function messageTypeOf({ interaction, replyToId }: Message): MessageType {
  if (interaction?.commandName === undefined)
    return replyToId === undefined ? MessageType.Default : MessageType.Reply;
  return interaction.isFromMenu ? MessageType.ContextMenuCommand : MessageType.ChatInputCommand;
}

function wireInteraction(
  { id, type = InteractionType.ApplicationCommand, user, owners = {} }: AnsweredInteraction,
  messageId: string,
): object {
  const metadata = {
    id: id ?? messageId,
    type,
    user: wireUser(user),
    authorizing_integration_owners: owners,
  };
  return { application_id: BOT.id, webhook_id: BOT.id, interaction_metadata: metadata };
}

function wireEmbed(embed: Embed, files: readonly Attachment[], fileOrigin: string): object {
  const resolve = (picture: Embed["image"]): Embed["image"] => {
    const file = fileShownAt(picture?.url, files);
    return file === undefined ? picture : { url: fileUrl(fileOrigin, file) };
  };
  return { type: "rich", ...embed, image: resolve(embed.image), thumbnail: resolve(embed.thumbnail) };
}

/** Without the Message Content intent, the bot gets a server's messages blank unless it wrote them or is pinged. */
export function messageForBot(chat: Chat, message: Message, readsAll: boolean): object {
  const isInGuild = chat.channel(message.channelId).guildId !== undefined;
  const seen = (each: Message): Message =>
    readsAll || !isInGuild || each.author.id === BOT.id || each.pings.includes(BOT.id)
      ? each
      : { ...each, content: "", rows: [], embeds: [], attachments: [] };
  const repliedTo = chat.messages.get(message.replyToId ?? "");
  return {
    // A null is Discord's sign that the replied-to message is gone. The next line replaces it if the message exists.
    ...(message.replyToId !== undefined && { referenced_message: null }),
    ...wireMessage(seen(message), repliedTo && seen(repliedTo), chat.files.origin),
    mentions: [...new Set(message.pings)].flatMap((id) => chat.users.get(id) ?? []).map(wireUser),
  };
}
