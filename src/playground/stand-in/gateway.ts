import { randomUUID } from "node:crypto";
import {
  ChannelType,
  GatewayCloseCodes,
  GatewayIntentBits,
  GatewayOpcodes,
  PermissionFlagsBits,
} from "discord-api-types/v10";
import type { WebSocket } from "ws";
import { z } from "zod";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import { BOT, GUILD_ID } from "./ids.js";
import type { Message } from "./model.js";
import { parseJson } from "./parse-json.js";
import { RateWindow } from "./rate-window.js";
import { guildIdOf, wireChannel, wireGuild, wireMember, wireMessage, wireUser } from "./wire.js";

/** These three are Discord's. */
const HEARTBEAT_INTERVAL_MS = 41_250;
const MAX_SENDS_PER_WINDOW = 120;
const SEND_WINDOW_MS = 60_000;

const clientPacket = z.object({
  op: z.int(),
  d: z.union([z.object({ token: z.string(), intents: z.int() }), z.unknown().transform(() => undefined)]),
});

export interface GatewayOptions {
  readonly token: string;
  readonly allowsMessageContent: boolean;
  readonly url: () => string;
}

interface Session {
  readonly intents: number;
  sequence: number;
}

/** Discord's event stream. A session that drops is not resumed: the client is told to identify again. */
export class Gateway {
  private readonly sessions = new Map<WebSocket, Session>();

  constructor(
    private readonly chat: Chat,
    private readonly options: GatewayOptions,
  ) {
    chat.on("created", (message) => this.dispatchMessage("MESSAGE_CREATE", message));
    chat.on("edited", (message) => this.dispatchMessage("MESSAGE_UPDATE", message));
    chat.on("channel", (channel) => {
      if (channel.type === ChannelType.DM) return;
      this.dispatch(
        channel.type === ChannelType.GuildText ? "CHANNEL_CREATE" : "THREAD_CREATE",
        wireChannel(channel),
      );
    });
  }

  accept(socket: WebSocket): void {
    const sends = new RateWindow(MAX_SENDS_PER_WINDOW, SEND_WINDOW_MS);
    socket.on("message", (data) => {
      if (sends.waitMs() > 0) socket.close(GatewayCloseCodes.RateLimited);
      else this.receive(socket, String(data));
    });
    socket.on("close", () => this.sessions.delete(socket));
    socket.on("error", () => socket.terminate());
    socket.send(
      JSON.stringify({ op: GatewayOpcodes.Hello, d: { heartbeat_interval: HEARTBEAT_INTERVAL_MS } }),
    );
  }

  dispatch(event: string, data: object): void {
    for (const [socket, session] of this.sessions) send(socket, session, event, data);
  }

  private receive(socket: WebSocket, text: string): void {
    const packet = clientPacket.safeParse(parseJson(text)).data;
    if (packet === undefined) socket.close(GatewayCloseCodes.DecodeError);
    else if (packet.op === GatewayOpcodes.Heartbeat)
      socket.send(JSON.stringify({ op: GatewayOpcodes.HeartbeatAck }));
    else if (packet.op === GatewayOpcodes.Resume)
      socket.send(JSON.stringify({ op: GatewayOpcodes.InvalidSession, d: false }));
    else if (packet.op === GatewayOpcodes.Identify)
      this.identify(socket, packet.d?.token, packet.d?.intents ?? 0);
    else if (!this.sessions.has(socket)) socket.close(GatewayCloseCodes.NotAuthenticated);
  }

  private identify(socket: WebSocket, token: string | undefined, intents: number): void {
    if (token !== this.options.token) {
      socket.close(GatewayCloseCodes.AuthenticationFailed);
    } else if (intents & GatewayIntentBits.MessageContent && !this.options.allowsMessageContent) {
      socket.close(GatewayCloseCodes.DisallowedIntents);
    } else {
      const session = { intents, sequence: 0 };
      this.sessions.set(socket, session);
      send(socket, session, "READY", {
        v: 10,
        user: wireUser(BOT),
        application: { id: BOT.id, flags: 0 },
        guilds: [{ id: GUILD_ID, unavailable: true }],
        session_id: randomUUID(),
        resume_gateway_url: this.options.url(),
      });
      send(socket, session, "GUILD_CREATE", wireGuild([...this.chat.channels.values()]));
    }
  }

  private dispatchMessage(event: string, message: Message): void {
    const channel = this.chat.channel(message.channelId);
    const repliedTo = this.chat.messages.get(message.replyToId ?? "");
    const place = { ...guildIdOf(channel), channel_type: channel.type };
    const member = channel.type === ChannelType.DM ? undefined : wireMember(message.author);
    for (const [socket, session] of this.sessions) {
      const seen = asSeenWith(session.intents, message, channel);
      if (seen !== undefined)
        send(socket, session, event, { ...wireMessage(seen, repliedTo), ...place, member });
    }
  }
}

function asSeenWith(intents: number, message: Message, channel: Channel): Message | undefined {
  if (channel.type === ChannelType.DM)
    return intents & GatewayIntentBits.DirectMessages ? message : undefined;
  if (
    !(intents & GatewayIntentBits.GuildMessages) ||
    !(channel.botPermissions & PermissionFlagsBits.ViewChannel)
  )
    return undefined;
  const mayRead =
    intents & GatewayIntentBits.MessageContent ||
    message.author.id === BOT.id ||
    message.pings.includes(BOT.id);
  return mayRead ? message : { ...message, content: "", rows: [], embeds: [], attachments: [] };
}

function send(socket: WebSocket, session: Session, event: string, data: unknown): void {
  socket.send(JSON.stringify({ op: GatewayOpcodes.Dispatch, t: event, s: ++session.sequence, d: data }));
}
