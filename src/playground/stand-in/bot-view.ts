import type { Chat } from "./chat.js";
import { BOT } from "./ids.js";
import type { Message } from "./model.js";
import { wireMessage, wireUser } from "./wire.js";

/** A message as it reaches the bot, which without the Message Content intent reads only what is meant for it. */
export function messageForBot(chat: Chat, message: Message, readsAll: boolean): object {
  const isInGuild = chat.channel(message.channelId).guildId !== undefined;
  const seen = (each: Message): Message =>
    readsAll || !isInGuild || each.author.id === BOT.id || each.pings.includes(BOT.id)
      ? each
      : { ...each, content: "", rows: [], embeds: [], attachments: [] };
  const repliedTo = chat.messages.get(message.replyToId ?? "");
  return {
    // Discord's sign that the message that was replied to is gone.
    ...(message.replyToId !== undefined && { referenced_message: null }),
    ...wireMessage(seen(message), repliedTo && seen(repliedTo), chat.files.origin),
    mentions: [...new Set(message.pings)].flatMap((id) => chat.users.get(id) ?? []).map(wireUser),
  };
}
