import { randomUUID } from "node:crypto";
import { GatewayOpcodes } from "discord-api-types/v10";
import type { WebSocket } from "ws";

/** Discord does not publish how far back a session can resume. */
const MAX_REPLAYED_EVENTS = 10_000;
const RESUME_WINDOW_MS = 3 * 60_000;
const SHARD_SHIFT = 22n;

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
