import type { Context, MiddlewareHandler } from "hono";

/** This is Discord's global limit. */
const MAX_REQUESTS_PER_SECOND = 50;
/** Discord does not publish its limits for each route. These are the limits that bots usually meet. */
const MAX_REQUESTS_PER_BUCKET = 5;
const CHANNEL_WINDOW_MS = 5000;
const WEBHOOK_WINDOW_MS = 2000;
/** Discord bans an address that gets this many answers of 401, 403 or 429 in the window. */
const MAX_INVALID_REQUESTS = 10_000;
const INVALID_WINDOW_MS = 10 * 60_000;
const INVALID_STATUSES = [401, 403, 429];
/** Discord does not publish how long a ban lasts. */
const BAN_MS = 60 * 60_000;

export function rateLimited(context: Context, waitMs: number, scope: "global" | "user"): Response {
  const isGlobal = scope === "global";
  const headers = {
    "Retry-After": String(Math.ceil(waitMs / 1000)),
    "X-RateLimit-Scope": scope,
    ...(isGlobal && { "X-RateLimit-Global": "true" }),
  };
  return context.json(
    { message: "You are being rate limited.", retry_after: waitMs / 1000, global: isGlobal },
    429,
    headers,
  );
}

export function globalLimit(): MiddlewareHandler {
  const window = new RateWindow(MAX_REQUESTS_PER_SECOND, 1000);
  return async (context, next) => {
    const waitMs = window.waitMs();
    return waitMs > 0 ? rateLimited(context, waitMs, "global") : next();
  };
}

/** Requests are counted in one bucket for each method in each channel, and one for each interaction's webhook. */
export function routeLimits(): MiddlewareHandler {
  const windows = new Map<string, RateWindow>();
  return async (context, next) => {
    const [, channelId, token] =
      /\/channels\/(\d+)\/messages|\/webhooks\/\d+\/([^/]+)/.exec(context.req.path) ?? [];
    if (channelId === undefined && token === undefined) return next();
    const bucket = token === undefined ? `messages-${context.req.method}` : "webhook";
    const key = `${bucket} ${token ?? channelId}`;
    const window =
      windows.get(key) ??
      new RateWindow(MAX_REQUESTS_PER_BUCKET, token === undefined ? CHANNEL_WINDOW_MS : WEBHOOK_WINDOW_MS);
    windows.set(key, window);
    const waitMs = window.waitMs();
    context.header("X-RateLimit-Bucket", bucket);
    context.header("X-RateLimit-Limit", String(MAX_REQUESTS_PER_BUCKET));
    context.header("X-RateLimit-Remaining", String(window.usesLeft));
    context.header("X-RateLimit-Reset", String((Date.now() + window.msUntilReset) / 1000));
    context.header("X-RateLimit-Reset-After", String(window.msUntilReset / 1000));
    return waitMs > 0 ? rateLimited(context, waitMs, "user") : next();
  };
}

/** Cloudflare answers for Discord during a ban, with a page of its own, and on interactions' routes too. */
export class Ban {
  private readonly invalid = new RateWindow(MAX_INVALID_REQUESTS, INVALID_WINDOW_MS);
  private untilMs = 0;

  start(durationMs = BAN_MS): void {
    this.untilMs = Date.now() + durationMs;
  }

  readonly middleware: MiddlewareHandler = async (context, next) => {
    const waitSeconds = Math.ceil((this.untilMs - Date.now()) / 1000);
    if (waitSeconds > 0)
      return context.html("<h1>You are being rate limited</h1>", 429, { "Retry-After": String(waitSeconds) });
    await next();
    if (INVALID_STATUSES.includes(context.res.status) && this.invalid.waitMs() > 0) this.start();
    return undefined;
  };
}

/** Allows a number of uses in each window of time. */
export class RateWindow {
  private used = 0;
  private resetAtMs = 0;

  constructor(
    private readonly maxUses: number,
    private readonly windowMs: number,
  ) {}

  get usesLeft(): number {
    return Math.max(0, this.maxUses - this.used);
  }

  get msUntilReset(): number {
    return Math.max(0, this.resetAtMs - Date.now());
  }

  /** Counts one use. Returns 0 if the use is allowed, or else the time until the next window. */
  waitMs(): number {
    const nowMs = Date.now();
    if (nowMs >= this.resetAtMs) [this.used, this.resetAtMs] = [0, nowMs + this.windowMs];
    return ++this.used <= this.maxUses ? 0 : this.resetAtMs - nowMs;
  }
}
