import { ChannelType, PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { z } from "zod";
import { ApiError } from "./api-error.js";
import { type Channel, may } from "./channel.js";
import type { Chat } from "./chat.js";
import type { Message } from "./model.js";
import { validate } from "./schemas.js";

const threadRequest = z.object({
  name: z.string().min(1).max(100),
  auto_archive_duration: z.literal([60, 1440, 4320, 10_080]).optional(),
});

/** Starts the bot's thread from a message. The thread has the message's id, so a message can have only one. */
export function startThread(chat: Chat, channelId: string, messageId: string, body: unknown): Channel {
  const { name } = validate(threadRequest, body);
  const parent = chat.botChannel(channelId);
  if (parent.type !== ChannelType.GuildText)
    throw new ApiError(400, RESTJSONErrorCodes.CannotExecuteActionOnThisChannelType);
  if (!may(parent, PermissionFlagsBits.CreatePublicThreads))
    throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
  const message = chat.message(channelId, messageId);
  if (chat.channels.has(messageId))
    throw new ApiError(400, RESTJSONErrorCodes.ThreadAlreadyCreatedForMessage);
  return addThreadOf(chat, chat.decorate(message, { threadName: name }));
}

export function addThreadOf(chat: Chat, { id, channelId, threadName }: Message): Channel {
  const fields = { id, name: threadName, parentId: channelId, hasBotJoined: true };
  return chat.addChannel({ ...fields, type: ChannelType.PublicThread });
}
