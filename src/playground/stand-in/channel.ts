import { ChannelType, PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError } from "./api-error.js";
import type { User } from "./model.js";

/** The bot's invite link asks for these permissions. */
export const INVITED_PERMISSIONS: bigint =
  PermissionFlagsBits.ViewChannel |
  PermissionFlagsBits.SendMessages |
  PermissionFlagsBits.SendMessagesInThreads |
  PermissionFlagsBits.ReadMessageHistory |
  PermissionFlagsBits.AttachFiles |
  PermissionFlagsBits.EmbedLinks;

export interface Channel {
  readonly id: string;
  readonly name: string;
  /** A `DM` is with the bot. A `GroupDM` is among people, so the bot is never in it. */
  readonly type: ChannelType.GuildText | ChannelType.DM | ChannelType.GroupDM | ChannelType.PublicThread;
  readonly guildId?: string;
  /** A thread belongs to this channel. */
  readonly parentId?: string;
  /** A DM is between the bot and this person. */
  readonly recipient?: User;
  botPermissions: bigint;
  /** AutoMod refuses a message of the bot's that contains one of these words. */
  blockedWords: readonly string[];
  threadState: "open" | "archived" | "locked";
}

interface OutgoingMessage {
  readonly content: string;
  readonly isReply: boolean;
  readonly hasFiles: boolean;
  readonly hasEmbeds: boolean;
}

export function checkVisible(channel: Channel): void {
  if (!may(channel, PermissionFlagsBits.ViewChannel))
    throw new ApiError(403, RESTJSONErrorCodes.MissingAccess);
}

export function checkMaySend(
  channel: Channel,
  { content, isReply, hasFiles, hasEmbeds }: OutgoingMessage,
): void {
  const { SendMessages, SendMessagesInThreads, ReadMessageHistory } = PermissionFlagsBits;
  const send = channel.type === ChannelType.PublicThread ? SendMessagesInThreads : SendMessages;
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
