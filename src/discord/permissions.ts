// These functions work out permissions from the client's cache, so that a request that must fail is never made.
import {
  type AnyThreadChannel,
  type BaseInteraction,
  ChannelType,
  type Client,
  type GuildBasedChannel,
  PermissionFlagsBits,
  PermissionsBitField,
} from "discord.js";

const { Administrator, AttachFiles, BypassSlowmode, Connect, EmbedLinks, ManageThreads } =
  PermissionFlagsBits;
const { ReadMessageHistory, SendMessages, SendMessagesInThreads, ViewChannel } = PermissionFlagsBits;

/** A member who is timed out keeps only these. */
const READING = ViewChannel | ReadMessageHistory;
/** Whoever may not send a message may not add anything to one either. */
const SENDING = SendMessages | SendMessagesInThreads | AttachFiles | EmbedLinks;

export interface Member {
  readonly id: string;
  readonly roleIds: readonly string[];
}

/**
 * Gives what the bot may really do in a channel, with Discord's implicit rules applied. `SendMessages` says whether
 * the bot may post, in a thread too. Returns undefined for a DM, and for a channel that this process knows too little of.
 */
export function botPermissionsIn(client: Client, channelId: string): PermissionsBitField | undefined {
  const channel = guildChannel(client, channelId);
  const me = channel?.guild.members.me;
  if (channel === undefined || !me) return undefined;
  let bits = grantedIn(channel, { id: me.id, roleIds: [...me.roles.cache.keys()] });
  if (bits === undefined) return undefined;
  if (me.isCommunicationDisabled() && !(bits & Administrator)) bits &= READING;
  if (channel.isThread()) bits = inThread(channel, bits);
  if (channel.isVoiceBased() && !(bits & Connect)) bits &= ~ReadMessageHistory;
  if (!(bits & SendMessages)) bits &= ~SENDING;
  return new PermissionsBitField(bits & ViewChannel ? bits : 0n);
}

/** Tells whether the bot is known to lack a permission. Where nothing is known, a request is worth trying. */
export function botLacks(client: Client, channelId: string, permission: bigint): boolean {
  return botPermissionsIn(client, channelId)?.has(permission, false) === false;
}

/** Gives what a member's roles and the channel's overwrites grant, or undefined if the channel is not known. */
export function memberPermissionsIn(
  client: Client,
  channelId: string,
  member: Member,
): PermissionsBitField | undefined {
  const channel = guildChannel(client, channelId);
  const bits = channel && grantedIn(channel, member);
  return bits === undefined ? undefined : new PermissionsBitField(bits);
}

/** Anyone who sees a button can press it, even in a channel where they may not write. */
export function mayPersonPost({ memberPermissions, channel }: BaseInteraction): boolean {
  if (memberPermissions === null) return true;
  if (!channel?.isThread()) return memberPermissions.has(SendMessages);
  return memberPermissions.has(SendMessagesInThreads | (channel.locked ? ManageThreads : 0n));
}

/** Gives how long slow mode makes this person wait between two messages. It does not hold back a bot. */
export function slowModeSecondsFor({ memberPermissions, channel }: BaseInteraction): number {
  if (channel === null || channel.isDMBased() || memberPermissions?.has(BypassSlowmode)) return 0;
  return channel.rateLimitPerUser ?? 0;
}

function guildChannel(client: Client, channelId: string): GuildBasedChannel | undefined {
  const channel = client.channels.cache.get(channelId);
  return channel === undefined || channel.isDMBased() || !channel.guild.available ? undefined : channel;
}

/** discord.js can do this only for a member that it has cached, and the bot caches nobody but itself. */
function grantedIn(channel: GuildBasedChannel, { id, roleIds }: Member): bigint | undefined {
  const { guild } = channel;
  const overwrites = (channel.isThread() ? channel.parent : channel)?.permissionOverwrites.cache;
  if (overwrites === undefined) return undefined;
  // The @everyone role has the server's own id.
  const ownRoleIds = roleIds.filter((roleId) => roleId !== guild.id);
  let bits = union([guild.id, ...ownRoleIds].map((roleId) => guild.roles.cache.get(roleId)?.permissions));
  if (id === guild.ownerId || bits & Administrator) return PermissionsBitField.All;
  for (const ids of [[guild.id], ownRoleIds, [id]]) {
    const layer = ids.map((each) => overwrites.get(each));
    bits = (bits & ~union(layer.map((each) => each?.deny))) | union(layer.map((each) => each?.allow));
  }
  return bits;
}

function union(sets: readonly (Readonly<PermissionsBitField> | undefined)[]): bigint {
  return sets.reduce((bits, set) => bits | (set?.bitfield ?? 0n), 0n);
}

function inThread(thread: AnyThreadChannel, parentBits: bigint): bigint {
  const isModerator = (parentBits & ManageThreads) !== 0n;
  if (thread.type === ChannelType.PrivateThread && !thread.joined && !isModerator) return 0n;
  const maySend = (parentBits & SendMessagesInThreads) !== 0n && (!thread.locked || isModerator);
  return maySend ? parentBits | SendMessages : parentBits & ~SendMessages;
}
