import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { streamSSE } from "hono/streaming";
import { z } from "zod";
import { loadExamples } from "./examples.js";
import type { ActionResult, PageAction, PageEvent } from "./protocol.js";
import { ApiError } from "./stand-in/api-error.js";
import { BOT } from "./stand-in/ids.js";
import type { InteractionResult } from "./stand-in/interactions.js";
import type { Message, User } from "./stand-in/model.js";
import { MAX_USER_CONTENT_LENGTH, validate } from "./stand-in/schemas.js";
import type { StandIn } from "./stand-in/stand-in.js";

const VISITOR: User = { id: "1100000000000000010", name: "You", isBot: false };
const BOT_MENTION = new RegExp(`^@${BOT.name}\\b`, "i");
const PAGE_FILES = [
  { route: "/", file: "index.html", type: "text/html" },
  { route: "/main.js", file: "main.js", type: "text/javascript" },
  { route: "/style.css", file: "style.css", type: "text/css" },
];
/** The message components set style attributes. Nothing else is inline, and nothing comes from elsewhere. */
const CONTENT_POLICY = {
  defaultSrc: ["'self'"],
  imgSrc: ["'self'", "data:"],
  styleSrcAttr: ["'unsafe-inline'"],
  frameAncestors: ["'none'"],
};

const pageAction: z.ZodType<PageAction> = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("say"), content: z.string(), replyToId: z.string().optional() }),
  z.object({ kind: z.literal("press"), messageId: z.string(), customId: z.string() }),
]);

/** The chat page, and the routes through which it acts as a person in one channel. */
export function pageRoutes(standIn: StandIn, channelId: string): Hono {
  const { chat } = standIn;
  const groups = loadExamples();
  const routes = new Hono().use(
    secureHeaders({ contentSecurityPolicy: CONTENT_POLICY, strictTransportSecurity: false }),
  );
  // Every open tab listens.
  chat.setMaxListeners(0);

  for (const { route, file, type } of PAGE_FILES) {
    routes.get(route, async (context) => {
      const text = await readFile(new URL(`page/${file}`, import.meta.url), "utf8");
      return context.body(text, 200, { "Content-Type": `${type}; charset=utf-8` });
    });
  }

  routes.get("/events", (context) =>
    streamSSE(context, async (stream) => {
      const send = (event: PageEvent): void => void stream.write(`data: ${JSON.stringify(event)}\n\n`);
      const onMessage = (message: Message): void => send({ kind: "message", message });
      send({ kind: "welcome", groups, messages: [...chat.messages.values()] });
      chat.on("created", onMessage).on("edited", onMessage);
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      chat.off("created", onMessage).off("edited", onMessage);
    }),
  );

  routes.get("/files/:message/:file", (context) => {
    const { attachments } = chat.message(channelId, context.req.param("message"));
    const file = attachments.find(({ id }) => id === context.req.param("file"));
    if (file === undefined) return context.notFound();
    return context.body(Buffer.from(file.base64, "base64"), 200, {
      "Content-Type": "text/plain; charset=utf-8",
    });
  });

  routes.post("/actions", async (context) => {
    const action = validate(pageAction, await context.req.json().catch(() => undefined));
    const problem = await act(standIn, channelId, action).catch((error: unknown) => {
      if (error instanceof ApiError) return `Discord would refuse that: ${error.message}.`;
      throw error;
    });
    return context.json<ActionResult>({ problem });
  });
  return routes;
}

/** Returns what went wrong, if anything did. */
async function act(
  { chat, interactions }: StandIn,
  channelId: string,
  action: PageAction,
): Promise<string | undefined> {
  if (action.kind === "press") {
    return problemWith(
      await interactions.pressButton(VISITOR, chat.message(channelId, action.messageId), action.customId),
    );
  }
  const { content, replyToId } = action;
  if (content.length > MAX_USER_CONTENT_LENGTH)
    return `Discord allows ${MAX_USER_CONTENT_LENGTH} characters in a message.`;
  // As in Discord's client, a registered command takes over the line and a picked name becomes a mention.
  const command = interactions.commands.find(({ name }) => content.trim() === `/${name}`);
  if (command !== undefined && replyToId === undefined) {
    return problemWith(await interactions.useCommand(VISITOR, channelId, command.name));
  }
  chat.say(VISITOR, channelId, content.replace(BOT_MENTION, `<@${BOT.id}>`), replyToId);
  return undefined;
}

function problemWith(result: InteractionResult): string | undefined {
  return result === "unanswered" ? "The application did not respond." : undefined;
}
