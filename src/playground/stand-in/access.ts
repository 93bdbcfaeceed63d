// These functions say where a command may be used and by whom, and what an interaction says about its place.
import {
  ChannelType,
  InteractionContextType as Context,
  ApplicationIntegrationType as Install,
  PermissionFlagsBits,
} from "discord-api-types/v10";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import type { Command } from "./command-schemas.js";
import { permissionsOf } from "./guilds.js";
import type { User } from "./model.js";
import { MAX_FILE_BYTES } from "./schemas.js";
import { guildIdOf, wireChannel, wireMember, wireUser } from "./wire.js";

const { AttachFiles, EmbedLinks, MentionEveryone, UseExternalEmojis, Administrator } = PermissionFlagsBits;
const GUEST_PERMISSIONS = AttachFiles | EmbedLinks | MentionEveryone;
const LOCALE = "en-US";

export function contextOf({ type }: Channel): Context {
  if (type === ChannelType.DM) return Context.BotDM;
  return type === ChannelType.GroupDM ? Context.PrivateChannel : Context.Guild;
}

export function isOfferedIn(chat: Chat, channel: Channel, command: Command): boolean {
  const context = contextOf(channel);
  const isInContext =
    command.contexts?.includes(context) ?? (context === Context.Guild || command.dm_permission !== false);
  return isInContext && installsFor(chat, channel, command).length > 0;
}

export function isOfferedTo(chat: Chat, channel: Channel, command: Command, user: User): boolean {
  const guild = chat.guildOf(channel);
  if (guild === undefined || typeof command.default_member_permissions !== "string") return true;
  // To Discord, a command whose permissions are "0" is for administrators only.
  const needed = BigInt(command.default_member_permissions) || Administrator;
  return (permissionsOf(guild, user) & needed) === needed;
}

/** Says who installed the app, for each way it is installed here. Everybody has it on their own account. */
export function ownersFor(
  chat: Chat,
  channel: Channel,
  user: User,
  command?: Command,
): Record<number, string> {
  const owner = (install: Install): string =>
    install === Install.UserInstall ? user.id : (channel.guildId ?? "0");
  return Object.fromEntries(installsFor(chat, channel, command).map((install) => [install, owner(install)]));
}

/** In a server without the bot, a person who may not use external apps gets private answers only. */
export function mustAnswerPrivately(chat: Chat, channel: Channel, user: User): boolean {
  const guild = chat.guildOf(channel);
  if (guild?.botState !== "absent" || guild.hasCommands) return false;
  return !(permissionsOf(guild, user) & PermissionFlagsBits.UseExternalApps);
}

export function wirePlace(chat: Chat, channel: Channel, user: User): object {
  const guild = chat.guildOf(channel);
  const who =
    guild === undefined
      ? { user: wireUser(user) }
      : {
          member: { ...wireMember(user, guild), permissions: String(permissionsOf(guild, user)) },
          guild: { id: guild.id, locale: LOCALE, features: [] },
          guild_locale: LOCALE,
        };
  return {
    ...who,
    ...guildIdOf(channel),
    channel: wireChannel(channel),
    channel_id: channel.id,
    context: contextOf(channel),
    locale: LOCALE,
    app_permissions: String(appPermissionsIn(chat, channel)),
    attachment_size_limit: MAX_FILE_BYTES,
  };
}

function appPermissionsIn(chat: Chat, channel: Channel): bigint {
  if (!chat.hasBot(channel)) return GUEST_PERMISSIONS;
  return channel.type === ChannelType.DM ? GUEST_PERMISSIONS | UseExternalEmojis : channel.botPermissions;
}

function installsFor(chat: Chat, channel: Channel, command: Command | undefined): Install[] {
  const isInstalled = chat.hasBot(channel) || chat.guildOf(channel)?.hasCommands;
  const here = isInstalled ? [Install.GuildInstall, Install.UserInstall] : [Install.UserInstall];
  if (command === undefined) return here;
  return here.filter((install) => (command.integration_types ?? [Install.GuildInstall]).includes(install));
}
