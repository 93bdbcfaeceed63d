import { once } from "node:events";
import { request } from "node:http";
import { PermissionFlagsBits, REST, Routes } from "discord.js";
import { describe, expect, test, vi } from "vitest";
import { WebSocket } from "ws";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";

import { startStandIn } from "../support/discord.js";

const PERSON = { id: "5", name: "person", isBot: false };

async function connect(channelFields = {}) {
  const standIn = await startStandIn({ expectsBadRequests: true });
  const rest = new REST({ api: standIn.apiUrl, retries: 0 }).setToken(standIn.token);
  const { id } = standIn.chat.addChannel(channelFields);
  const post = (body, files) => rest.post(Routes.channelMessages(id), { body, files });
  const edit = (message, body) => rest.patch(Routes.channelMessage(id, message.id), { body });
  return { standIn, rest, channelId: id, post, edit };
}

async function identify(standIn, token, intents) {
  const socket = new WebSocket(standIn.url.replace("http", "ws"));
  await once(socket, "open");
  const events = [];
  socket.on("message", (data) => events.push(JSON.parse(String(data))));
  socket.send(JSON.stringify({ op: 2, d: { token, intents } }));
  const next = (name) =>
    vi.waitUntil(() => events.find(({ t }) => t === name)?.d, { timeout: 60_000, interval: 5 });
  return { socket, next };
}

const letters = (count) => "a".repeat(count);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const button = (fields) => ({ type: 2, style: 1, label: "a", custom_id: "a", ...fields });
const row = (...components) => ({ type: 1, components });

test.each([
  ["content", 2000, 50035, (count) => [{ content: letters(count) }]],
  ["nonce", 25, 50035, (count) => [{ content: "a", nonce: letters(count) }]],
  ["custom id", 100, 50035, (count) => [{ components: [row(button({ custom_id: letters(count) }))] }]],
  ["button label", 80, 50035, (count) => [{ components: [row(button({ label: letters(count) }))] }]],
  [
    "buttons",
    5,
    50035,
    (count) => [{ components: [row(...times(count, (index) => button({ custom_id: `${index}` })))] }],
  ],
  [
    "rows",
    5,
    50035,
    (count) => [{ components: times(count, (index) => row(button({ custom_id: `${index}` }))) }],
  ],
  ["uses of a custom id", 1, 50035, (count) => [{ components: [row(...times(count, () => button()))] }]],
  ["embeds", 10, 50035, (count) => [{ embeds: times(count, () => ({ title: "a" })) }]],
  [
    "embed text",
    6000,
    50035,
    (count) => [{ embeds: [{ description: letters(4096) }, { description: letters(count - 4096) }] }],
  ],
  ["files", 10, 30015, (count) => [{}, times(count, (index) => ({ name: `${index}.txt`, data: "a" }))]],
  ["file bytes", 10 * 2 ** 20, 40005, (count) => [{}, [{ name: "a.txt", data: Buffer.alloc(count) }]]],
])("%s: %i is taken, and one more is error %i", async (_name, limit, code, make) => {
  const { post } = await connect();
  await expect(post(...make(limit))).resolves.toHaveProperty("id");
  await expect(post(...make(limit + 1))).rejects.toMatchObject({ code });
});

describe("refusals", () => {
  const without = (name) => ({ botPermissions: INVITED_PERMISSIONS & ~PermissionFlagsBits[name] });
  const replyToNothing = { content: "a", message_reference: { message_id: "1" } };

  test.each([
    ["an empty message", 50006, {}, { content: " " }],
    ["a reply to a deleted message", 50035, {}, replyToNothing],
    ["a hidden channel", 50001, without("ViewChannel"), { content: "a" }],
    ["no right to send", 50013, without("SendMessages"), { content: "a" }],
    ["a reply without history", 160002, without("ReadMessageHistory"), replyToNothing],
    ["a locked thread", 160005, { threadState: "locked" }, { content: "a" }],
    ["AutoMod", 200000, { blockedWords: ["a"] }, { content: "a" }],
  ])("%s is %i", async (_name, code, channelFields, body) => {
    await expect((await connect(channelFields)).post(body)).rejects.toMatchObject({ code });
  });

  test("unknown things, other people's messages and archived threads", async () => {
    const { standIn, rest, channelId, post, edit } = await connect();
    const body = { content: "a" };
    await expect(rest.post(Routes.channelMessages("1"), { body })).rejects.toMatchObject({ code: 10003 });
    await expect(edit({ id: "1" }, body)).rejects.toMatchObject({ code: 10008 });
    await expect(edit(standIn.chat.say(PERSON, channelId, "mine"), body)).rejects.toMatchObject({
      code: 50005,
    });
    const own = await post(body);
    standIn.chat.channel(channelId).threadState = "archived";
    await expect(edit(own, body)).rejects.toMatchObject({ code: 50083 });
  });

  test("the 51st request in a second is a 429", async () => {
    const { standIn } = await connect();
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
    const get = () =>
      fetch(`${standIn.apiUrl}/v10/gateway/bot`, { headers: { authorization: `Bot ${standIn.token}` } });
    const responses = await Promise.all(times(51, get));
    clock.mockRestore();
    const limited = responses.filter(({ status }) => status === 429);
    expect(await Promise.all(limited.map((response) => response.json()))).toMatchObject([
      { retry_after: 1, global: true },
    ]);
  });
});

test("an enforced nonce returns the earlier message", async () => {
  const { post } = await connect();
  const { id } = await post({ content: "a", nonce: "n" });
  expect((await post({ content: "b", nonce: "n", enforce_nonce: true })).id).toBe(id);
  expect((await post({ content: "b", nonce: "n" })).id).not.toBe(id);
});

test("mentions ping unless forbidden, and an edit does not inherit that", async () => {
  const { post, edit } = await connect();
  const quiet = await post({ content: "@everyone", allowed_mentions: { parse: [] } });
  expect(quiet.mention_everyone).toBe(false);
  expect((await edit(quiet, { content: "@everyone!" })).mention_everyone).toBe(true);
});

describe("the gateway", () => {
  test("closes with 4004 on a wrong token", async () => {
    const { socket } = await identify(await startStandIn(), "wrong", 0);
    expect((await once(socket, "close"))[0]).toBe(4004);
  });

  test("withholds content without the intent", async () => {
    const { standIn, channelId } = await connect();
    const { next } = await identify(standIn, standIn.token, 1 << 9);
    await next("READY");
    standIn.chat.say(PERSON, channelId, "private");
    expect((await next("MESSAGE_CREATE")).content).toBe("");
  });

  test("an interaction takes one response, within three seconds", async () => {
    const { standIn, rest, channelId } = await connect();
    const { next } = await identify(standIn, standIn.token, 0);
    await next("READY");
    standIn.interactions.commands = [{ name: "help", description: "a" }];
    const timers = vi.spyOn(globalThis, "setTimeout").mockReturnValueOnce({ unref() {} });
    const result = standIn.interactions.useCommand(PERSON, channelId, "help");
    const [[passDeadline, delayMs]] = timers.mock.calls;
    timers.mockRestore();

    const { id, token } = await next("INTERACTION_CREATE");
    const respond = () =>
      rest.post(Routes.interactionCallback(id, token), { body: { type: 4, data: { content: "a" } } });
    await respond();
    expect([(await result).content, delayMs]).toEqual(["a", 3000]);
    await expect(respond()).rejects.toMatchObject({ code: 40060 });
    passDeadline();
    await expect(respond()).rejects.toMatchObject({ code: 10062 });
  });
});

describe("other origins", () => {
  async function statusWith(headers, path = "/api/v10/gateway/bot") {
    const standIn = await startStandIn();
    standIn.app.get("/", (context) => context.text("page"));
    const sent = request(standIn.url + path, {
      headers: { authorization: `Bot ${standIn.token}`, ...headers },
    }).end();
    const [response] = await once(sent, "response");
    return response.resume().statusCode;
  }

  test.each(
    [
      [
        "its own page",
        200,
        { host: "localhost:1", origin: "http://localhost:1", "sec-fetch-site": "same-origin" },
      ],
      ["another site's script", 403, { origin: "https://site.example" }],
      ["another port", 403, { origin: "http://127.0.0.1:1" }],
      ["a sandboxed frame", 403, { origin: "null" }],
      ["a name pointed at loopback", 403, { host: "site.example", origin: "http://site.example" }],
      ["another site's image", 403, { "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" }],
      ["a link to the page", 200, { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, "/"],
      [
        "another site's WebSocket",
        403,
        { origin: "https://site.example", connection: "upgrade", upgrade: "websocket" },
      ],
    ].map(([name, status, headers, path]) => ({ name, status, headers, path })),
  )("$name gets $status", async ({ status, headers, path }) => {
    expect(await statusWith(headers, path)).toBe(status);
  });
});
