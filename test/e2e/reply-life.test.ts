import { ChannelType } from "discord-api-types/v10";
import { describe, expect, test } from "vitest";
import {
  botLacks,
  fenced,
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const ENDLESS = 'out "begun" loopi ;loopi';
const LONG = 'i = 0 loop 100 i = i + 1 out "[i]\\n" ;loop';

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
// With these limits, an endless loop lasts until it is stopped.
const settings = settingsFor(standIn, { TARPIT_MAX_STEPS: String(10 ** 12), TARPIT_MAX_CPU_SECONDS: "600" });
await Tarpit.start(settings);

const command = (source) => `./run aeav ${fenced(source)}`;
const showing = (output) => (message) => outputOf(message) === output;
const saying = (text) => (message) => message.content.includes(text);
const botsIn = ({ messages }) => messages().filter(({ author }) => author.isBot);

const holds = new Set();

/** Holds back the next request that matches. Once it has come, this resolves to a function that lets it through. */
function holdRequest(method, pathPart) {
  standIn.faultFor = (actualMethod, path) => {
    const hold = [...holds].find((each) => each.method === actualMethod && path.includes(each.pathPart));
    if (hold === undefined) return undefined;
    holds.delete(hold);
    return new Promise((release) => hold.arrived(() => release(undefined)));
  };
  return new Promise((arrived) => holds.add({ method, pathPart, arrived }));
}

describe("editing the source", () => {
  test("rewrites the one answer, through mistakes and back", async () => {
    const place = openChannel(standIn);
    const { author, answerTo, when } = place;
    const source = author.say("./run aeva `out 1`");
    const answer = await answerTo(source);
    for (const [content, test] of [
      [command(LONG), ({ attachments }) => attachments.length === 1],
      [command("out 2"), (message) => showing("2")(message) && message.attachments.length === 0],
      ["./run aeav ```out 3", (message) => saying("not closed")(message) && message.rows.length === 0],
      [command('out "@everyone"'), showing("@everyone")],
    ]) {
      author.edit(source, content);
      await when(answer, test);
    }
    expect(botsIn(place)).toMatchObject([{ id: answer.id, pings: [] }]);
  });

  test("ends a conversation, and starts the new one in its first message", async () => {
    const place = openChannel(standIn);
    const { author, answerTo, when } = place;
    const source = author.say(command(SUBTRACTION));
    const first = await answerTo(source);
    await author.ask("50", first);
    author.edit(source, command('out "new?" out _input_'));
    await when(first, showing("new?"));
    await until(() => botsIn(place).length === 1);
    expect(outputOf(await author.ask("yes", first))).toBe("yes");
  });

  test("many times at once leaves the answer to the last", async () => {
    const place = openChannel(standIn);
    const source = place.author.say(command("out 0"));
    for (let number = 1; number <= 10; number++) place.author.edit(source, command(`out ${number}`));
    await place.author.catchUp();
    await until(() => place.answersTo(source).map(outputOf).join() === "10");
  });

  test("while the old answer is on its way leaves only the new one", async () => {
    const place = openChannel(standIn);
    const held = holdRequest("PATCH", place.channel.id);
    const source = place.author.say(command("out 1"));
    const answer = await place.answerTo(source);
    await place.author.catchUp();
    place.author.edit(source, command("out 2"));
    const release = await held;
    place.author.edit(source, command("out 3"));
    await place.author.catchUp();
    release();
    await until(() => place.requests().filter(({ method }) => method === "PATCH").length >= 2);
    await place.when(answer, showing("3"));
    expect(place.answersTo(source)).toHaveLength(1);
  });

  test("into a command runs it, and out of one removes the answer", async () => {
    const { author, answerTo, current } = openChannel(standIn);
    const source = author.say("./rnu aeav `out 1`");
    author.edit(source, "./run aeav `out 1`");
    const answer = await answerTo(source);
    author.edit(source, "never mind");
    await until(() => current(answer) === undefined);
  });

  test("a pin or a link preview changes nothing, also after an edit", async () => {
    const { author, answerTo, when, unfurl, requests } = openChannel(standIn);
    const source = author.say(command("out 1"));
    const answer = await answerTo(source);
    author.pin(source);
    author.edit(source, command("out 2"));
    await when(answer, showing("2"));
    unfurl(source);
    author.pin(source);
    await author.run("lain", "after them in every queue");
    expect(requests().map(({ method }) => method)).toEqual(["POST", "PATCH", "POST"]);
  });

  test("a pin does not bring back an answer that a moderator deleted", async () => {
    const { author, host, answerTo, answersTo, when } = openChannel(standIn);
    const source = author.say(command("out 1"));
    const answer = await answerTo(source);
    author.edit(source, command("out 2"));
    await host.press(await when(answer, showing("2")), "Delete");
    await until(() => answersTo(source).length === 0);
    author.pin(source);
    await author.run("lain", "after it in every queue");
    expect(answersTo(source)).toEqual([]);
  });

  test("works for the debugger too, and between the two commands", async () => {
    const place = openChannel(standIn);
    const source = place.author.say("./debug aeva `out 1`");
    const answer = await place.answerTo(source);
    for (const [content, text] of [
      ["./debug aeav `out 1`", "Debugging AEAV"],
      ["./run aeav `out 1`", "finished"],
      ["./debug lain `a`", "Debugging LAIN"],
    ]) {
      place.author.edit(source, content);
      await place.when(answer, saying(text));
    }
    expect(botsIn(place)).toHaveLength(1);
    await place.author.catchUp();
    place.author.delete(source);
    await until(() => place.current(answer) === undefined);
  });

  test("posts again if the answer was deleted", async () => {
    const { author, host, answerTo, answersTo } = openChannel(standIn);
    const source = author.say(command("out 1"));
    host.delete(await answerTo(source));
    author.edit(source, command("out 2"));
    await until(() => answersTo(source).map(outputOf).join() === "2");
  });
});

describe("deleting the source", () => {
  test.each([
    ["an answer", command("out 1")],
    ["a mistake", "./run"],
    ["a live message", command(ENDLESS)],
  ])("removes %s", async (_name, content) => {
    const place = openChannel(standIn);
    const source = place.author.say(content);
    await place.answerTo(source);
    place.author.delete(source);
    await until(() => place.messages().length === 0);
  });

  test("in bulk removes a whole conversation, even if Discord fails at first", async () => {
    const place = openChannel(standIn);
    const source = place.author.say(command(SUBTRACTION));
    await place.author.ask("50", await place.answerTo(source));
    const faults = Array(5).fill("server_error");
    standIn.faultFor = (method) => (method === "DELETE" ? faults.shift() : undefined);
    place.host.delete(source, place.other.say("chat"));
    await until(() => botsIn(place).length === 0);
    const late = place.author.say("8");
    await place.author.run("lain", "after it in every queue");
    expect(place.answersTo(late)).toEqual([]);
  });

  test.each(["run", "debug"])("while %s's answer is on its way removes it once it is there", async (name) => {
    const place = openChannel(standIn);
    const held = holdRequest("POST", place.channel.id);
    const source = place.author.say(`./${name} aeav \`out 1\``);
    const release = await held;
    place.author.delete(source);
    await place.author.use("languages");
    release();
    await until(() => place.requests().some(({ method, status }) => method === "DELETE" && status === 204));
    expect(botsIn(place).filter(({ interaction }) => interaction === undefined)).toEqual([]);
  });
});

// An endless loop keeps a core busy while its test waits for the next edit, so these tests wait together.
describe.concurrent("a long run", () => {
  const stepsOf = ({ content }) => Number(/([\d,]+) steps/.exec(content)[1].replaceAll(",", ""));

  test("shows its output and steps so far, in the message that becomes its answer", async () => {
    const place = openChannel(standIn);
    const live = await place.author.run("aeav", ENDLESS);
    expect([outputOf(live), labelsOf(live)]).toEqual(["begun", ["Stop"]]);
    await place.when(live, (now) => stepsOf(now) > stepsOf(live));
    await place.author.press(live, "Stop");
    expect(outputOf(await place.when(live, saying("Stopped")))).toBe("begun");
    expect(botsIn(place)).toHaveLength(1);
  });

  test("does the same for a slash command", async () => {
    const { author, when } = openServer(standIn, { botState: "absent" }).openChannel();
    const live = await author.use("run", { language: "aeav", code: ENDLESS });
    await author.press(live, "Stop");
    expect((await when(live, saying("Stopped"))).content).toContain("begun");
  });

  test("stopped while its live message is on its way still ends as its answer", async () => {
    const place = openChannel(standIn);
    const live = await place.author.run("aeav", ENDLESS);
    const release = await holdRequest("PATCH", live.id);
    await place.author.press(live, "Stop");
    release();
    await place.when(live, saying("Stopped"));
    expect(botsIn(place)).toHaveLength(1);
  });

  test.each([
    ["its live message is deleted", (place, live) => place.host.delete(live)],
    ["its thread is archived", (place) => place.change({ threadState: "archived" })],
  ])(
    "is answered in a new message when %s, and the refused edit is not tried again",
    async (_name, spoil) => {
      const place = openChannel(standIn, { type: ChannelType.PublicThread });
      const live = await place.author.run("aeav", ENDLESS);
      spoil(place, live);
      const refused = () => place.requests().filter(({ status }) => status >= 400);
      await until(() => refused().length > 0);
      await place
        .join(place.author)
        .forge(await place.author.use("languages"), live.rows[0].components[0].custom_id);
      await until(() => botsIn(place).find(saying("Stopped")));
      expect(refused().length).toBeLessThanOrEqual(2);
    },
  );

  test("goes on while a locked thread is asked only once", async () => {
    const locked = openChannel(standIn, { type: ChannelType.PublicThread });
    const held = holdRequest("POST", locked.channel.id);
    locked.author.say(command("out 1"));
    const release = await held;
    locked.change({ threadState: "locked" });
    release();
    // Long enough for the sweep to have sent it again, if it were still owed.
    const { author, when } = openChannel(standIn);
    const live = await author.run("aeav", ENDLESS);
    const later = await when(live, ({ content }) => content !== live.content);
    await when(live, ({ content }) => content !== later.content);
    await author.press(live, "Stop");
    expect(locked.requests().map(({ status }) => status)).toEqual([403]);
  });
});

test("many long runs in one channel stay within its rate limit", async () => {
  const strict = await startStandIn({ responseDeadlineMs: 60_000 });
  const own = await Tarpit.start({ ...settings, ...settingsFor(strict) });
  const place = openChannel(strict);
  for (let count = 0; count < 6; count++) place.person("looper").say(command(ENDLESS));
  await until(() => place.requests().length >= 7);
  await own.stop();
  const times = place.requests().map(({ atMs }) => atMs);
  expect(times[6] - times[0]).toBeGreaterThan(5000);
  expect(place.requests().filter(({ status }) => status === 429)).toEqual([]);
});

describe("when Discord refuses", () => {
  test.each(["EmbedLinks", "AttachFiles", "ReadMessageHistory"])(
    "without %s an edit is still answered",
    async (name) => {
      const place = openChannel(standIn, botLacks(name));
      const source = place.author.say(command("out 1"));
      const answer = await until(() => botsIn(place)[0]);
      place.author.edit(source, command(LONG));
      await place.when(answer, saying("100\n"));
    },
  );

  test("AutoMod's refusal of an edit or of a slash command's answer is said", async () => {
    const { author, answerTo, when } = openChannel(standIn, { blockedWords: ["rude"] });
    const source = author.say(command("out 1"));
    const answer = await answerTo(source);
    author.edit(source, command('out "ru" out "de"'));
    await when(answer, saying("filter blocked"));
    const used = await author.use("run", { language: "aeav", code: 'out "ru" out "de"' });
    expect(used.content).toContain("filter blocked");
  });

  test("a 429 or a 500 only delays an answer, in a channel or to an interaction", async () => {
    const place = openChannel(standIn);
    let faults = ["rate_limited", "server_error", "rate_limited_late"];
    standIn.faultFor = (_method, path) => (/\/(channels|webhooks)\//.test(path) ? faults.shift() : undefined);
    expect(outputOf(await place.author.run("lain", "a"))).toBe("a");
    await until(() => faults.length === 0);
    faults = ["rate_limited", ...Array(4).fill("server_error")];
    expect((await place.author.use("run", { language: "aeav", code: "out 2 pow 5" })).content).toContain(
      "32",
    );
    expect(botsIn(place)).toHaveLength(2);
  });
});
