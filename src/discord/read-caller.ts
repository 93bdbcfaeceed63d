import {
  type APIMessage,
  type Client,
  type GatewayMessageEventExtraFields,
  type Interaction,
  InteractionContextType,
  PermissionFlagsBits,
  type PermissionsBitField,
} from "discord.js";
import type { Caller } from "../caller.js";
import { botLacks, memberPermissionsIn } from "./permissions.js";

/** An interaction's token lasts fifteen minutes. The last minute is left for a request that is under way. */
const TOKEN_LIFE_MS = 14 * 60_000;

/** A message from a channel's history has neither of the two further fields, unless its reader adds them. */
export type RawMessage = APIMessage & Pick<GatewayMessageEventExtraFields, "guild_id" | "member">;

export function callerOfAuthor(client: Client, raw: RawMessage): Caller {
  const { channel_id: channelId, author, member } = raw;
  const channel = client.channels.cache.get(channelId);
  const roleIds = member?.roles ?? [];
  return {
    botId: client.user?.id ?? "",
    guildId: raw.guild_id ?? null,
    channelId,
    authorId: author.id,
    messageId: raw.id,
    editedAtMs: raw.edited_timestamp ? Date.parse(raw.edited_timestamp) : undefined,
    parentChannelId: channel?.isThread() ? channel.parentId : null,
    roleIds,
    ...powersOf(member && memberPermissionsIn(client, channelId, { id: author.id, roleIds })),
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

function isDetached(interaction: Interaction): boolean {
  const { client, context, guildId, guild, channel, channelId, appPermissions } = interaction;
  if (guildId === null) return context === InteractionContextType.PrivateChannel;
  const { ViewChannel, SendMessages, SendMessagesInThreads } = PermissionFlagsBits;
  return (
    guild === null ||
    !appPermissions.has([ViewChannel, channel?.isThread() ? SendMessagesInThreads : SendMessages]) ||
    // The permissions that come with an interaction may not show that a thread is locked, or closed to the bot.
    botLacks(client, channelId ?? "", SendMessages)
  );
}

export function powersOf(
  permissions: Readonly<PermissionsBitField> | null | undefined,
): Pick<Caller, "canManageServer" | "isModerator"> {
  return {
    canManageServer: permissions?.has(PermissionFlagsBits.ManageGuild) ?? false,
    isModerator: permissions?.has(PermissionFlagsBits.ManageMessages) ?? false,
  };
}
