import {
  ActivityType,
  ApplicationFlags,
  GatewayCloseCodes,
  GatewayIntentBits,
  GatewayOpcodes,
  PresenceUpdateStatus,
} from "discord-api-types/v10";
import type { WebSocket } from "ws";
import { z } from "zod";
import type { Chat } from "./chat.js";
import { forwardChatEvents } from "./gateway-events.js";
import { BOT } from "./ids.js";
import { RateWindow } from "./rate-limits.js";
import { parseJson } from "./schemas.js";
import { Session } from "./session.js";
import { wireGuild, wireUser } from "./wire.js";

/** These four values are Discord's own. */
const HEARTBEAT_INTERVAL_MS = 41_250;
const MAX_SENDS_PER_WINDOW = 120;
const SEND_WINDOW_MS = 60_000;
const SESSION_ENDING_CODES = [1000, 1001];
/** After any other close code of Discord's, the session is gone. */
const RESUMABLE_CODES = [
  GatewayCloseCodes.UnknownError,
  GatewayCloseCodes.UnknownOpcode,
  GatewayCloseCodes.DecodeError,
  GatewayCloseCodes.AlreadyAuthenticated,
  GatewayCloseCodes.RateLimited,
];
const clientPacket = z.object({ op: z.int(), d: z.unknown().optional() });
const presence = z.object({
  status: z.enum(PresenceUpdateStatus),
  activities: z.array(
    z.object({ type: z.enum(ActivityType), name: z.string(), state: z.string().nullish() }),
  ),
});
const identity = z.object({
  token: z.string(),
  intents: z.int(),
  shard: z.tuple([z.int(), z.int()]).default([0, 1]),
  presence: presence.optional(),
});
const resumption = z.object({ token: z.string(), session_id: z.string(), seq: z.int() });

export interface GatewayOptions {
  /** The token is read at each login, so a getter can stand for a token that is reset. */
  readonly token: string;
  readonly allowsMessageContent: boolean;
  readonly url: () => string;
}

/** Stands in for the gateway, the WebSocket over which Discord sends events to a bot. */
export class Gateway {
  /** People see this under the bot's name. */
  presence: z.infer<typeof presence> | undefined;
  /** Discord lets shards in five seconds apart. A test can hold a shard's login back until a promise settles. */
  holdLogin: ((shardId: number) => Promise<unknown> | undefined) | undefined;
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

  /** Closes every connection with one of Discord's close codes, such as 4004 after a token is reset. */
  closeSockets(code: GatewayCloseCodes): void {
    for (const socket of this.bySocket.keys()) {
      this.detach(socket, RESUMABLE_CODES.includes(code));
      socket.close(code);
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
      const held = this.holdLogin?.(given.shard[0]);
      if (held === undefined) this.admit(socket, given);
      else void held.then(() => socket.readyState === socket.OPEN && this.admit(socket, given));
    }
  }

  private admit(socket: WebSocket, given: z.infer<typeof identity>): void {
    const session = new Session(socket, given.intents, given.shard);
    this.sessions.set(session.id, session);
    this.bySocket.set(socket, session);
    this.presence = given.presence;
    this.welcome(session);
  }

  private welcome(session: Session): void {
    const { guilds, channels } = this.chat;
    const joined = [...guilds.all.values()].filter(
      ({ id, botState }) => botState !== "absent" && session.covers(id),
    );
    session.send("READY", {
      v: 10,
      user: wireUser(BOT),
      application: { id: BOT.id, flags: intentFlags(this.options.allowsMessageContent) },
      guilds: joined.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      shard: session.shard,
      resume_gateway_url: this.options.url(),
    });
    // Nothing follows for a server that is in an outage, until the outage ends.
    for (const guild of joined.filter(({ botState }) => botState === "member"))
      session.send("GUILD_CREATE", wireGuild([...channels.values()], guild));
  }
}

/** An application's flags say which privileged intents the gateway grants it. */
export function intentFlags(allowsMessageContent: boolean): number {
  return allowsMessageContent ? ApplicationFlags.GatewayMessageContentLimited : 0;
}

function reply(socket: WebSocket, op: GatewayOpcodes, data?: unknown): void {
  socket.send(JSON.stringify({ op, d: data }));
}
