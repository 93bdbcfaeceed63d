import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { type BotRouteOptions, botRoutes } from "./bot-routes.js";
import { type FaultPlan, injectFaults } from "./faults.js";
import { interactionRoutes } from "./interaction-routes.js";
import { globalLimit, routeLimits } from "./rate-limits.js";
import { type LoggedRequest, logRequests, readBody, tooLarge, type WithBody } from "./requests.js";
import { MAX_REQUEST_BYTES } from "./schemas.js";

export type { FaultPlan };

interface RestOptions extends BotRouteOptions {
  readonly token: string;
  readonly faultFor: FaultPlan;
  readonly hasGlobalLimit?: boolean;
  readonly hasRouteLimits?: boolean;
  readonly log?: (request: LoggedRequest) => void;
}

/** The routes of Discord's HTTP API that Tarpit uses. Any other is a 404. */
export function restApi(options: RestOptions): Hono<WithBody> {
  const { chat, interactions, token, faultFor, hasGlobalLimit = true, hasRouteLimits = false, log } = options;
  const api = new Hono<WithBody>();
  if (log !== undefined) api.use(logRequests(log));
  api.on(["POST", "PUT", "PATCH"], "*", bodyLimit({ maxSize: MAX_REQUEST_BYTES, onError: tooLarge }));
  api.use(readBody, injectFaults(faultFor));
  if (hasRouteLimits) api.use(routeLimits());

  // An interaction's token is its authorisation, and the global limit does not apply to it.
  api.route("/", interactionRoutes(chat, interactions));

  api.use(async (context, next) =>
    context.req.header("authorization") === `Bot ${token}`
      ? next()
      : context.json({ code: 0, message: "401: Unauthorized" }, 401),
  );
  if (hasGlobalLimit) api.use(globalLimit());
  api.route("/", botRoutes(options));
  api.all("*", (context) => context.json({ code: 0, message: "404: Not Found" }, 404));
  return api;
}
