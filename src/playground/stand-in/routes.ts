import { InteractionResponseType } from "discord-api-types/v10";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { applicationRoutes } from "./application.js";
import type { Chat } from "./chat.js";
import type { Exchange } from "./exchange.js";
import { BOT } from "./ids.js";
import type { Interactions } from "./interactions.js";
import type { Message } from "./model.js";
import type { BotRouteOptions } from "./options.js";
import type { WithBody } from "./requests.js";
import { roleRoutes } from "./role-routes.js";
import { interactionResponse, messageBody, validate } from "./schemas.js";
import { startThread } from "./threads.js";
import { messageForBot, wireChannel, wireUser } from "./wire.js";

const MESSAGE = "/channels/:channel/messages/:id";
const WEBHOOK = "/webhooks/:app/:token";
const WEBHOOK_MESSAGE = `${WEBHOOK}/messages/:id`;

const dmRequest = z.object({ recipient_id: z.string() });

/** These two numbers are Discord's own. */
const DEFAULT_HISTORY_PAGE = 50;
const MAX_HISTORY_PAGE = 100;
const snowflake = z.string().regex(/^\d+$/).transform(BigInt);
const historyQuery = z
  .object({
    limit: z.coerce.number().int().min(1).max(MAX_HISTORY_PAGE).default(DEFAULT_HISTORY_PAGE),
    before: snowflake.optional(),
    after: snowflake.optional(),
  })
  .refine(
    ({ before, after }) => before === undefined || after === undefined,
    "Give before or after, not both.",
  );

/** These routes need the bot's token. */
export function botRoutes(options: BotRouteOptions): Hono<WithBody> {
  const { chat, allowsMessageContent = true } = options;
  const routes = new Hono<WithBody>();
  const wire = (message: Message): object => messageForBot(chat, message, allowsMessageContent);

  routes.route("/", applicationRoutes(options));
  routes.route("/", roleRoutes(chat));

  routes.get("/users/:id", (context) => {
    const id = context.req.param("id");
    return context.json(wireUser(id === "@me" ? BOT : chat.user(id)));
  });

  routes.post("/users/@me/channels", (context) =>
    context.json(wireChannel(chat.dmWith(chat.user(validate(dmRequest, context.var.json).recipient_id)))),
  );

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

  routes.get("/channels/:channel/messages", (context) =>
    context.json(
      chat.history(context.req.param("channel"), validate(historyQuery, context.req.query())).map(wire),
    ),
  );

  routes.get(MESSAGE, (context) =>
    context.json(wire(chat.read(context.req.param("channel"), context.req.param("id")))),
  );

  routes.patch(MESSAGE, (context) => {
    const { channel, id } = context.req.param();
    return context.json(
      wire(chat.edit(channel, id, validate(messageBody, context.var.json), context.var.uploads)),
    );
  });

  routes.post(`${MESSAGE}/threads`, (context) => {
    const { channel, id } = context.req.param();
    return context.json(wireChannel(startThread(chat, channel, id, context.var.json)), 201);
  });

  routes.delete(MESSAGE, (context) => {
    chat.delete(context.req.param("channel"), context.req.param("id"));
    return context.body(null, 204);
  });
  return routes;
}

/** These routes need an interaction's token, which is part of their path. */
export function interactionRoutes(chat: Chat, interactions: Interactions): Hono<WithBody> {
  const routes = new Hono<WithBody>();
  const wire = (message: Message): object => messageForBot(chat, message, true);
  const exchangeOf = ({ req }: Context<WithBody, typeof WEBHOOK>): Exchange =>
    interactions.webhook(req.param("app"), req.param("token"));

  function callbackResult({ id, origin, originalId = "" }: Exchange, type: InteractionResponseType): object {
    const message = chat.messages.get(originalId);
    const { ChannelMessageWithSource, UpdateMessage } = InteractionResponseType;
    const about = message && {
      response_message_id: message.id,
      response_message_loading: message.isLoading === true,
      response_message_ephemeral: message.interaction?.isPrivate === true,
    };
    const hasMessage = message !== undefined && (type === ChannelMessageWithSource || type === UpdateMessage);
    return {
      interaction: { id, type: origin.type, ...about },
      resource: { type, ...(hasMessage && { message: wire(message) }) },
    };
  }

  routes.post("/interactions/:id/:token/callback", (context) => {
    const { id, token } = context.req.param();
    const response = validate(interactionResponse, context.var.json);
    const exchange = interactions.respond(id, token, response, context.var.uploads);
    if (context.req.query("with_response") !== "true") return context.body(null, 204);
    return context.json(callbackResult(exchange, response.type));
  });

  routes.post(WEBHOOK, (context) => {
    const { json, uploads } = context.var;
    return context.json(wire(exchangeOf(context).followUp(validate(messageBody, json), uploads)));
  });

  routes.get(WEBHOOK_MESSAGE, (context) =>
    context.json(wire(exchangeOf(context).message(context.req.param("id")))),
  );

  routes.patch(WEBHOOK_MESSAGE, (context) => {
    const { json, uploads } = context.var;
    const message = exchangeOf(context).edit(context.req.param("id"), validate(messageBody, json), uploads);
    return context.json(wire(message));
  });

  routes.delete(WEBHOOK_MESSAGE, (context) => {
    chat.remove([exchangeOf(context).message(context.req.param("id"))]);
    return context.body(null, 204);
  });
  return routes;
}
