import { setTimeout as sleep } from "node:timers/promises";
import {
  type APIRequest,
  type Client,
  type DiscordAPIError,
  Events,
  type REST,
  RESTEvents,
  type ResponseLike,
  Routes,
} from "discord.js";
import { UserError } from "../errors.js";
import type { Log } from "../log.js";
import { discordProblems } from "../monitoring/metrics.js";
import type { Readiness } from "../monitoring/probe.js";
import { FORBIDDEN, TOO_MANY_REQUESTS, UNAUTHORIZED } from "./refusals.js";

/** Discord bans an address that gets 10,000 answers of 401, 403 or 429 in this time. */
const INVALID_WINDOW_MS = 10 * 60_000;
/** A healthy bot gets a handful, and this many still leaves the operator time to act. */
const WARN_AT_INVALID_REQUESTS = 1000;
/** A line that has been refused this often in the window rests after each refusal, so it cannot bring on a ban. */
const MAX_FREE_REFUSALS = 10;
const REFUSED_LINE_REST_MS = 5000;
/** The limits of a busy channel last a few seconds. A longer one is worth the operator's attention. */
const LONG_LIMIT_MS = 30_000;
/** A ban that does not say how long it lasts is tested again after this time. */
const DEFAULT_BAN_MS = 60_000;
/** After a 401 the token is tried again at these intervals, which leave time for a scrape to see the fault. */
const TOKEN_CHECK_DELAYS_MS = [1000, 2000, 4000, 8000];
const TOKEN_POLL_INTERVAL_MS = 500;

const REVOKED =
  "Discord no longer accepts DISCORD_TOKEN, so reset the token on the developer portal's Bot page and copy it again.";

/** Follows how the bot stands with Discord. It reports each kind of trouble, and says when requests must pause. */
export class Standing {
  /** This promise rejects once the token is known to be revoked. */
  readonly failure: Promise<never>;
  private fail: (error: UserError) => void = () => {};
  private readonly rests: REST[] = [];
  private bannedUntilMs = 0;
  private limitedUntilMs = 0;
  private isLimitLong = false;
  private isTokenDoubted = false;
  private window = newWindow();

  constructor(
    private readonly client: Client,
    private readonly token: string,
    private readonly log: Log,
  ) {
    this.failure = new Promise((_, reject) => {
      this.fail = reject;
    });
    // Nobody listens yet if the token is refused during the login, which reports that itself.
    this.failure.catch(() => {});
    this.watch(client.rest);
    watchGateway(client, log);
  }

  watch(rest: REST): void {
    this.rests.push(rest);
    rest.on(RESTEvents.Response, (request, response) => this.noteAnswer(request, response));
  }

  /** How long a request must still wait. One on an interaction's token waits only for a ban. */
  pauseMs(usesBotToken: boolean): number {
    const untilMs = Math.max(this.bannedUntilMs, usesBotToken ? this.limitedUntilMs : 0);
    return Math.max(untilMs - Date.now(), usesBotToken && this.isTokenDoubted ? TOKEN_POLL_INTERVAL_MS : 0);
  }

  /** Counts a refusal, and says how long its line must rest. */
  restAfter({ status }: DiscordAPIError, line: string): number {
    if (status !== FORBIDDEN) return 0;
    const { refusalsByLine } = this.currentWindow();
    const count = (refusalsByLine.get(line) ?? 0) + 1;
    refusalsByLine.set(line, count);
    return count >= MAX_FREE_REFUSALS ? REFUSED_LINE_REST_MS : 0;
  }

  readiness(): Readiness {
    const blockedUntilMs = Math.max(this.bannedUntilMs, this.isLimitLong ? this.limitedUntilMs : 0);
    return { token: !this.isTokenDoubted, api: Date.now() >= blockedUntilMs };
  }

  private noteAnswer({ route, data }: APIRequest, { status, headers }: ResponseLike): void {
    if (status !== UNAUTHORIZED && status !== FORBIDDEN && status !== TOO_MANY_REQUESTS) return;
    const scope = headers.get("X-RateLimit-Scope");
    if (scope !== "shared") this.countInvalid();
    const waitMs = 1000 * Number(headers.get("Retry-After"));
    if (status === UNAUTHORIZED && data.auth) void this.checkToken();
    if (status !== TOO_MANY_REQUESTS) return;
    // A ban comes from Cloudflare, as a page and without Discord's own headers.
    if (scope === null && !headers.get("Content-Type")?.includes("json"))
      this.noteBan(waitMs || DEFAULT_BAN_MS);
    else this.noteLimit(route, waitMs, headers.has("X-RateLimit-Global"));
  }

  private countInvalid(): void {
    discordProblems.inc({ kind: "invalid_request" });
    if (++this.currentWindow().invalidCount !== WARN_AT_INVALID_REQUESTS) return;
    const count = WARN_AT_INVALID_REQUESTS;
    this.log.warn(
      { count },
      "Discord has refused many requests in ten minutes, and bans an address at 10,000",
    );
  }

  private noteBan(waitMs: number): void {
    if (Date.now() >= this.bannedUntilMs) {
      discordProblems.inc({ kind: "ban" });
      this.log.error(
        { waitMs },
        "Discord has banned this address for a while; messages wait until that ends",
      );
    }
    this.bannedUntilMs = Date.now() + waitMs;
  }

  private noteLimit(route: string, waitMs: number, isGlobal: boolean): void {
    const isLong = waitMs >= LONG_LIMIT_MS;
    if (isGlobal && Date.now() + waitMs > this.limitedUntilMs)
      [this.limitedUntilMs, this.isLimitLong] = [Date.now() + waitMs, isLong];
    if (!isLong) return;
    discordProblems.inc({ kind: "long_rate_limit" });
    // This route has placeholders for ids and tokens.
    this.log.warn({ route, waitMs, isGlobal }, "Discord asks for a long wait");
  }

  /** discord.js forgets its token after one 401. The token is put back if it still works, and otherwise the bot ends. */
  private async checkToken(): Promise<void> {
    if (this.isTokenDoubted || !this.client.isReady()) return;
    this.isTokenDoubted = true;
    discordProblems.inc({ kind: "token_refused" });
    this.log.error("Discord refused the bot's token; messages wait while it is checked");
    for (const delayMs of TOKEN_CHECK_DELAYS_MS) {
      await sleep(delayMs, undefined, { ref: false });
      const asking = this.client.rest.setToken(this.token).get(Routes.user());
      if ((await asking.catch(() => undefined)) === undefined) continue;
      for (const rest of this.rests) rest.setToken(this.token);
      this.isTokenDoubted = false;
      return this.log.warn("Discord accepts the bot's token again");
    }
    this.fail(new UserError(REVOKED));
  }

  private currentWindow(): InvalidWindow {
    if (Date.now() >= this.window.endsAtMs) this.window = newWindow();
    return this.window;
  }
}

interface InvalidWindow {
  readonly endsAtMs: number;
  invalidCount: number;
  readonly refusalsByLine: Map<string, number>;
}

function newWindow(): InvalidWindow {
  return { endsAtMs: Date.now() + INVALID_WINDOW_MS, invalidCount: 0, refusalsByLine: new Map() };
}

/** discord.js tries again every half second in an outage, so a shard's trouble is logged once until it is back. */
function watchGateway(client: Client, log: Log): void {
  const loggedByShard = new Map<number, Set<string>>();
  function report(kind: "shard_error" | "shard_closed", shard: number, text: string, details = {}): void {
    // A first login reports its own failure, and a client that is being closed has no trouble.
    if (!client.isReady()) return;
    discordProblems.inc({ kind });
    const logged = loggedByShard.get(shard) ?? new Set();
    if (!logged.has(kind)) log.warn({ shard, ...details }, text);
    loggedByShard.set(shard, logged.add(kind));
  }
  function recover(shard: number): void {
    if (loggedByShard.delete(shard)) log.warn({ shard }, "the gateway is connected again");
  }
  client.on(Events.Error, (error) => log.error({ error }, "Discord client error"));
  client.on(Events.ShardError, (error, shard) =>
    report("shard_error", shard, "the gateway failed", { error }),
  );
  client.on(Events.ShardReconnecting, (shard) =>
    report("shard_closed", shard, "the gateway closed; reconnecting"),
  );
  client.on(Events.ShardDisconnect, ({ code }, shard) =>
    report("shard_error", shard, "the gateway closed for good", { code }),
  );
  client.on(Events.ShardResume, recover).on(Events.ShardReady, recover);
}
