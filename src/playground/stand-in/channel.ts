import { ChannelType, PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError } from "./api-error.js";
import type { User } from "./model.js";

/** The bot needs these permissions. Its invite link also asks for Manage Roles and Create Public Threads. */
export const INVITED_PERMISSIONS: bigint =
  PermissionFlagsBits.ViewChannel |
  PermissionFlagsBits.SendMessages |
  PermissionFlagsBits.SendMessagesInThreads |
  PermissionFlagsBits.ReadMessageHistory |
  PermissionFlagsBits.AttachFiles |
  PermissionFlagsBits.EmbedLinks;

type ThreadType = ChannelType.PublicThread | ChannelType.PrivateThread;

export interface Channel {
  readonly id: string;
  readonly name: string;
  /** A `DM` is with the bot. A `GroupDM` is among people, so the bot is never in it. */
  readonly type: ChannelType.GuildText | ChannelType.DM | ChannelType.GroupDM | ThreadType;
  readonly guildId?: string;
  /** A thread belongs to this channel. */
  readonly parentId?: string;
  /** A DM is between the bot and this person. */
  readonly recipient?: User;
  botPermissions: bigint;
  /** The bot is told of these overwrites, but people are not held to them. */
  readonly roleOverwrites?: readonly { readonly id: string; readonly allow: string; readonly deny: string }[];
  /** AutoMod refuses a message of the bot's that contains one of these words. */
  blockedWords: readonly string[];
  threadState: "open" | "archived" | "locked";
  /** The bot is told of slow mode, but people are not held to it. */
  readonly slowModeSeconds?: number;
  /** This says whether the bot has been added to the thread. */
  hasBotJoined?: boolean;
}

interface OutgoingMessage {
  readonly content: string;
  readonly isReply: boolean;
  readonly hasFiles: boolean;
  readonly hasEmbeds: boolean;
}

export function isThread(type: Channel["type"]): type is ThreadType {
  return type === ChannelType.PublicThread || type === ChannelType.PrivateThread;
}

/** Discord tells the bot nothing of a private thread, unless the bot is in it or may manage threads. */
export function isSecret(channel: Channel): boolean {
  const isPrivate = channel.type === ChannelType.PrivateThread;
  return isPrivate && !channel.hasBotJoined && !may(channel, PermissionFlagsBits.ManageThreads);
}

export function isVisible(channel: Channel): boolean {
  return may(channel, PermissionFlagsBits.ViewChannel) && !isSecret(channel);
}

export function checkVisible(channel: Channel): void {
  if (!isVisible(channel)) throw new ApiError(403, RESTJSONErrorCodes.MissingAccess);
}

export function checkMaySend(
  channel: Channel,
  { content, isReply, hasFiles, hasEmbeds }: OutgoingMessage,
): void {
  const { SendMessages, SendMessagesInThreads, ReadMessageHistory } = PermissionFlagsBits;
  const send = isThread(channel.type) ? SendMessagesInThreads : SendMessages;
  if (!may(channel, send)) throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
  checkMayAdd(channel, hasFiles, hasEmbeds);
  if (isReply && !may(channel, ReadMessageHistory)) {
    throw new ApiError(400, RESTJSONErrorCodes.CannotReplyWithoutPermissionToReadMessageHistory);
  }
  if (channel.threadState === "locked") throw new ApiError(403, RESTJSONErrorCodes.ThreadLocked);
  checkAutoMod(channel, content);
}

export function checkMayEdit(channel: Channel, content: string): void {
  if (channel.threadState !== "open")
    throw new ApiError(400, RESTJSONErrorCodes.InvalidActionOnArchivedThread);
  checkAutoMod(channel, content);
}

export function checkMayAdd(channel: Channel, hasFiles: boolean, hasEmbeds: boolean): void {
  const { AttachFiles, EmbedLinks } = PermissionFlagsBits;
  if (!may(channel, (hasFiles ? AttachFiles : 0n) | (hasEmbeds ? EmbedLinks : 0n))) {
    throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
  }
}

export function checkAutoMod({ blockedWords }: Channel, content: string): void {
  if (blockedWords.some((word) => content.includes(word))) {
    throw new ApiError(400, RESTJSONErrorCodes.MessageWasBlockedByAutomaticModeration);
  }
}

export function may({ botPermissions }: Channel, permissions: bigint): boolean {
  return (botPermissions & permissions) === permissions;
}
