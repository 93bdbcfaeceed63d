import {
  type Interaction,
  InteractionContextType,
  type Message,
  PermissionFlagsBits,
  type PermissionsBitField,
} from "discord.js";
import type { Caller } from "../caller.js";

/** An interaction's token lasts fifteen minutes. The last minute is left for a request that is under way. */
const TOKEN_LIFE_MS = 14 * 60_000;

export function callerOfMessage(message: Message): Caller {
  const { client, guildId, channelId, channel, member } = message;
  const permissions = member && !channel.isDMBased() ? channel.permissionsFor(member) : null;
  return {
    botId: client.user.id,
    guildId,
    channelId,
    authorId: message.author.id,
    messageId: message.id,
    parentChannelId: channel.isThread() ? channel.parentId : null,
    roleIds: [...(member?.roles.cache.keys() ?? [])],
    ...powersOf(permissions),
    slot: undefined,
  };
}

export function callerOfInteraction(interaction: Interaction): Caller {
  const { client, guildId, channel, member, token } = interaction;
  const roles = member?.roles ?? [];
  return {
    botId: client.user.id,
    guildId,
    channelId: interaction.channelId ?? "",
    authorId: interaction.user.id,
    messageId: interaction.id,
    isDetached: isDetached(interaction),
    parentChannelId: channel?.isThread() ? channel.parentId : null,
    roleIds: Array.isArray(roles) ? roles : [...roles.cache.keys()],
    ...powersOf(interaction.memberPermissions),
    slot: { token, tokenExpiresAtMs: Date.now() + TOKEN_LIFE_MS },
  };
}

function isDetached({ context, guildId, guild, channel, appPermissions }: Interaction): boolean {
  if (guildId === null) return context === InteractionContextType.PrivateChannel;
  const { ViewChannel, SendMessages, SendMessagesInThreads } = PermissionFlagsBits;
  return (
    guild === null ||
    !appPermissions.has([ViewChannel, channel?.isThread() ? SendMessagesInThreads : SendMessages])
  );
}

function powersOf(
  permissions: Readonly<PermissionsBitField> | null,
): Pick<Caller, "canManageServer" | "isModerator"> {
  return {
    canManageServer: permissions?.has(PermissionFlagsBits.ManageGuild) ?? false,
    isModerator: permissions?.has(PermissionFlagsBits.ManageMessages) ?? false,
  };
}
