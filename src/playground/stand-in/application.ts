import { ApplicationFlags, RESTJSONErrorCodes } from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError } from "./api-error.js";
import { commandList, typeOf } from "./command-schemas.js";
import { BOT } from "./ids.js";
import type { BotRouteOptions } from "./options.js";
import type { WithBody } from "./requests.js";
import { validate } from "./schemas.js";
import { wireUser } from "./wire.js";

const IDENTIFIES_PER_DAY = 1000;
const DAY_MS = 86_400_000;

/** These routes are about the application itself: its settings, its commands and its logins. */
export function applicationRoutes(options: BotRouteOptions): Hono<WithBody> {
  const { interactions, gatewayUrl, allowsMessageContent = true, shardCount = 1 } = options;
  const routes = new Hono<WithBody>();

  routes.get("/gateway/bot", (context) => {
    const limit = {
      total: IDENTIFIES_PER_DAY,
      remaining: IDENTIFIES_PER_DAY,
      reset_after: DAY_MS,
      max_concurrency: shardCount,
    };
    return context.json({ url: gatewayUrl(), shards: shardCount, session_start_limit: limit });
  });

  routes.on("GET", ["/applications/:me{(?:@|%40)me}", "/oauth2/applications/:me{(?:@|%40)me}"], (context) =>
    context.json(wireApplication(allowsMessageContent)),
  );

  routes.on(["GET", "PUT"], "/applications/:id/commands", (context) => {
    if (context.req.param("id") !== BOT.id) throw new ApiError(404, RESTJSONErrorCodes.UnknownApplication);
    if (context.req.method === "PUT") interactions.register(validate(commandList, context.var.json));
    return context.json(
      interactions.commands.map((command) => ({
        ...command,
        type: typeOf(command),
        application_id: BOT.id,
        version: command.id,
      })),
    );
  });

  return routes;
}

export function wireApplication(allowsMessageContent: boolean): object {
  const flags = allowsMessageContent ? ApplicationFlags.GatewayMessageContentLimited : 0;
  return { id: BOT.id, name: BOT.name, description: "", icon: null, bot: wireUser(BOT), flags };
}
