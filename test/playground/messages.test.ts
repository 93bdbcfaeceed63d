import { ApplicationFlags, ChannelType, Events, Routes } from "discord.js";
import { beforeAll, describe, expect, test } from "vitest";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { botLacks, file, openChannel, openDm, openServer, startStandIn } from "../support/discord.js";
import { startPlainBot, UNPRIVILEGED_INTENTS } from "../support/plain-bot.js";
import { until } from "../support/wait.js";

let standIn: unknown;
let bot: unknown;

beforeAll(async () => {
  standIn = await startStandIn();
  bot = await startPlainBot(standIn);
});

const upload = (name) => ({ name, attachment: Buffer.from(name) });
const cached = ({ channel }) => until(() => bot.client.channels.cache.get(channel.id));

describe("what people do", () => {
  test("a file is served with its true size until its message is deleted", async () => {
    const { author } = openChannel(standIn);
    const message = author.say("", undefined, { files: [file("a b.lain", "é")] });
    const [{ url, size }] = (await bot.packet("MESSAGE_CREATE", message)).attachments;
    expect([size, await (await fetch(url)).text()]).toEqual([2, "é"]);
    author.delete(message);
    await bot.packet("MESSAGE_DELETE", message);
    expect((await fetch(url)).status).toBe(404);
  });

  test("an edit sets edited_timestamp, and a pin or a link preview does not", async () => {
    const { author, unfurl } = openChannel(standIn);
    const updates = [author.edit(author.say("a"), "b"), author.pin(author.say("a")), unfurl(author.say("a"))];
    expect(await Promise.all(updates.map((message) => bot.packet("MESSAGE_UPDATE", message)))).toMatchObject([
      { content: "b", edited_timestamp: expect.any(String) },
      { content: "a", edited_timestamp: null, pinned: true },
      { content: "a", edited_timestamp: null, embeds: [{ type: "rich" }] },
    ]);
  });

  test("several deletions at once are a bulk delete", async () => {
    const { author, host } = openChannel(standIn);
    const messages = [author.say("a"), author.say("b")];
    const deleted = bot.next(Events.MessageBulkDelete);
    host.delete(...messages);
    expect([...(await deleted).keys()]).toEqual(messages.map(({ id }) => id));
  });

  test("discord.js works out a member's and the bot's permissions from what it is sent", async () => {
    const place = openServer(standIn).openChannel(botLacks("EmbedLinks"));
    const thread = openChannel(standIn, { type: ChannelType.PublicThread, parentId: place.channel.id });
    const { id } = thread.join(place.host).say("a");
    const message = await until(() =>
      bot.client.channels.cache.get(thread.channel.id)?.messages.cache.get(id),
    );
    expect(message.channel.parentId).toBe(place.channel.id);
    expect(message.member.permissions.missing(["ManageGuild", "BanMembers"])).toEqual(["BanMembers"]);
    expect(message.channel.permissionsFor(BOT.id).missing(["AttachFiles", "EmbedLinks"])).toEqual([
      "EmbedLinks",
    ]);
  });
});

describe("what the bot does", () => {
  test("an edit keeps, adds or replaces files as `attachments` says", async () => {
    const place = openChannel(standIn);
    const message = await (await cached(place)).send({ content: "a", files: [upload("1.txt")] });
    const names = () => place.current(message).attachments.map(({ name }) => name);
    const patch = (body, files) =>
      bot.client.rest.patch(Routes.channelMessage(place.channel.id, message.id), { body, files });
    await patch({ content: "b" }, [{ name: "2.txt", data: "2" }]);
    expect(names()).toEqual(["1.txt", "2.txt"]);
    await patch({ attachments: [{ id: message.attachments.firstKey() }, { id: 0 }] }, [
      { name: "3.txt", data: "3" },
    ]);
    expect(names()).toEqual(["1.txt", "3.txt"]);
    await expect(patch({ attachments: [{ id: "7" }] })).rejects.toMatchObject({ code: 50035 });
    await patch({ attachments: [] });
    expect(names()).toEqual([]);
  });

  test("an embed shows an uploaded image, and loses one that is not there", async () => {
    const embeds = [{ image: { url: "attachment://a.png" }, thumbnail: { url: "attachment://b.png" } }];
    const message = await (await cached(openChannel(standIn))).send({ embeds, files: [upload("a.png")] });
    const [{ image, thumbnail }] = message.embeds;
    expect([(await fetch(image.url)).headers.get("content-type"), thumbnail]).toEqual(["image/png", null]);
  });

  test("it fetches any message, and deletes only its own", async () => {
    const place = openChannel(standIn);
    const channel = await cached(place);
    const theirs = await channel.messages.fetch({ message: place.author.say("theirs").id, force: true });
    await expect(theirs.delete()).rejects.toMatchObject({ code: 50013 });
    await (await channel.send("own")).delete();
    expect(place.messages().map(({ content }) => content)).toEqual([theirs.content]);
  });

  test.each([
    ["AttachFiles", 50013, (_channel, own) => own.edit({ files: [upload("a.txt")] })],
    ["EmbedLinks", 50013, (channel) => channel.send({ embeds: [{ title: "a" }] })],
    ["ReadMessageHistory", 50001, (_channel, own) => own.fetch()],
  ])("without %s it gets %i", async (permission, code, act) => {
    const channel = await cached(openChannel(standIn, botLacks(permission)));
    await expect(act(channel, await channel.send("a"))).rejects.toMatchObject({ code });
  });

  test("AutoMod reads embeds, and a post reopens an archived thread", async () => {
    const place = openChannel(standIn, { type: ChannelType.PublicThread, blockedWords: ["rude"] });
    const thread = await cached(place);
    await expect(thread.send({ embeds: [{ title: "rude" }] })).rejects.toMatchObject({ code: 200000 });
    place.change({ threadState: "archived" });
    await until(() => thread.archived);
    await thread.send("a");
    expect(place.channel.threadState).toBe("open");
  });

  test("it looks up a member, and an outsider is unknown", async () => {
    const { guild, openChannel: open } = openServer(standIn);
    const { author, other } = open();
    guild.outsiderIds.add(other.id);
    const lookUp = ({ id }) => bot.client.rest.get(Routes.guildMember(guild.id, id));
    await expect(lookUp(author)).resolves.toMatchObject({ user: { id: author.id } });
    await expect(lookUp(other)).rejects.toMatchObject({ code: 10007 });
  });

  test("it opens a DM, and a test can await the message", async () => {
    const { author } = openChannel(standIn);
    const next = standIn.nextMessage(openDm(standIn, author).channel.id);
    await bot.client.users.send(author.id, "hello");
    expect((await next).content).toBe("hello");
  });
});

test("without the intent, the bot reads only what is meant for it", async () => {
  const closed = await startStandIn({ allowsMessageContent: false });
  const { client, packet } = await startPlainBot(closed, { intents: UNPRIVILEGED_INTENTS });
  const { author, channel } = openChannel(closed);
  const own = closed.chat.post(channel.id, { content: "own" }, []);
  const hidden = author.say("hidden", undefined, { files: [file("a.txt", "a")] });
  const messages = [
    hidden,
    author.say(`<@${BOT.id}> mention`, hidden),
    author.say("reply", own),
    author.say("quiet reply", own, { pingsReplied: false }),
    openDm(closed, author).author.say("dm"),
  ];
  expect(await Promise.all(messages.map((message) => packet("MESSAGE_CREATE", message)))).toMatchObject([
    { content: "", attachments: [] },
    { content: `<@${BOT.id}> mention`, referenced_message: { content: "" } },
    { content: "reply" },
    { content: "" },
    { content: "dm" },
  ]);
  expect((await client.rest.get(Routes.channelMessage(channel.id, hidden.id))).content).toBe("");
  const flagsOf = async ({ rest }) => (await rest.get(Routes.currentApplication())).flags;
  expect([await flagsOf(client), await flagsOf(bot.client)]).toEqual([
    0,
    ApplicationFlags.GatewayMessageContentLimited,
  ]);
});
