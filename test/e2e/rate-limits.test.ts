// One place must never hold up another. These tests compare orders and counts; the benchmark has the times.
import { afterEach, expect, test } from "vitest";
import { MAX_CHANNEL_BACKLOG } from "../../src/discord/pacing/intake.js";
import { openChannel, openServer, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { scrape, totalOf } from "../support/monitor.js";
import { BOT, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const tarpit = await Tarpit.start(settingsFor(standIn, { TARPIT_MONITOR_PORT: "0" }));

afterEach(() => {
  standIn.faultFor = undefined;
});

const command = (text) => `./run aeav \`out "${text}"\``;
const botsIn = (place) => place.messages().filter(({ author }) => author.isBot);
const metric = async (name, label = "") => totalOf(await scrape(tarpit), name, label);
const waiting = () => metric("tarpit_discord_waiting_requests");

/** Holds back the requests that `isHeld` picks, until the returned function is called. */
function hold(isHeld) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  standIn.faultFor = (_method, path) => (isHeld(path) ? released : undefined);
  return release;
}

test("channels that Discord keeps waiting hold up neither another channel nor their own slash commands", async () => {
  const stuck = Array.from({ length: 4 }, () => openServer(standIn).openChannel());
  const release = hold((path) => stuck.some(({ channel }) => path.includes(channel.id)));
  const sent = stuck.flatMap((place) =>
    Array.from({ length: 10 }, (_, n) => [place, place.person("fan").say(command(n))]),
  );
  await until(async () => (await waiting()) === sent.length - stuck.length);

  expect(outputOf(await openChannel(standIn).author.run("aeav", 'out "free"'))).toBe("free");
  expect((await stuck[0].author.use("run", { language: "aeav", code: "out 6 mul 7" })).content).toContain(
    "42",
  );
  release();
  for (const [place, message] of sent) await place.answerTo(message);
  expect(sent.map(([place, message]) => place.answersTo(message).length)).toEqual(sent.map(() => 1));
  expect(stuck.flatMap((place) => place.requests()).filter(({ status }) => status !== 200)).toEqual([]);
});

test("a full channel skips typed commands and hears why once, ahead of the answers that wait", async () => {
  const place = openChannel(standIn);
  const prompt = await place.author.run("aeav", "out _input_");
  const release = hold((path) => path.includes(place.channel.id));
  const send = (text) => place.person("fan").say(command(text));
  const taken = Array.from({ length: MAX_CHANNEL_BACKLOG }, (_, n) => send(n));
  await until(async () => (await waiting()) === MAX_CHANNEL_BACKLOG - 1);
  taken.push(send("the last that fits"));
  await until(async () => (await waiting()) === MAX_CHANNEL_BACKLOG);
  const skipped = [send("one too many"), send("two too many")];
  await until(async () => (await metric("tarpit_discord_problems_total", "command_skipped")) === 2);
  const input = place.author.say("input is never skipped", prompt);

  // The deleted commands' answers are never posted, because a delivery reads its rows when its turn has come.
  const deleted = taken.splice(0, MAX_CHANNEL_BACKLOG);
  place.author.delete(...deleted);
  await place.author.use("languages");
  await until(async () => (await waiting()) === MAX_CHANNEL_BACKLOG + 2);
  release();
  expect(outputOf(await place.answerTo(input))).toBe("input is never skipped");
  expect(outputOf(await place.answerTo(taken[0]))).toBe("the last that fits");
  const posts = place.requests().filter(({ method }) => method === "POST");
  expect(posts.map(({ body }) => body.content.includes("slow down"))).toEqual([
    false,
    false,
    true,
    false,
    false,
  ]);
  expect(skipped.flatMap(place.answersTo)).toEqual([]);
});

test("while the global limit holds the bot's own requests, a slash command is answered", async () => {
  const place = openChannel(standIn);
  const waitSeconds = 6;
  const limited = {
    "Retry-After": String(waitSeconds),
    "X-RateLimit-Global": "true",
    "X-RateLimit-Scope": "global",
  };
  const answers = [Response.json({ global: true }, { status: 429, headers: limited })];
  standIn.faultFor = (_method, path) => (path.includes(place.channel.id) ? answers.pop() : undefined);
  const typed = place.author.say(command("typed"));
  await until(() => place.requests().length > 0);
  const used = await place.other.use("run", { language: "aeav", code: "out 6 mul 7" });
  expect([used.content.includes("42"), place.answersTo(typed)]).toEqual([true, []]);
  // An answer that had waited could still get in first when the limit ends.
  expect(standIn.requests.at(-1).atMs).toBeLessThan(place.requests()[0].atMs + 1000 * waitSeconds);
  expect(outputOf(await place.answerTo(typed))).toBe("typed");
});

test("answers that waited in a bot that was killed are all sent, once", async () => {
  const place = openChannel(standIn);
  const release = hold((path) => path.includes(place.channel.id));
  const sent = Array.from({ length: 4 }, (_, n) => place.person("fan").say(command(n)));
  await until(async () => (await waiting()) === sent.length - 1);
  process.kill(tarpit.pidOf(BOT), "SIGKILL");
  release();
  for (const message of sent) await place.answerTo(message);
  expect(botsIn(place).map(outputOf).sort()).toEqual(["0", "1", "2", "3"]);
});
