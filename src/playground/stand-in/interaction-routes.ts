import { InteractionResponseType } from "discord-api-types/v10";
import { Hono } from "hono";
import { messageForBot } from "./bot-view.js";
import type { Chat } from "./chat.js";
import type { Exchange } from "./exchange.js";
import type { Interactions } from "./interactions.js";
import type { Message } from "./model.js";
import type { WithBody } from "./requests.js";
import { interactionResponse, messageBody, validate } from "./schemas.js";

const WEBHOOK_MESSAGE = "/webhooks/:app/:token/messages/:id";

/** The routes that an interaction's token opens. */
export function interactionRoutes(chat: Chat, interactions: Interactions): Hono<WithBody> {
  const routes = new Hono<WithBody>();
  const wire = (message: Message): object => messageForBot(chat, message, true);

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

  routes.post("/webhooks/:app/:token", (context) => {
    const { app, token } = context.req.param();
    const { json, uploads } = context.var;
    return context.json(
      wire(interactions.webhook(app, token).followUp(validate(messageBody, json), uploads)),
    );
  });

  routes.get(WEBHOOK_MESSAGE, (context) => {
    const { app, token, id } = context.req.param();
    return context.json(wire(interactions.webhook(app, token).message(id)));
  });

  routes.patch(WEBHOOK_MESSAGE, (context) => {
    const { app, token, id } = context.req.param();
    const { json, uploads } = context.var;
    return context.json(
      wire(interactions.webhook(app, token).edit(id, validate(messageBody, json), uploads)),
    );
  });

  routes.delete(WEBHOOK_MESSAGE, (context) => {
    const { app, token, id } = context.req.param();
    chat.remove([interactions.webhook(app, token).message(id)]);
    return context.body(null, 204);
  });
  return routes;
}
