import { RESTJSONErrorCodes } from "discord-api-types/v10";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { ApiError } from "./api-error.js";
import type { Chat } from "./chat.js";
import { BOT, nextId } from "./ids.js";
import type { Interactions } from "./interactions.js";
import type { Attachment } from "./model.js";
import { parseJson } from "./parse-json.js";
import { RateWindow } from "./rate-window.js";
import {
  commandList,
  interactionResponse,
  MAX_ATTACHMENTS,
  MAX_FILE_BYTES,
  MAX_REQUEST_BYTES,
  messageBody,
  validate,
} from "./schemas.js";
import { wireMessage } from "./wire.js";

/** Discord's global limit. Its limits per route are unpublished, so the stand-in has none. */
const MAX_REQUESTS_PER_SECOND = 50;
const IDENTIFIES_PER_DAY = 1000;
const DAY_MS = 86_400_000;

/** Both faults answer 500, but `answer_lost` carries the request out first. */
export type FaultPlan = (method: string, path: string) => "server_error" | "answer_lost" | undefined;

interface RestOptions {
  readonly chat: Chat;
  readonly interactions: Interactions;
  readonly token: string;
  readonly gatewayUrl: () => string;
  readonly faultFor: FaultPlan;
}

/** The routes of Discord's HTTP API that Tarpit uses. Any other is a 404. */
export function restApi({ chat, interactions, token, gatewayUrl, faultFor }: RestOptions): Hono {
  const globalLimit = new RateWindow(MAX_REQUESTS_PER_SECOND, 1000);
  const api = new Hono();

  api.use(bodyLimit({ maxSize: MAX_REQUEST_BYTES, onError: tooLarge }));

  // An interaction's token is its authorisation, and the global limit does not apply to it.
  api.post("/interactions/:id/:token/callback", async (context) => {
    const response = validate(interactionResponse, (await readBody(context)).json);
    interactions.respond(context.req.param("id"), context.req.param("token"), response);
    return context.body(null, 204);
  });

  api.use(async (context, next) => {
    if (context.req.header("authorization") !== `Bot ${token}`) {
      return context.json({ code: 0, message: "401: Unauthorized" }, 401);
    }
    const waitMs = globalLimit.waitMs();
    if (waitMs > 0) return rateLimited(context, waitMs);
    const fault = faultFor(context.req.method, context.req.path);
    if (fault === undefined) return next();
    if (fault === "answer_lost") await next();
    context.res = context.json({ code: 0, message: "500: Internal Server Error" }, 500);
    return context.res;
  });

  api.get("/gateway/bot", (context) => {
    const limit = {
      total: IDENTIFIES_PER_DAY,
      remaining: IDENTIFIES_PER_DAY,
      reset_after: DAY_MS,
      max_concurrency: 1,
    };
    return context.json({ url: gatewayUrl(), shards: 1, session_start_limit: limit });
  });

  api.put("/applications/:id/commands", async (context) => {
    if (context.req.param("id") !== BOT.id) throw new ApiError(404, RESTJSONErrorCodes.UnknownApplication);
    interactions.commands = validate(commandList, (await readBody(context)).json);
    return context.json(
      interactions.commands.map((command) => ({ ...command, id: nextId(), application_id: BOT.id })),
    );
  });

  api.post("/channels/:channel/messages", async (context) => {
    const { json, attachments } = await readBody(context);
    return context.json(
      wireMessage(chat.post(context.req.param("channel"), validate(messageBody, json), attachments)),
    );
  });

  api.patch("/channels/:channel/messages/:id", async (context) => {
    const body = validate(messageBody, (await readBody(context)).json);
    return context.json(wireMessage(chat.edit(context.req.param("channel"), context.req.param("id"), body)));
  });

  api.all("*", (context) => context.json({ code: 0, message: "404: Not Found" }, 404));
  return api;
}

function tooLarge(): never {
  throw new ApiError(413, RESTJSONErrorCodes.RequestEntityTooLarge);
}

function rateLimited(context: Context, waitMs: number): Response {
  const headers = {
    "Retry-After": String(Math.ceil(waitMs / 1000)),
    "X-RateLimit-Global": "true",
    "X-RateLimit-Scope": "global",
  };
  return context.json(
    { message: "You are being rate limited.", retry_after: waitMs / 1000, global: true },
    429,
    headers,
  );
}

async function readBody({ req }: Context): Promise<{ json: unknown; attachments: Attachment[] }> {
  if (!req.header("content-type")?.startsWith("multipart/"))
    return { json: requireJson(await req.text()), attachments: [] };
  const form = await req.formData();
  const files = [...form.values()].filter((value) => typeof value !== "string");
  if (files.length > MAX_ATTACHMENTS)
    throw new ApiError(400, RESTJSONErrorCodes.MaximumNumberOfAttachmentsInAMessageReached);
  if (files.some(({ size }) => size > MAX_FILE_BYTES)) tooLarge();
  const attachments = files.map(async (file) => {
    const base64 = Buffer.from(await file.arrayBuffer()).toString("base64");
    return { id: nextId(), name: file.name, sizeBytes: file.size, base64 };
  });
  return {
    json: requireJson(String(form.get("payload_json") ?? "{}")),
    attachments: await Promise.all(attachments),
  };
}

function requireJson(text: string): unknown {
  const json = parseJson(text);
  if (json === undefined) throw new ApiError(400, RESTJSONErrorCodes.RequestBodyContainsInvalidJSON);
  return json;
}
