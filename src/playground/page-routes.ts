import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { streamSSE } from "hono/streaming";
import { pageAction } from "./action-schema.js";
import { Actions } from "./actions.js";
import { loadExamples } from "./examples.js";
import type { OfferedCommand, PageEvent, Place } from "./protocol.js";
import { listPeople, listPlaces, PEOPLE, setScene } from "./scene.js";
import { isOfferedIn, isOfferedTo } from "./stand-in/access.js";
import type { Message } from "./stand-in/model.js";
import { validate } from "./stand-in/schemas.js";
import type { StandIn } from "./stand-in/stand-in.js";
import { addThreadOf } from "./stand-in/threads.js";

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

/** Serves the chat page, and the routes through which the page acts as a person. The page opens on `channelId`. */
export function pageRoutes(standIn: StandIn, channelId: string): Hono {
  const { chat, interactions } = standIn;
  const scene = setScene(chat, channelId);
  for (const message of chat.messages.values())
    if (message.threadName !== undefined && chat.channels.has(message.channelId)) addThreadOf(chat, message);
  const commands = (): OfferedCommand[] => offeredCommands(standIn, listPlaces(chat, scene));
  const cast = () => ({ people: listPeople(chat), places: listPlaces(chat, scene) });
  const actions = new Actions(standIn, channelId);
  const groups = loadExamples();
  const routes = new Hono().use(
    secureHeaders({ contentSecurityPolicy: CONTENT_POLICY, strictTransportSecurity: false }),
  );
  // Every open tab adds listeners, so there is no limit on their number.
  chat.setMaxListeners(0);
  chat.guilds.setMaxListeners(0);
  interactions.setMaxListeners(0);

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
      const onDeleted = (messages: readonly Message[]): void =>
        send({ kind: "deleted", ids: messages.map(({ id }) => id) });
      const onRegistered = (): void => send({ kind: "commands", commands: commands() });
      const onScene = (): void => {
        send({ kind: "scene", ...cast() });
        onRegistered();
      };
      const messages = [...chat.messages.values()];
      send({ kind: "welcome", groups, messages, ...cast(), commands: commands() });
      chat.on("created", onMessage).on("edited", onMessage).on("deleted", onDeleted).on("channel", onScene);
      chat.guilds.on("memberRoles", onScene);
      interactions.on("registered", onRegistered);
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      chat
        .off("created", onMessage)
        .off("edited", onMessage)
        .off("deleted", onDeleted)
        .off("channel", onScene);
      chat.guilds.off("memberRoles", onScene);
      interactions.off("registered", onRegistered);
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
    return context.json(await actions.take(action));
  });
  return routes;
}

function offeredCommands({ chat, interactions }: StandIn, places: readonly Place[]): OfferedCommand[] {
  const channels = places.map(({ id }) => chat.channel(id));
  return interactions.commands.map((command) => {
    const entries = channels
      .filter((channel) => isOfferedIn(chat, channel, command))
      .map((channel) => [
        channel.id,
        PEOPLE.filter((person) => isOfferedTo(chat, channel, command, person)).map(({ id }) => id),
      ]);
    return { ...command, userIds: Object.fromEntries(entries) };
  });
}
