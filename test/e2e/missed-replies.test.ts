import { beforeAll, describe, expect, test } from "vitest";
import { MAX_CHANNELS_PER_SERVER } from "../../src/commands/missed/catch-up.js";
import { MAX_HISTORY_PAGES, PAGE_SIZE } from "../../src/discord/history.js";
import {
  botLacks,
  fenced,
  file,
  openChannel,
  openDm,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { Tarpit } from "../support/tarpit.js";
import { until, withResolvers } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const { url } = await startPostgres();
const settings = settingsFor(standIn, { DATABASE_URL: url });
await Tarpit.start(settings, { args: ["worker"] });
const startBot = () => Tarpit.start(settings, { args: ["bot"] });

const ECHO = "out _input_";
/** This program prints all of its input at the end, so a line that is lost, doubled or out of order shows. */
const joining = (count) => `all = "" loop ${count} all = $$ _input_ ;loop out all`;
const readsOf = (place) => place.requests().filter(({ method }) => method === "GET");
const shown = (place, output) => until(() => place.messages().find((each) => outputOf(each) === output));
const lastOutput = async (place) =>
  outputOf(await until(() => place.messages().find(({ content }) => content.includes(" · finished · "))));
const chatter = ({ other }, count) => Array.from({ length: count }, () => other.say("chat"));
const READABLE = MAX_HISTORY_PAGES * PAGE_SIZE;

/** History requests for these channels wait for, or fail with, what their function returns. */
const faults = new Map();
standIn.faultFor = (method, path) => (method === "GET" ? faults.get(path.split("/").at(-2))?.() : undefined);

/**
 * Each story sets its scene, awaits `offline()`, acts while the bot is down, and awaits `online()`. They all share
 * one restart, because that is slow.
 */
const STORIES = {
  async "replies are taken in order, and only those of the run's author"({ offline, online }) {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", joining(3));
    await offline();
    place.other.say("x", prompt);
    place.author.say("a", prompt);
    place.author.say("not for the bot", place.other.say("chat"));
    place.author.say("", prompt, { files: [file("input.txt", "b")] });
    place.author.say("c", prompt);
    await online();
    expect(await lastOutput(place)).toBe("abc");
    expect(readsOf(place)).toHaveLength(1);
  },

  async "a press waits for the missed replies, and other channels do not"({ offline, online }) {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", joining(3));
    const [asked, released] = [withResolvers(), withResolvers()];
    await offline();
    place.author.say("a", prompt);
    const elsewhere = openChannel(standIn);
    faults.set(place.channel.id, () => asked.resolve() ?? released.promise);
    await online();
    const press = place.author.press(prompt, "End input");
    await asked.promise;
    expect(outputOf(await elsewhere.author.run("lain", "meanwhile"))).toBe("meanwhile");
    released.resolve();
    await press;
    await until(async () => (await inputsOf(place)).length > 0);
    expect(await inputsOf(place)).toEqual(["a\n"]);
  },

  async "a live reply comes after the missed ones, and once"({ offline, online }) {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", joining(3));
    await offline();
    place.author.say("a", prompt);
    let failureCount = 0;
    // The live reply is sent while the history is being asked for, so it arrives in both ways.
    faults.set(place.channel.id, () => {
      if (failureCount === 0) place.author.say("b", prompt);
      return failureCount++ < 5 ? "server_error" : undefined;
    });
    await online();
    await until(async () => (await inputsOf(place)).length >= 2);
    place.author.say("c", prompt);
    expect(await lastOutput(place)).toBe("abc");
  },

  async "what was heard before is not taken or answered again"({ offline, online }) {
    const place = openChannel(standIn);
    const command = place.author.say(`./run aeav ${fenced(joining(2))}`);
    place.author.say("before the prompt");
    const second = await place.author.ask("a", await place.answerTo(command));
    const empty = place.author.say("", second, { files: [file("a.png", "picture")] });
    await place.answerTo(empty);
    await offline();
    const postCount = place.requests().filter(({ method }) => method === "POST").length;
    await online();
    expect(outputOf(await place.author.ask("b", second))).toBe("ab");
    expect(place.requests().filter(({ method }) => method === "POST")).toHaveLength(postCount + 1);
  },

  async "a plain line counts if it was sent in time, however late it is read"({ offline, online }) {
    const place = openChannel(standIn);
    await place.author.run("aeav", joining(2));
    await offline();
    place.author.say("./help");
    place.author.say("a");
    await query(url, "select pg_sleep(0.05)");
    await query(url, `update runs set follow_up_until = now() where channel_id = '${place.channel.id}'`);
    await query(url, "select pg_sleep(0.05)");
    place.author.say("too late");
    await online();
    await until(async () => (await inputsOf(place)).length > 0);
    place.author.say("b", place.messages()[1]);
    expect(await lastOutput(place)).toBe("ab");
  },

  async "a reply in a DM is taken, and an edit there runs again"({ offline, online }) {
    const place = openDm(standIn, openChannel(standIn).author);
    const edited = openDm(standIn, openChannel(standIn).author);
    const prompt = await place.author.run("aeav", ECHO);
    const command = edited.author.say(`./run lain ${fenced("old")}`);
    const answer = await edited.answerTo(command);
    await offline();
    place.author.say("missed", prompt);
    await online();
    await shown(place, "missed");
    edited.author.edit(command, `./run lain ${fenced("new")}`);
    await edited.when(answer, (now) => outputOf(now) === "new");
    expect(readsOf(edited)).toEqual([]);
  },

  async "a debugger gets its missed reply, and not the one that it had"({ offline, online }) {
    const place = openChannel(standIn);
    const view = await place.author.ask(`./debug aeav ${fenced(SUBTRACTION)}`);
    await place.author.press(view, "End");
    await place.when(view, ({ content }) => content.includes("needs input"));
    place.author.say("9", view);
    await place.when(view, ({ content }) => /step 3\b.*needs input/s.test(content));
    await offline();
    place.author.say("2", view);
    await online();
    expect((await place.when(view, ({ content }) => content.includes("Finished"))).content).toMatch(
      /a {2}9\n.*b {2}2\n/,
    );
  },

  async "a busy channel is read back a fixed number of pages"({ offline, online }) {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", joining(2));
    await offline();
    place.author.say("out of reach", prompt);
    place.author.say("a", prompt);
    chatter(place, READABLE - 1);
    await online();
    await until(async () => (await inputsOf(place)).length > 0);
    place.author.say("b", prompt);
    expect(await lastOutput(place)).toBe("ab");
    expect(readsOf(place)).toHaveLength(MAX_HISTORY_PAGES);
  },

  async "a server's channel past its share is read only when its person returns"({ offline, online }) {
    const server = openServer(standIn);
    const place = server.openChannel();
    const old = place.other.say("tpyo");
    const prompt = await place.author.run("aeav", joining(2));
    const later = Array.from({ length: MAX_CHANNELS_PER_SERVER }, () => server.openChannel());
    for (const { author } of later) await author.run("aeav", ECHO);
    await offline();
    place.author.say("a", prompt);
    await online();
    await until(() => later.every((each) => readsOf(each).length === 1));
    // An edit has its old message's id, which must not count as the place where live events began.
    place.other.edit(old, "typo");
    await place.other.catchUp();
    expect(readsOf(place)).toEqual([]);
    place.author.say("b", prompt);
    await place.author.catchUp();
    expect(await inputsOf(place)).toEqual(["a\n", "b\n"]);
  },

  async "history that the bot may not read is not asked for"({ offline, online }) {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", ECHO);
    await offline();
    place.change(botLacks("ReadMessageHistory"));
    place.author.say("lost", prompt);
    await online();
    place.author.say("again", prompt);
    expect(await lastOutput(place)).toBe("again");
    expect(readsOf(place)).toEqual([]);
  },

  async "a server that is unavailable at login is read when it returns"({ offline, online }) {
    const server = openServer(standIn);
    const place = server.openChannel();
    const prompt = await place.author.run("aeav", ECHO);
    await offline();
    place.author.say("missed", prompt);
    server.setBotState("unavailable");
    await online();
    expect(readsOf(place)).toEqual([]);
    server.setBotState("member");
    await shown(place, "missed");
  },

  async "someone who writes through a proxy bot is still known to do so"({ offline, online }) {
    const place = openChannel(standIn);
    const proxied = (text, replyTo) => {
      const message = place.author.say(`a: ${text}`, replyTo);
      const copy = place.webhookSays(text);
      place.author.delete(message);
      return place.answerTo(copy);
    };
    const prompt = await proxied(`./run aeav ${fenced(ECHO)}`);
    await offline();
    place.webhookSays("nobody's");
    await online();
    await until(() => readsOf(place).length > 0);
    expect(outputOf(await proxied("mine", prompt))).toBe("mine");
  },
};

async function inputsOf({ channel }) {
  const text = `select bytes from run_inputs join runs on id = run_id where channel_id = '${channel.id}' order by end_byte`;
  return (await query(url, text)).map(({ bytes }) => String(bytes));
}

/** Returns a function that resolves for everyone once each story has called it and `action` is done. */
function meetingPoint(action) {
  const { promise, resolve } = withResolvers();
  let missingCount = Object.keys(STORIES).length;
  const done = promise.then(action);
  return () => {
    if (--missingCount === 0) resolve();
    return done;
  };
}

describe("after a restart", () => {
  const endings = {};
  beforeAll(async () => {
    const bot = await startBot();
    const stage = { offline: meetingPoint(() => bot.stop()), online: meetingPoint(startBot) };
    for (const [name, tell] of Object.entries(STORIES)) endings[name] = tell(stage);
    await Promise.allSettled(Object.values(endings));
  }, 150_000);

  test.each(Object.keys(STORIES))("%s", (name) => endings[name]);
});

test("a session that cannot be resumed is caught up too, and one that can costs no request", async () => {
  const place = openChannel(standIn);
  const first = await place.author.run("aeav", SUBTRACTION);
  standIn.gateway.dropSockets();
  const second = await place.author.ask("9", first);
  expect(readsOf(place)).toEqual([]);
  standIn.gateway.dropSockets({ canResume: false });
  expect(outputOf(await place.author.ask("2", second))).toBe("7");
});
