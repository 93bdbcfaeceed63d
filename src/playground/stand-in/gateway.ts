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
import { type Channel, may } from "./channel.js";
import type { Chat } from "./chat.js";
import { BOT } from "./ids.js";
import type { Message } from "./model.js";
import { RateWindow } from "./rate-limits.js";
import { parseJson } from "./schemas.js";
import {
  guildIdOf,
  messageForBot,
  wireApplication,
  wireChannel,
  wireGuild,
  wireMembership,
  wireRole,
  wireUser,
} from "./wire.js";

/** These four values are Discord's own. */
const HEARTBEAT_INTERVAL_MS = 41_250;
const MAX_SENDS_PER_WINDOW = 120;
const SEND_WINDOW_MS = 60_000;
const SESSION_ENDING_CODES = [1000, 1001];
/** Discord does not publish how far back a session can resume. */
const MAX_REPLAYED_EVENTS = 10_000;
const RESUME_WINDOW_MS = 3 * 60_000;
const SHARD_SHIFT = 22n;

const clientPacket = z.object({ op: z.int(), d: z.unknown().optional() });
const identity = z.object({
  token: z.string(),
  intents: z.int(),
  shard: z.tuple([z.int(), z.int()]).default([0, 1]),
});
const resumption = z.object({ token: z.string(), session_id: z.string(), seq: z.int() });

export interface GatewayOptions {
  readonly token: string;
  readonly allowsMessageContent: boolean;
  readonly url: () => string;
}

/** Stands in for the gateway, the WebSocket over which Discord sends events to a bot. */
export class Gateway {
  private readonly sessions = new Map<string, Session>();
  private readonly bySocket = new Map<WebSocket, Session>();

  constructor(
    private readonly chat: Chat,
    private readonly options: GatewayOptions,
  ) {
    forwardChatEvents(chat, (guildId) => this.sessionsFor(guildId));
  }

  /** Lists the ids of the shards that have a live connection. */
  get connectedShards(): number[] {
    return [...this.bySocket.values()].map(({ shard: [id] }) => id).sort((a, b) => a - b);
  }

  accept(socket: WebSocket): void {
    const sends = new RateWindow(MAX_SENDS_PER_WINDOW, SEND_WINDOW_MS);
    socket.on("message", (data) => {
      if (sends.waitMs() > 0) socket.close(GatewayCloseCodes.RateLimited);
      else this.receive(socket, String(data));
    });
    socket.on("close", (code) => this.detach(socket, !SESSION_ENDING_CODES.includes(code)));
    socket.on("error", () => socket.terminate());
    reply(socket, GatewayOpcodes.Hello, { heartbeat_interval: HEARTBEAT_INTERVAL_MS });
  }

  dispatch(event: string, data: object, guildId?: string): void {
    for (const session of this.sessionsFor(guildId)) session.send(event, data);
  }

  /** Cuts every connection. A bot that cannot resume must identify again, and misses what happens until then. */
  dropSockets({ canResume = true } = {}): void {
    for (const socket of this.bySocket.keys()) {
      this.detach(socket, canResume);
      socket.terminate();
    }
  }

  private sessionsFor(guildId: string | undefined): Session[] {
    for (const session of this.sessions.values()) if (session.hasLapsed) this.sessions.delete(session.id);
    return [...this.sessions.values()].filter((session) => session.covers(guildId));
  }

  private detach(socket: WebSocket, canResume: boolean): void {
    const session = this.bySocket.get(socket);
    this.bySocket.delete(socket);
    session?.drop(socket);
    if (session !== undefined && !canResume) this.sessions.delete(session.id);
  }

  private receive(socket: WebSocket, text: string): void {
    const packet = clientPacket.safeParse(parseJson(text)).data;
    const opensSession = packet?.op === GatewayOpcodes.Identify || packet?.op === GatewayOpcodes.Resume;
    if (packet === undefined) socket.close(GatewayCloseCodes.DecodeError);
    else if (packet.op === GatewayOpcodes.Heartbeat) reply(socket, GatewayOpcodes.HeartbeatAck);
    else if (opensSession && this.bySocket.has(socket)) socket.close(GatewayCloseCodes.AlreadyAuthenticated);
    else if (packet.op === GatewayOpcodes.Resume) this.resume(socket, resumption.safeParse(packet.d).data);
    else if (packet.op === GatewayOpcodes.Identify) this.identify(socket, identity.safeParse(packet.d).data);
    else if (!this.bySocket.has(socket)) socket.close(GatewayCloseCodes.NotAuthenticated);
  }

  private resume(socket: WebSocket, given: z.infer<typeof resumption> | undefined): void {
    const session = given?.token === this.options.token ? this.sessions.get(given.session_id) : undefined;
    if (given !== undefined && session?.resume(socket, given.seq)) this.bySocket.set(socket, session);
    else reply(socket, GatewayOpcodes.InvalidSession, false);
  }

  private identify(socket: WebSocket, given: z.infer<typeof identity> | undefined): void {
    if (given?.token !== this.options.token) {
      socket.close(GatewayCloseCodes.AuthenticationFailed);
    } else if (given.intents & GatewayIntentBits.MessageContent && !this.options.allowsMessageContent) {
      socket.close(GatewayCloseCodes.DisallowedIntents);
    } else if (given.shard[0] < 0 || given.shard[0] >= given.shard[1]) {
      socket.close(GatewayCloseCodes.InvalidShard);
    } else {
      const session = new Session(socket, given.intents, given.shard);
      this.sessions.set(session.id, session);
      this.bySocket.set(socket, session);
      this.welcome(session);
    }
  }

  private welcome(session: Session): void {
    const { guilds, channels } = this.chat;
    const joined = [...guilds.all.values()].filter(
      ({ id, botState }) => botState !== "absent" && session.covers(id),
    );
    session.send("READY", {
      v: 10,
      user: wireUser(BOT),
      application: wireApplication(this.options.allowsMessageContent),
      guilds: joined.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      shard: session.shard,
      resume_gateway_url: this.options.url(),
    });
    for (const guild of joined) {
      if (guild.botState === "member") session.send("GUILD_CREATE", wireGuild([...channels.values()], guild));
      else session.send("GUILD_DELETE", { id: guild.id, unavailable: true });
    }
  }
}

function reply(socket: WebSocket, op: GatewayOpcodes, data?: unknown): void {
  socket.send(JSON.stringify({ op, d: data }));
}

export type Shard = readonly [id: number, count: number];

/** A gateway session is the stream of events that one IDENTIFY starts. It outlives its socket for a while. */
export class Session {
  readonly id = randomUUID();
  private sequence = 0;
  /** Sent packets are kept by sequence number, so that a bot that resumes can be sent those it missed. */
  private readonly sent = new Map<number, string>();
  private socket: WebSocket | undefined;
  private droppedAtMs = 0;

  constructor(
    socket: WebSocket,
    readonly intents: number,
    readonly shard: Shard,
  ) {
    this.socket = socket;
  }

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  get hasLapsed(): boolean {
    return !this.isConnected && Date.now() - this.droppedAtMs > RESUME_WINDOW_MS;
  }

  /** Applies Discord's formula for shards. Events outside any server go to the first shard. */
  covers(guildId: string | undefined): boolean {
    const [id, count] = this.shard;
    return id === (guildId === undefined ? 0 : Number((BigInt(guildId) >> SHARD_SHIFT) % BigInt(count)));
  }

  send(event: string, data: unknown): void {
    const packet = JSON.stringify({ op: GatewayOpcodes.Dispatch, t: event, s: ++this.sequence, d: data });
    this.sent.set(this.sequence, packet).delete(this.sequence - MAX_REPLAYED_EVENTS);
    this.socket?.send(packet);
  }

  drop(socket: WebSocket): void {
    if (this.socket === socket) [this.socket, this.droppedAtMs] = [undefined, Date.now()];
  }

  /** Sends every event after `lastSeen` again, or returns false if the session cannot be resumed from there. */
  resume(socket: WebSocket, lastSeen: number): boolean {
    if (this.hasLapsed || (lastSeen !== this.sequence && !this.sent.has(lastSeen + 1))) return false;
    this.socket = socket;
    for (const [sequence, packet] of this.sent) if (sequence > lastSeen) socket.send(packet);
    this.send("RESUMED", {});
    return true;
  }
}

/** Sends each change in the chat to the sessions that Discord would tell of it. */
export function forwardChatEvents(chat: Chat, sessionsFor: (guildId: string | undefined) => Session[]): void {
  const withIntent = (guildId: string | undefined, intent: GatewayIntentBits): Session[] =>
    sessionsFor(guildId).filter(({ intents }) => intents & intent);

  function readersOf({ channelId, interaction }: Message): Session[] {
    const channel = chat.channel(channelId);
    if (interaction?.isPrivate || channel.type === ChannelType.GroupDM) return [];
    if (channel.type === ChannelType.DM) return withIntent(undefined, GatewayIntentBits.DirectMessages);
    const canSee =
      chat.guildOf(channel)?.botState === "member" && may(channel, PermissionFlagsBits.ViewChannel);
    return canSee ? withIntent(channel.guildId, GatewayIntentBits.GuildMessages) : [];
  }

  function sendMessage(event: string, message: Message): void {
    const channel = chat.channel(message.channelId);
    const guild = chat.guildOf(channel);
    const place = {
      ...guildIdOf(channel),
      channel_type: channel.type,
      member: guild && wireMembership(message.author, guild),
    };
    for (const session of readersOf(message)) {
      const readsAll = (session.intents & GatewayIntentBits.MessageContent) !== 0;
      session.send(event, { ...messageForBot(chat, message, readsAll), ...place });
    }
  }

  function sendToGuild(guildId: string, event: string, data: object): void {
    for (const session of withIntent(guildId, GatewayIntentBits.Guilds)) session.send(event, data);
  }

  function sendChannel(change: "CREATE" | "UPDATE", channel: Channel): void {
    const guild = chat.guildOf(channel);
    const kind = channel.type === ChannelType.PublicThread ? "THREAD" : "CHANNEL";
    if (guild?.botState === "member") sendToGuild(guild.id, `${kind}_${change}`, wireChannel(channel));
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
  chat.guilds.on("role", (guild, role) => {
    if (guild.botState === "member")
      sendToGuild(guild.id, "GUILD_ROLE_CREATE", { guild_id: guild.id, role: wireRole(role, guild) });
  });
  chat.guilds.on("botState", (guild) => {
    const { id, botState } = guild;
    if (botState === "member") sendToGuild(id, "GUILD_CREATE", wireGuild([...chat.channels.values()], guild));
    else sendToGuild(id, "GUILD_DELETE", botState === "absent" ? { id } : { id, unavailable: true });
  });
}
