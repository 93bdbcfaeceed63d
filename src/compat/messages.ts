// In 0.2.0 a message was read from its discord.js object, and not from what Discord sends.
import { type Message, MessageType } from "discord.js";
import type { Caller } from "../caller.js";
import { commandIn, type IncomingMessage } from "../commands/read-command.js";
import { powersOf } from "../discord/read-caller.js";
import { contentOf, digestOf, type RepliedTo } from "../discord/read-message.js";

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

export function readMessage(message: Message): (IncomingMessage & { readonly origin: Caller }) | undefined {
  if (message.author.bot || message.system) return undefined;
  const { content, attachments } = message;
  const caller = callerOfMessage(message);
  return {
    caller,
    origin: caller,
    content,
    files: [...attachments.values()],
    digest: digestOf(content, [...attachments.keys()]),
    editedAtMs: message.editedTimestamp,
    repliedTo: readRepliedTo(message),
    command: commandIn(message),
  };
}

function readRepliedTo(message: Message): RepliedTo | undefined {
  const messageId = message.type === MessageType.Reply ? message.reference?.messageId : undefined;
  if (messageId === undefined) return undefined;
  const target = message.channel.messages.cache.get(messageId);
  if (!target?.author) return { messageId, isOurs: undefined, itsReplyToId: undefined };
  return {
    messageId,
    isOurs: target.author.id === message.client.user.id,
    itsReplyToId: target.interactionMetadata?.id ?? target.reference?.messageId,
    material: contentOf(target),
  };
}
