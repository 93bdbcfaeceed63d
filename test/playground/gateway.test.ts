import { Events, REST, Routes } from "discord.js";
import { describe, expect, test, vi } from "vitest";
import { openChannel, openDm, openServer, startStandIn } from "../support/discord.js";
import { startPlainBot } from "../support/plain-bot.js";

const contentsOf = ({ packets }) =>
  packets.filter(({ t }) => t === "MESSAGE_CREATE").map(({ d }) => d.content);

test("each shard hears its own servers, and the first hears DMs", async () => {
  const standIn = await startStandIn({ shardCount: 2 });
  const places = [0, 1].map((id) => openServer(standIn, { shard: [id, 2] }).openChannel());
  const bots = await Promise.all([0, 1].map((id) => startPlainBot(standIn, { shards: [id], shardCount: 2 })));
  openDm(standIn, places[1].author).author.say("dm");
  const said = places.map(({ author }, id) => author.say(`server ${id}`));
  await Promise.all(bots.map((bot, id) => bot.packet("MESSAGE_CREATE", said[id])));
  expect(bots.map(contentsOf)).toEqual([["dm", "server 0"], ["server 1"]]);
  expect(standIn.gateway.connectedShards).toEqual([0, 1]);
});

test.each([
  [true, Events.ShardResume, ["before", "missed", "after"]],
  [false, Events.ShardReady, ["before", "after"]],
])("after a drop with canResume %s comes %s, having heard %j", async (canResume, event, heard) => {
  const standIn = await startStandIn();
  const { author } = openChannel(standIn);
  const bot = await startPlainBot(standIn);
  await bot.packet("MESSAGE_CREATE", author.say("before"));
  const back = bot.next(event);
  standIn.gateway.dropSockets({ canResume });
  author.say("missed");
  await back;
  await bot.packet("MESSAGE_CREATE", author.say("after"));
  expect(contentsOf(bot)).toEqual(heard);
});

test("discord.js tells an outage from a removal", async () => {
  const standIn = await startStandIn();
  const { guild, setBotState } = openServer(standIn);
  const bot = await startPlainBot(standIn);
  for (const [state, event] of [
    ["unavailable", Events.GuildUnavailable],
    ["member", Events.GuildAvailable],
    ["absent", Events.GuildDelete],
    ["member", Events.GuildCreate],
  ]) {
    const heard = bot.next(event);
    setBotState(state);
    expect((await heard).id).toBe(guild.id);
  }
});

describe("rate limits and faults", () => {
  async function statusesOf(options, count) {
    const standIn = await startStandIn(options);
    const post = ({ channel }) =>
      fetch(`${standIn.apiUrl}/v10/channels/${channel.id}/messages`, {
        method: "POST",
        headers: { authorization: `Bot ${standIn.token}` },
        body: '{"content":"a"}',
      });
    const [busy, quiet] = [openChannel(standIn), openChannel(standIn)];
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
    const responses = [];
    for (const place of [...Array(count).fill(busy), quiet]) responses.push(await post(place));
    clock.mockRestore();
    return responses.map(({ status, headers }) => [
      status,
      headers.get("x-ratelimit-remaining"),
      headers.get("retry-after"),
    ]);
  }

  test("a channel's sixth post in five seconds is a 429, and other channels go on", async () => {
    expect((await statusesOf({}, 6)).slice(4)).toEqual([
      [200, "0", null],
      [429, "0", "5"],
      [200, "4", null],
    ]);
  });

  test("the limits can be lifted", async () => {
    expect((await statusesOf({ hasGlobalLimit: false, hasRouteLimits: false }, 51)).at(-1)).toEqual([
      200,
      null,
      null,
    ]);
  });

  test.each([
    ["server_error", 500, 1],
    ["answer_lost", 500, 2],
    ["rate_limited", 429, 1],
    ["rate_limited_late", 429, 2],
  ])("%s is a %i, and with discord.js's retry leaves %i", async (fault, status, count) => {
    const standIn = await startStandIn();
    const { channel, messages, requests } = openChannel(standIn);
    const faults = [fault];
    standIn.faultFor = () => faults.shift();
    const rest = new REST({ api: standIn.apiUrl }).setToken(standIn.token);
    await rest.post(Routes.channelMessages(channel.id), { body: { content: "a" } });
    expect(requests()).toMatchObject([{ status, method: "POST", body: { content: "a" } }, { status: 200 }]);
    expect(messages()).toHaveLength(count);
  });
});
