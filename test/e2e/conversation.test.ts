import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { beforeAll, describe, expect, test } from "vitest";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { BOT, BOT_ROLE_ID } from "../../src/playground/stand-in/ids.js";
import type { StandIn } from "../../src/playground/stand-in/stand-in.js";
import {
  fenced,
  labelsOf,
  openChannel,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const ECHO = 'loopi line = _input_ out "<[line]>" ;loopi';
const MAX_INPUT_BYTES = 100;

let standIn: StandIn;
let tarpit: Tarpit;

beforeAll(async () => {
  // Discord's three seconds would make these tests depend on the speed of the machine.
  standIn = await startStandIn({ responseDeadlineMs: 60_000 });
  tarpit = await Tarpit.start(settingsFor(standIn, { TARPIT_MAX_INPUT_BYTES: String(MAX_INPUT_BYTES) }));
});

test("start-up registers the commands and prints the invite link", () => {
  expect(standIn.interactions.commands.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["run", "help", "languages"]),
  );
  const link = new URL(/https:\S+/.exec(tarpit.output)[0]);
  expect(Object.fromEntries(link.searchParams)).toEqual({
    client_id: BOT.id,
    scope: "bot applications.commands",
    permissions: "309506198528",
  });
});

describe("commands", () => {
  test.each([
    `/run lain ${fenced("hi")}`,
    `./RUN Lain\n${fenced("hi", "txt")}`,
    `<@${BOT.id}> run ${fenced("hi", "LAIN")}`,
    `<@&${BOT_ROLE_ID}> run lain ${fenced("hi")}`,
  ])("%j runs", async (content) => {
    expect(outputOf(await openChannel(standIn).author.ask(content))).toBe("hi");
  });

  test.each([
    ["a DM", ChannelType.DM],
    ["a thread", ChannelType.PublicThread],
  ])("a run with input works in %s", async (_name, type) => {
    const { author } = openChannel(standIn, { type });
    expect(outputOf(await author.ask("hi", await author.run("aeav", "out _input_")))).toBe("hi");
  });

  test("the example in /help can be copied and run", async () => {
    const { author } = openChannel(standIn);
    const help = await author.use("help");
    expect(help.interaction.isPrivate).toBe(true);
    expect((await author.ask(`<@${BOT.id}>`)).content).toBe(help.content);
    const example = help.content
      .match(/(?<=^> ).*/gm)
      .join("\n")
      .replaceAll("\\", "");
    expect(outputOf(await author.ask("reader", await author.ask(example)))).toBe("Hi, reader");
  });

  test("/languages credits each author", async () => {
    const { content } = await openChannel(standIn).author.use("languages");
    expect(content).toMatch(/LAIN\*\* by Valtsu0.*AEAV\*\* by Infinitehexagon.*lnlang\*\* by zptr1/s);
  });

  test("help has topics, typed or chosen, and knows a near miss", async () => {
    const { author } = openChannel(standIn);
    const playing = await author.ask("./help challenge");
    expect(playing.content).toContain("**Playing challenges**");
    expect((await author.press(playing, "Hosting one")).content).toContain("**Hosting a challenge**");
    expect((await author.use("help", { topic: "input" })).content).toContain("**Undo**");
    expect((await author.ask("./help /debug")).content).toContain("**Stepping through a program**");
    expect((await author.ask("./help setings")).content).toContain('Did you mean "settings"?');
  });

  test("a mistake is answered with its cause", async () => {
    const { author } = openChannel(standIn);
    expect((await author.run("lian", "a")).content).toContain('Did you mean "lain"?');
    expect((await author.run("aeav", "out “a”")).content).toMatch(
      /Syntax error\*\* at line 1, column 5.*\^\^\^.*curly quotes/s,
    );
  });

  test("chat and other bots' commands get no answer", async () => {
    const { author, messages } = openChannel(standIn);
    for (const content of ["hello", "/running late", "/play a song", `<@1> run lain ${fenced("a")}`])
      author.say(content);
    await author.catchUp();
    expect(messages().filter((message) => message.author.isBot)).toHaveLength(1);
  });
});

describe("input", () => {
  test("text after the block is all the input, and the bot does not ask", async () => {
    const answer = await openChannel(standIn).author.ask(`/run aeav ${fenced(ECHO)}\na\n\nb`);
    expect(outputOf(answer)).toBe("<a><><b>");
    expect(answer.content).toContain("input had ended");
  });

  test("a reply of several lines is several lines, even if it looks like a command", async () => {
    const { author } = openChannel(standIn);
    expect(outputOf(await author.ask("/help\nb", await author.run("aeav", ECHO)))).toBe("</help><b>");
  });

  test.each([
    ["a prompt", "out _input_", "early"],
    ["an answer", "out 1", "has finished"],
  ])("a reply to %s counts even before Discord has confirmed it", async (_name, source, expected) => {
    const { author, answerTo, channel } = openChannel(standIn);
    const replied = new Promise((resolve) => {
      standIn.chat.on("created", function replyAtOnce(message) {
        if (message.channelId !== channel.id || !message.author.isBot) return;
        standIn.chat.off("created", replyAtOnce);
        resolve(author.say("early", message));
      });
    });
    author.say(`/run aeav ${fenced(source)}`);
    expect((await answerTo(await replied)).content).toContain(expected);
  });

  test("lines sent while the program computes are taken in order", async () => {
    const { author, messages } = openChannel(standIn);
    const prompt = await author.run(
      "aeav",
      'a = _input_ loop 5000000 ;loop b = _input_ c = _input_ out "[a][b][c]"',
    );
    author.say("1", prompt);
    author.say("2");
    author.say("3", prompt);
    expect(outputOf(await until(() => messages().find(({ content }) => content.includes("finished"))))).toBe(
      "123",
    );
  });

  test("other people's messages, other channels and replies to others are never input", async () => {
    const { author, other } = openChannel(standIn);
    const prompt = await author.run("aeav", ECHO);
    const aside = other.say("plain");
    other.say("reply", prompt);
    author.say("to them", aside);
    standIn.chat.say(
      standIn.chat.messages.get(prompt.replyToId).author,
      openChannel(standIn).channel.id,
      "elsewhere",
    );
    await other.catchUp();
    expect(outputOf(await author.ask("mine"))).toBe("<mine>");
  });

  test("with two runs waiting, a plain message is not input, and that is said once", async () => {
    const { author, answersTo } = openChannel(standIn);
    const first = await author.run("aeav", ECHO);
    await author.run("aeav", ECHO);
    expect((await author.ask("which?")).content).toContain("You have 2 runs open here");
    const chatter = author.say("never mind");
    expect(outputOf(await author.ask("this", first))).toBe("<this>");
    expect(answersTo(chatter)).toEqual([]);
  });

  test("input at the limit is taken; past it, the run is told and keeps waiting", async () => {
    const { author } = openChannel(standIn);
    const prompt = await author.run("aeav", "out len _input_");
    expect((await author.ask("a".repeat(MAX_INPUT_BYTES), prompt)).content).toContain("limit of 100 bytes");
    expect(outputOf(await author.ask("a".repeat(MAX_INPUT_BYTES - 1), prompt))).toBe("99");
  });

  test("a reply to a finished run is told so once", async () => {
    const { author, answersTo } = openChannel(standIn);
    const answer = await author.run("lain", "done");
    expect((await author.ask("more", answer)).content).toContain("has finished");
    const again = author.say("more", answer);
    await author.catchUp();
    expect(answersTo(again)).toEqual([]);
  });
});

describe("buttons", () => {
  test("End input lets the program see the end", async () => {
    const { author, answerTo, messages } = openChannel(standIn);
    expect(await author.press(await author.run("lnlang", "1 read()\n2 print(1)"), "End input")).toBe(
      "acknowledged",
    );
    expect(outputOf(await answerTo(messages()[0], 1))).toBe("3");
  });

  test("Stop works for the author alone, and closes the prompt", async () => {
    const { author, other, answerTo, current, messages } = openChannel(standIn);
    const prompt = await author.run("aeav", SUBTRACTION);
    for (const label of labelsOf(prompt)) {
      expect(await other.press(prompt, label)).toMatchObject({
        content: expect.stringContaining("Only the person who started"),
        interaction: { isPrivate: true },
      });
    }
    await author.press(prompt, "Stop");
    expect((await answerTo(messages()[0], 1)).content).toContain("**Stopped.**");
    await until(() => current(prompt).rows.length === 0);
    expect(outputOf(current(prompt))).toBe("a?");
    expect((await author.press(prompt, "Stop")).content).toContain("already finished");
  });
});

describe("delivery", () => {
  const COUNT = 'i = 0 loop 1000 i = i + 1 out "[i] @everyone\\n" ;loop';

  test("long output is shortened and attached whole, and pings nobody", async () => {
    const answer = await openChannel(standIn).author.run("aeav", COUNT);
    const whole = Array.from({ length: 1000 }, (_, index) => `${index + 1} @everyone\n`).join("");
    expect(outputOf(answer)).toMatch(/^1 @everyone\n.*shortened.*\n1000 @everyone$/s);
    expect(Buffer.from(answer.attachments[0].base64, "base64").toString()).toBe(whole);
    expect(answer.pings).toEqual([]);
  });

  test.each(["AttachFiles", "ReadMessageHistory"])(
    "without %s it still answers, and says why",
    async (permission) => {
      const { author, messages } = openChannel(standIn, {
        botPermissions: INVITED_PERMISSIONS & ~PermissionFlagsBits[permission],
      });
      author.say(`/run aeav ${fenced(COUNT)}`);
      expect((await until(() => messages()[1])).content).toMatch(
        /1000 @everyone.*I need Read Message History/s,
      );
    },
  );

  test("a prompt that AutoMod blocks is replaced by a note, and still works", async () => {
    const { author, current } = openChannel(standIn, { blockedWords: ["rude"] });
    const prompt = await author.run("aeav", 'out "rude" out _input_');
    expect(prompt.content).toContain("filter blocked");
    expect(outputOf(await author.ask("polite", prompt))).toBe("polite");
    await until(() => current(prompt).rows.length === 0);
  });

  test("a prompt is closed even if Discord fails at first", async () => {
    const { author, current, messages } = openChannel(standIn);
    const prompt = await author.run("aeav", "out _input_");
    const faults = Array(4).fill("server_error");
    standIn.faultFor = (_method, path) => (path.endsWith(prompt.id) ? faults.shift() : undefined);
    await author.ask("a", prompt);
    await until(() => current(prompt).rows.length === 0);
    expect([faults.length, messages().length]).toEqual([0, 4]);
  });

  test("a reply is posted once when Discord fails, and when its confirmation is lost", async () => {
    const { author, channel, messages } = openChannel(standIn);
    // More faults than discord.js retries, so that the sweep has to send it again.
    const faults = ["server_error", "server_error", "server_error", "answer_lost", "answer_lost"];
    standIn.faultFor = (method, path) =>
      method === "POST" && path.includes(channel.id) ? faults.shift() : undefined;
    const prompt = await author.run("aeav", SUBTRACTION);
    await until(() => faults.length === 0);
    await author.ask("50\n8", prompt);
    expect(
      messages()
        .filter((message) => message.author.isBot)
        .map(outputOf),
    ).toEqual(["a?", "b?42"]);
  });
});

test("a plain message is input only for a while, and a waiting run expires with a notice", async () => {
  const ownStandIn = await startStandIn();
  await Tarpit.start(
    settingsFor(ownStandIn, { TARPIT_FOLLOW_UP_SECONDS: "0", TARPIT_INPUT_WAIT_SECONDS: "2" }),
  );
  const { author, answerTo, current, messages } = openChannel(ownStandIn);
  const prompt = await author.run("aeav", SUBTRACTION);
  author.say("too late to be input");
  expect((await answerTo(messages()[0], 1)).content).toContain("**Expired.**");
  await until(() => current(prompt).rows.length === 0);
});
