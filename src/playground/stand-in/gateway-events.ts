import { ChannelType, GatewayIntentBits } from "discord-api-types/v10";
import { type Channel, isSecret, isThread, isVisible } from "./channel.js";
import type { Chat } from "./chat.js";
import type { Guild } from "./guilds.js";
import { BOT } from "./ids.js";
import type { Message } from "./model.js";
import type { Session } from "./session.js";
import {
  guildIdOf,
  messageForBot,
  wireBotInThread,
  wireChannel,
  wireGuild,
  wireMembership,
  wireRole,
} from "./wire.js";

/** Sends each change in the chat to the sessions that Discord would tell of it. */
export function forwardChatEvents(chat: Chat, sessionsFor: (guildId: string | undefined) => Session[]): void {
  const withIntent = (guildId: string | undefined, intent: GatewayIntentBits): Session[] =>
    sessionsFor(guildId).filter(({ intents }) => intents & intent);

  function readersOf({ channelId, interaction }: Message): Session[] {
    const channel = chat.channel(channelId);
    if (interaction?.isPrivate || channel.type === ChannelType.GroupDM) return [];
    if (channel.type === ChannelType.DM) return withIntent(undefined, GatewayIntentBits.DirectMessages);
    const canSee = chat.guildOf(channel)?.botState === "member" && isVisible(channel);
    return canSee ? withIntent(channel.guildId, GatewayIntentBits.GuildMessages) : [];
  }

  function sendMessage(event: string, message: Message): void {
    const channel = chat.channel(message.channelId);
    const guild = chat.guildOf(channel);
    const place = {
      ...guildIdOf(channel),
      channel_type: channel.type,
      member: guild && !message.isFromWebhook ? wireMembership(message.author, guild) : undefined,
    };
    for (const session of readersOf(message)) {
      const readsAll = (session.intents & GatewayIntentBits.MessageContent) !== 0;
      session.send(event, { ...messageForBot(chat, message, readsAll), ...place });
    }
  }

  function sendToGuild(guildId: string, event: string, data: object): void {
    for (const session of withIntent(guildId, GatewayIntentBits.Guilds)) session.send(event, data);
  }

  function sendChannel(change: "CREATE" | "UPDATE" | "DELETE", channel: Channel): void {
    const guild = chat.guildOf(channel);
    const kind = isThread(channel.type) ? "THREAD" : "CHANNEL";
    if (guild?.botState === "member" && !isSecret(channel))
      sendToGuild(guild.id, `${kind}_${change}`, wireChannel(channel));
  }

  function sendRole(change: "CREATE" | "UPDATE" | "DELETE", { id, botState }: Guild, data: object): void {
    if (botState === "member") sendToGuild(id, `GUILD_ROLE_${change}`, { guild_id: id, ...data });
  }

  function sendThreadMembership(thread: Channel): void {
    const { id, guildId = "", hasBotJoined } = thread;
    if (hasBotJoined) sendChannel("CREATE", thread);
    const change = hasBotJoined
      ? { added_members: [wireBotInThread(thread)] }
      : { removed_member_ids: [BOT.id] };
    sendToGuild(guildId, "THREAD_MEMBERS_UPDATE", { id, guild_id: guildId, member_count: 1, ...change });
  }

  chat.on("created", (message) => sendMessage("MESSAGE_CREATE", message));
  chat.on("edited", (message) => sendMessage("MESSAGE_UPDATE", message));
  chat.on("deleted", (messages) => {
    const [first] = messages;
    if (first === undefined) return;
    const place = { channel_id: first.channelId, ...guildIdOf(chat.channel(first.channelId)) };
    for (const session of readersOf(first)) {
      if (messages.length === 1) session.send("MESSAGE_DELETE", { id: first.id, ...place });
      else session.send("MESSAGE_DELETE_BULK", { ids: messages.map(({ id }) => id), ...place });
    }
  });
  chat.on("channel", (channel) => sendChannel("CREATE", channel));
  chat.on("channelChanged", (channel) => sendChannel("UPDATE", channel));
  chat.on("channelDeleted", (channel) => sendChannel("DELETE", channel));
  chat.on("threadMembership", sendThreadMembership);
  chat.guilds.on("role", (guild, role) => sendRole("CREATE", guild, { role: wireRole(role, guild) }));
  chat.guilds.on("roleChanged", (guild, role) => sendRole("UPDATE", guild, { role: wireRole(role, guild) }));
  chat.guilds.on("roleDeleted", (guild, role) => sendRole("DELETE", guild, { role_id: role.id }));
  chat.guilds.on("botState", (guild) => {
    const { id, botState } = guild;
    if (botState === "member") sendToGuild(id, "GUILD_CREATE", wireGuild([...chat.channels.values()], guild));
    else sendToGuild(id, "GUILD_DELETE", botState === "absent" ? { id } : { id, unavailable: true });
  });
}
