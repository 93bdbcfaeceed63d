import { setTimeout as sleep } from "node:timers/promises";
import {
  type Client,
  DiscordAPIError,
  type InternalRequest,
  parseResponse,
  RateLimitError,
  REST,
  RequestMethod,
  type ResponseLike,
} from "discord.js";
import { waitingRequests } from "../../monitoring/metrics.js";
import { isDeadToken, waitMsOf } from "../refusals.js";
import type { Standing } from "../standing.js";
import { GlobalAllowance, type Permit } from "./global-allowance.js";
import { Lines } from "./lines.js";

/** Discord's clock and ours differ a little. discord.js adds 50 ms to each wait, and this must outlast that. */
const RESET_MARGIN_MS = 60;
/** Only memory holds a request that no row owes, so it fails at once where it would wait longer than these allow. */
const MAX_WAITING_IN_LINE = 30;
const MAX_PAUSE_MS = 60_000;
/** An interaction's token is not tried once it is older than this, so its refusal need not be remembered for longer. */
const DEAD_TOKEN_MEMORY_MS = 15 * 60_000;

export type Requester = Pick<REST, "get" | "post" | "put" | "patch" | "delete">;

/** The limits that a request falls under. */
interface Path {
  readonly line: string;
  /** The id of the channel, the server or the interaction that the route starts with. */
  readonly ownerId: string;
  /** A request on an interaction's token has no server here, because the global limit does not count it. */
  readonly serverId: string | undefined;
}

/** The holder of a pass is at the front of its line, and may send one request now. */
interface Pass extends Path {
  readonly permit: Permit | undefined;
}

/** Unwinds a delivery that would have to wait before its first request. */
class Postponed extends Error {
  constructor(readonly path: Path) {
    super("The delivery waits for one of Discord's rate limits.");
  }
}

export interface PacerOptions {
  readonly token: string;
  readonly requestsPerSecond?: number | undefined;
}

/** Decides when each request may go to Discord, so that waiting for one place never holds up another. */
export class Pacer {
  /** Typed commands wait in these lines, by channel, until the intake lets them start. */
  readonly commandLines = new Lines();
  private readonly lines = new Lines();
  private readonly allowance: GlobalAllowance;
  /** Discord restricts an address that goes on using a dead token, so the first refusal answers for it. */
  private readonly refusalsOfDeadTokens = new Map<string, unknown>();
  /** discord.js would hold back requests on interaction tokens with the bot's own, if they shared a `REST`. */
  private readonly rests: Readonly<Record<"bot" | "interactions", REST>>;

  constructor(
    private readonly client: Client,
    private readonly standing: Standing,
    { token, requestsPerSecond }: PacerOptions,
  ) {
    this.allowance = new GlobalAllowance(requestsPerSecond);
    // With these options discord.js still learns Discord's limits, but it reports one and does not wait for it.
    const options = {
      ...client.rest.options,
      globalRequestsPerSecond: Infinity,
      rejectOnRateLimit: () => true,
    };
    this.rests = { bot: new REST(options).setToken(token), interactions: new REST(options) };
    for (const rest of Object.values(this.rests)) standing.watch(rest);
  }

  guildIdOf(channelId: string): string | undefined {
    const channel = this.client.channels.cache.get(channelId);
    return channel === undefined || channel.isDMBased() ? undefined : channel.guildId;
  }

  /** How many typed commands and posts wait in a channel. */
  backlogIn(channelId: string): number {
    return (
      this.commandLines.waitingIn(channelId) + this.lines.waitingIn(`${RequestMethod.Post} ${channelId}`)
    );
  }

  /** Makes a requester for answers that are due at once. Urgent requests go to the front of their lines. */
  requester(isUrgent = false): Requester {
    return requesterOf(async (request) => {
      const path = this.pathOf(request);
      const isFull = !isUrgent && this.lines.waitingIn(path.line) >= MAX_WAITING_IN_LINE;
      if (isFull || this.pauseMs(path) > MAX_PAUSE_MS)
        throw new Error("Discord's rate limits leave no room.");
      return this.send(request, await this.waitForPass(path, isUrgent));
    });
  }

  /**
   * Carries out a delivery. If its first request would have to wait, the attempt is dropped and made again when its turn
   * has come. So a waiting delivery holds no output in memory, and it sends what is true when it goes out.
   */
  async deliver(attempt: (requester: Requester) => Promise<void>, onRequest: () => void): Promise<void> {
    let awaited: Pass | undefined;
    const takePass = (path?: Path): Pass | undefined => {
      const pass = awaited;
      awaited = undefined;
      if (pass === undefined || pass.line === path?.line) return pass;
      this.giveBack(pass);
      return undefined;
    };
    let hasSent = false;
    const requester = requesterOf(async (request) => {
      onRequest();
      const path = this.pathOf(request);
      const pass = hasSent ? await this.waitForPass(path) : (takePass(path) ?? this.tryPass(path));
      if (pass === undefined) throw new Postponed(path);
      hasSent = true;
      return this.send(request, pass);
    });
    for (;;) {
      try {
        return await attempt(requester).finally(takePass);
      } catch (error) {
        if (!(error instanceof Postponed)) throw error;
        awaited = await this.waitForPass(error.path);
      }
    }
  }

  close(): void {
    for (const rest of Object.values(this.rests)) {
      rest.clearHashSweeper();
      rest.clearHandlerSweeper();
    }
  }

  /** A route starts with the thing that Discord counts by: a channel, a server, or an interaction and its token. */
  private pathOf({ method, fullRoute, auth }: InternalRequest): Path {
    const [, , id = "", token] = fullRoute.split("/");
    if (auth === false) return { line: `token ${token}`, ownerId: id, serverId: undefined };
    return { line: `${method} ${id}`, ownerId: id, serverId: this.guildIdOf(id) ?? id };
  }

  private hasBacklog({ line, ownerId }: Path): boolean {
    return this.lines.waitingIn(line) + this.backlogIn(ownerId) > 0;
  }

  private pauseMs({ serverId }: Path): number {
    return this.standing.pauseMs(serverId !== undefined);
  }

  private tryPass(path: Path): Pass | undefined {
    const { line, serverId } = path;
    if (this.pauseMs(path) > 0 || !this.lines.tryEnter(line)) return undefined;
    if (serverId === undefined) return { ...path, permit: undefined };
    const permit = this.allowance.tryTake({ serverId, line, hasBacklog: this.hasBacklog(path) });
    if (permit !== undefined) return { ...path, permit };
    this.lines.leave(line, 0);
    return undefined;
  }

  private async waitForPass(path: Path, isUrgent = false): Promise<Pass> {
    waitingRequests.inc();
    await this.lines.enter(path.line, isUrgent);
    const permit = await this.waitForPermit(path);
    waitingRequests.dec();
    return { ...path, permit };
  }

  private async waitForPermit(path: Path): Promise<Permit | undefined> {
    const { line, serverId } = path;
    for (;;) {
      while (this.pauseMs(path) > 0) await sleep(this.pauseMs(path), undefined, { ref: false });
      if (serverId === undefined) return undefined;
      const permit = await this.allowance.take({ serverId, line, hasBacklog: this.hasBacklog(path) });
      if (this.pauseMs(path) === 0) return permit;
      permit(false);
    }
  }

  private giveBack({ line, permit }: Pass): void {
    permit?.(false);
    this.lines.leave(line, 0);
  }

  /** Sends a request until Discord's limits let it through, and then gives up the front of its line. */
  private async send(request: InternalRequest, pass: Pass): Promise<unknown> {
    const rest = request.auth === false ? this.rests.interactions : this.rests.bot;
    let { permit } = pass;
    let restMs = 0;
    try {
      if (this.refusalsOfDeadTokens.has(pass.line)) throw this.refusalsOfDeadTokens.get(pass.line);
      for (;;) {
        const outcome = await rest
          .queueRequest(request)
          .catch((error: unknown) => (error instanceof RateLimitError ? error : Promise.reject(error)))
          .finally(() => permit?.(true));
        if (!(outcome instanceof RateLimitError)) {
          restMs = msUntilRoom(outcome);
          return await parseResponse(outcome);
        }
        await sleep(Math.max(waitMsOf(outcome), RESET_MARGIN_MS), undefined, { ref: false });
        permit = await this.waitForPermit(pass);
      }
    } catch (error) {
      if (error instanceof DiscordAPIError) restMs = this.standing.restAfter(error, pass.line);
      if (isDeadToken(error)) this.rememberDeadToken(pass.line, error);
      throw error;
    } finally {
      this.lines.leave(pass.line, restMs);
    }
  }

  private rememberDeadToken(line: string, refusal: unknown): void {
    this.refusalsOfDeadTokens.set(line, refusal);
    setTimeout(() => this.refusalsOfDeadTokens.delete(line), DEAD_TOKEN_MEMORY_MS).unref();
  }
}

function requesterOf(send: (request: InternalRequest) => Promise<unknown>): Requester {
  const by =
    (method: RequestMethod): Requester["get"] =>
    (fullRoute, data) =>
      send({ ...data, fullRoute, method });
  const { Get, Post, Put, Patch, Delete } = RequestMethod;
  return { get: by(Get), post: by(Post), put: by(Put), patch: by(Patch), delete: by(Delete) };
}

function msUntilRoom({ headers }: ResponseLike): number {
  if (headers.get("X-RateLimit-Remaining") !== "0") return 0;
  return 1000 * Number(headers.get("X-RateLimit-Reset-After")) + RESET_MARGIN_MS;
}
