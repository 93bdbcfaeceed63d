import { RESTJSONErrorCodes } from "discord-api-types/v10";
import { Hono } from "hono";
import { z } from "zod";
import { ApiError } from "./api-error.js";
import { messageForBot } from "./bot-view.js";
import type { Chat } from "./chat.js";
import { typeOf } from "./command-schemas.js";
import { BOT } from "./ids.js";
import type { Interactions } from "./interactions.js";
import type { Message } from "./model.js";
import type { WithBody } from "./requests.js";
import { commandList, messageBody, validate } from "./schemas.js";
import { wireApplication, wireChannel, wireMember, wireUser } from "./wire.js";

const IDENTIFIES_PER_DAY = 1000;
const DAY_MS = 86_400_000;
const MESSAGE = "/channels/:channel/messages/:id";

const dmRequest = z.object({ recipient_id: z.string() });

export interface BotRouteOptions {
  readonly chat: Chat;
  readonly interactions: Interactions;
  readonly gatewayUrl: () => string;
  readonly allowsMessageContent?: boolean;
  readonly shardCount?: number;
}

/** The routes that the bot's token opens. */
export function botRoutes(options: BotRouteOptions): Hono<WithBody> {
  const { chat, interactions, gatewayUrl, allowsMessageContent = true, shardCount = 1 } = options;
  const routes = new Hono<WithBody>();
  const wire = (message: Message): object => messageForBot(chat, message, allowsMessageContent);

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

  routes.get("/users/:id", (context) => {
    const id = context.req.param("id");
    return context.json(wireUser(id === "@me" ? BOT : chat.user(id)));
  });

  routes.post("/users/@me/channels", (context) =>
    context.json(wireChannel(chat.dmWith(chat.user(validate(dmRequest, context.var.json).recipient_id)))),
  );

  routes.get("/guilds/:guild/members/:user", (context) => {
    const guild = chat.guilds.get(context.req.param("guild"));
    if (guild.botState === "absent") throw new ApiError(404, RESTJSONErrorCodes.UnknownGuild);
    const user = chat.user(context.req.param("user"));
    if (guild.outsiderIds.has(user.id)) throw new ApiError(404, RESTJSONErrorCodes.UnknownMember);
    return context.json(wireMember(user, guild));
  });

  routes.get("/channels/:channel", (context) =>
    context.json(wireChannel(chat.botChannel(context.req.param("channel")))),
  );

  routes.post("/channels/:channel/typing", (context) => {
    chat.botChannel(context.req.param("channel"));
    return context.body(null, 204);
  });

  routes.post("/channels/:channel/messages", (context) => {
    const { json, uploads } = context.var;
    return context.json(wire(chat.post(context.req.param("channel"), validate(messageBody, json), uploads)));
  });

  routes.get(MESSAGE, (context) =>
    context.json(wire(chat.read(context.req.param("channel"), context.req.param("id")))),
  );

  routes.patch(MESSAGE, (context) => {
    const { channel, id } = context.req.param();
    return context.json(
      wire(chat.edit(channel, id, validate(messageBody, context.var.json), context.var.uploads)),
    );
  });

  routes.delete(MESSAGE, (context) => {
    chat.delete(context.req.param("channel"), context.req.param("id"));
    return context.body(null, 204);
  });
  return routes;
}
