// What the bot does, and tells its operator, when Discord refuses a message, the address or the token.
import { afterEach, describe, expect, test } from "vitest";
import {
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { readiness, scrape, totalOf } from "../support/monitor.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const tarpit = await Tarpit.start(settingsFor(standIn, { TARPIT_MONITOR_PORT: "0" }));

afterEach(() => {
  standIn.faultFor = undefined;
});

const LONG = 'i = 0 loop 100 i = i + 1 out "[i]\\n" ;loop';
const problems = async (kind) => totalOf(await scrape(tarpit), "tarpit_discord_problems_total", `"${kind}"`);
const botChecks = async () => (await readiness(tarpit)).processes.bot;
const refusal = (status, code) => Response.json({ code, message: "Refused" }, { status });
const statusesIn = (place) => place.requests().map(({ status }) => status);

/** Opens a channel whose next requests get these answers. */
function channelThatAnswers(...answers) {
  const place = openChannel(standIn);
  standIn.faultFor = (_method, path) => (path.includes(place.channel.id) ? answers.shift() : undefined);
  return place;
}

describe("a refused message", () => {
  test("comes without its file where Discord has limited uploads", async () => {
    const server = openServer(standIn);
    standIn.uploadLimitedGuildIds.add(server.guild.id);
    const answer = await server.openChannel().author.run("aeav", LONG);
    expect(answer.content).toMatch(/^```\n1\n2\n.*100\n```\n\*Discord has limited uploads/s);
    expect([answer.attachments, labelsOf(answer)]).toEqual([
      [],
      ["Run again", "Run my own copy", "Debug", "Save", "Delete"],
    ]);
  });

  test("comes as text alone after a code that we do not know", async () => {
    const place = channelThatAnswers(refusal(400, 999_999));
    place.author.say(`./run aeav \`${LONG}\``);
    const answer = await standIn.nextMessage(place.channel.id);
    expect(answer.content).toMatch(/100\n```\n\*Discord refused my full answer/);
    expect([answer.attachments, answer.rows, answer.replyToId]).toEqual([[], [], undefined]);
  });

  test.each([
    ["a second unknown code", [refusal(400, 999_999), refusal(400, 999_999)]],
    ["a locked thread", [refusal(403, 160_005)]],
  ])("is given up after %s", async (_name, answers) => {
    const place = channelThatAnswers(...answers);
    place.author.say("./run aeav `out 1`");
    await until(() => place.requests().length === answers.length);
    expect(outputOf(await place.author.run("aeav", "out 2"))).toBe("2");
    expect(statusesIn(place)).toEqual([...answers.map(({ status }) => status), 200]);
  });

  test("stays owed, whole, while sending is switched off or something on the way refuses it", async () => {
    const answers = [refusal(403, 40_004), new Response("<h1>Blocked</h1>", { status: 403 })];
    const place = channelThatAnswers(...answers);
    expect((await place.author.run("aeav", LONG)).attachments).toHaveLength(1);
    expect(statusesIn(place)).toEqual([403, 403, 200]);
  });

  test("on a dead token makes the bot leave that token alone", async () => {
    const place = openChannel(standIn);
    const live = await place.author.use("run", { language: "aeav", code: "n = 0 loopi n = n + 1 ;loopi" });
    const before = standIn.requests.length;
    place.expireTokens();
    const edits = () => place.requests().filter(({ method }) => method === "PATCH");
    await until(() => edits().length > 0);
    await place.author.press(live, "Stop");
    await place.when(live, ({ content }) => !content.includes("Running"));
    expect(standIn.requests.slice(before).filter(({ status }) => status >= 400)).toHaveLength(1);
  });
});

test("a long rate limit in one channel is logged and counted, and the bot stays ready", async () => {
  const headers = { "Retry-After": "1337", "X-RateLimit-Scope": "shared" };
  const place = channelThatAnswers(Response.json({ global: false }, { status: 429, headers }));
  place.author.say("./run aeav `out 1`");
  await until(() => tarpit.output.includes("Discord asks for a long wait"));
  expect([await problems("long_rate_limit"), (await readiness(tarpit)).status]).toEqual([1, 200]);
  expect(outputOf(await openChannel(standIn).author.run("aeav", "out 2"))).toBe("2");
});

test("a ban is reported, nothing is sent until it ends, and no answer is lost", async () => {
  const places = [openChannel(standIn), openChannel(standIn)];
  standIn.ban.start(6000);
  const first = places[0].author.say("./run aeav `out 1`");
  await until(() => tarpit.output.includes("has banned this address"));
  const second = places[1].author.say("./run aeav `out 2`");
  expect(await readiness(tarpit)).toMatchObject({ status: 503, processes: { bot: { api: false } } });
  expect(outputOf(await places[0].answerTo(first))).toBe("1");
  expect(outputOf(await places[1].answerTo(second))).toBe("2");
  expect(places.map(statusesIn)).toEqual([[429, 200], [200]]);
  expect([await problems("ban"), (await readiness(tarpit)).status]).toEqual([1, 200]);
});

test("a gateway that closes is logged and counted, and so is its return", async () => {
  standIn.gateway.dropSockets();
  await until(() => tarpit.output.includes("the gateway is connected again"));
  expect(tarpit.output).toContain("the gateway closed; reconnecting");
  expect([await problems("shard_closed"), (await botChecks()).gateway]).toEqual([1, true]);
});

test("after a stray 401 the bot has its token again", async () => {
  const place = channelThatAnswers(refusal(401, 0));
  expect(outputOf(await place.author.run("aeav", "out 1"))).toBe("1");
  expect(tarpit.output).toMatch(/refused the bot's token.*accepts the bot's token again/s);
  expect([await problems("token_refused"), (await botChecks()).token]).toEqual([1, true]);
});

test("a revoked token makes the bot unready, and then ends it with the fix", async () => {
  const place = openChannel(standIn);
  standIn.resetToken();
  place.author.say("./run aeav `out 1`");
  await until(async () => (await botChecks()).token === false);
  await until(() => tarpit.output.includes("no longer accepts DISCORD_TOKEN"));
  expect([statusesIn(place), (await readiness(tarpit)).status]).toEqual([[401], 503]);
});
