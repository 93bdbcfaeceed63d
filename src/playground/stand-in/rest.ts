import { RESTJSONErrorCodes } from "discord-api-types/v10";
import { Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { ApiError } from "./api-error.js";
import type { BotRouteOptions } from "./options.js";
import { Ban, globalLimit, rateLimited, routeLimits } from "./rate-limits.js";
import { type LoggedRequest, logRequests, pathOf, readBody, tooLarge, type WithBody } from "./requests.js";
import { botRoutes, interactionRoutes } from "./routes.js";
import { MAX_REQUEST_BYTES } from "./schemas.js";

/** A `Retry-After` header cannot state a shorter wait than this. */
const RETRY_AFTER_MS = 1000;

interface RestOptions extends BotRouteOptions {
  readonly token: string;
  readonly faultFor: FaultPlan;
  readonly ban?: Ban;
  /** Discord has limited file uploads in these servers. */
  readonly uploadLimitedGuildIds?: ReadonlySet<string>;
  readonly log?: (request: LoggedRequest) => void;
}

/** Serves the routes of Discord's HTTP API that Tarpit uses. Any other route is a 404. */
export function restApi(options: RestOptions): Hono<WithBody> {
  const { chat, interactions, faultFor, hasGlobalLimit = true, hasRouteLimits = true, log } = options;
  const api = new Hono<WithBody>();
  if (log !== undefined) api.use(logRequests(log));
  api.use((options.ban ?? new Ban()).middleware);
  api.on(["POST", "PUT", "PATCH"], "*", bodyLimit({ maxSize: MAX_REQUEST_BYTES, onError: tooLarge }));
  api.use(readBody, injectFaults(faultFor));
  if (hasRouteLimits) api.use(routeLimits());

  // An interaction's token is its authorisation, and the global limit does not apply to it.
  api.route("/", interactionRoutes(chat, interactions));

  api.use(async (context, next) =>
    context.req.header("authorization") === `Bot ${options.token}`
      ? next()
      : context.json({ code: 0, message: "401: Unauthorized" }, 401),
  );
  if (hasGlobalLimit) api.use(globalLimit());
  api.use("/channels/:channel/*", async (context, next) => {
    const guildId = chat.channels.get(context.req.param("channel"))?.guildId ?? "";
    if (context.var.uploads.length > 0 && options.uploadLimitedGuildIds?.has(guildId))
      throw new ApiError(403, RESTJSONErrorCodes.AccessToFileUploadsHasBeenLimitedForThisGuild);
    return next();
  });
  api.route("/", botRoutes(options));
  api.all("*", (context) => context.json({ code: 0, message: "404: Not Found" }, 404));
  return api;
}

/**
 * Each named fault is a 500 or a 429. With `answer_lost` and `rate_limited_late`, the request takes effect first. A
 * `Response` is sent as it is.
 */
export type Fault = "server_error" | "answer_lost" | "rate_limited" | "rate_limited_late" | Response;

/** A plan that returns a promise holds the request back until the promise settles. */
export type FaultPlan = (method: string, path: string) => Fault | undefined | Promise<Fault | undefined>;

export function injectFaults(faultFor: FaultPlan): MiddlewareHandler {
  return async (context, next) => {
    const fault = await faultFor(context.req.method, pathOf(context));
    if (fault === undefined) return next();
    if (typeof fault !== "string") return fault;
    if (fault === "answer_lost" || fault === "rate_limited_late") await next();
    context.res =
      fault === "server_error" || fault === "answer_lost"
        ? context.json({ code: 0, message: "500: Internal Server Error" }, 500)
        : rateLimited(context, RETRY_AFTER_MS, "user");
    return context.res;
  };
}
